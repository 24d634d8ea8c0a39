export { requireTsdav } from './collection.js';
export { CaldavMirror } from './mirror.js';
