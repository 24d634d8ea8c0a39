// What SQLite in a file and SQLite in a Durable Object have in common.
import type { Dialect, Parameter } from './database.js';

export type SqliteValue = string | number | null | Uint8Array;

export const sqliteDialect: Dialect = {
  key: 'TEXT',
  bytes: 'BLOB',
  serial: 'INTEGER PRIMARY KEY',
  skipLocked: '',
  findTable: 'SELECT 1 FROM sqlite_schema WHERE name = $1',
  numbersIn: (parameter) => `json_each(${parameter}) AS listed`,
  pairsIn: (parameter) =>
    `(SELECT key AS place, value ->> 0 AS one, value ->> 1 AS other FROM json_each(${parameter})) AS listed`,
  asBytes: (column) => `CAST(${column} AS BLOB)`,
};

/** A statement of a `Session` as SQLite reads it. */
export function inSqlite(sql: string): string {
  return sql.replace(/= ANY\((\$\d+)\)/g, 'IN (SELECT value FROM json_each($1))').replaceAll('$', '?');
}

export function sqliteValueOf(parameter: Parameter): SqliteValue {
  return Array.isArray(parameter) ? JSON.stringify(parameter) : (parameter as SqliteValue);
}
