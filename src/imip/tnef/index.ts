export { isTnef, readTnef } from './read-tnef.js';
export { Tally } from './tally.js';
