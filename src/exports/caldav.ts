export { CaldavMirror, type Credentials } from '../transport/index.js';
