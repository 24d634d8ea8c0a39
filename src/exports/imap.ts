export { type Credentials, type WatchEvent, type WatchOptions, watchImap } from '../transport/index.js';
