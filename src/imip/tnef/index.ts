export { isTnef, readTnef, type TnefContext } from './read-tnef.js';
