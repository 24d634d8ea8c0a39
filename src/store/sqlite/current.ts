import { statSync } from 'node:fs';
import { migrations, versionOf } from '../sql/schema.js';
import { sqliteDialect } from '../sql/sqlite-dialect.js';
import { Connection } from './connection.js';
import { loadDriver } from './driver.js';

/** Whether the file is a store in today's format, which opening would neither create nor upgrade. */
export async function isCurrentSqliteStore(path: string): Promise<boolean> {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
  const connection = new Connection(path, (await loadDriver())(path));
  try {
    return (await versionOf(connection, sqliteDialect)) === migrations.length;
  } finally {
    connection.close();
  }
}
