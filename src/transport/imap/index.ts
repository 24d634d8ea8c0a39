export { type WatchEvent, type WatchOptions, watchImap } from './watch.js';
