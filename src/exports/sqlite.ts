export { type SqliteOptions, sqliteStore } from '../store/index.js';
