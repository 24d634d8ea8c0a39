// The stores that need Node. They are apart from the folder's index, which is bundled for every runtime.

export { type BackupContents, backUpStore, type CopyOptions, restoreStore } from '../backup/backup.js';
export { type PostgresOptions, postgresStore } from '../postgres/store.js';
export { isCurrentSqliteStore } from '../sqlite/current.js';
export { defaultStorePath, type SqliteOptions, sqliteStore } from '../sqlite/store.js';
export { openStore } from './open.js';
