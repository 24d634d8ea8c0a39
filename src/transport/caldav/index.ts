export { loadTsdav } from './collection.js';
export { CaldavMirror } from './mirror.js';
