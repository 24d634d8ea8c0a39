import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { ImipError, messageOf } from '../../errors.js';
import { type Database, type Dialect, type Lock, type Session, sessionThrough } from '../sql/database.js';
import { Turns } from '../turns.js';
import { Connection, isBusy } from './connection.js';

const LONGEST_PAUSE = 20;

export const sqliteDialect: Dialect = {
  key: 'TEXT',
  bytes: 'BLOB',
  serial: 'INTEGER PRIMARY KEY',
  skipLocked: '',
  findTable: 'SELECT 1 FROM sqlite_schema WHERE name = $1',
};

/** SQLite has one writer at a time. Reads outside a transaction use a second connection, which sees only commits. */
export class SqliteDatabase implements Database {
  readonly name: string;
  readonly committed: Session;
  readonly #writer: Connection;
  readonly #reader: Connection;
  readonly #lockTimeout: number;
  readonly #turns = new Turns();

  static async open(path: string, lockTimeout: number): Promise<SqliteDatabase> {
    const [writer, reader] = await connect(path);
    try {
      const settings =
        'PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA foreign_keys = ON';
      await whenFree(Date.now() + lockTimeout, () => writer.execute(settings));
      return new SqliteDatabase(path, writer, reader, lockTimeout);
    } catch (error) {
      reader.close();
      writer.close();
      throw error;
    }
  }

  private constructor(path: string, writer: Connection, reader: Connection, lockTimeout: number) {
    this.name = `The store ${path}`;
    this.#writer = writer;
    this.#reader = reader;
    this.#lockTimeout = lockTimeout;
    this.committed = sessionThrough((statement) => whenFree(Date.now() + lockTimeout, () => statement(reader)));
  }

  transaction<Value>(_lock: Lock, work: (session: Session) => Promise<Value>): Promise<Value> {
    // Counted from now, so that the waits of a queue of transactions do not add up.
    const deadline = Date.now() + this.#lockTimeout;
    return this.#turns.take(async () => {
      await whenFree(deadline, () => this.#writer.execute('BEGIN IMMEDIATE'));
      try {
        const value = await work(this.#writer);
        this.#writer.execute('COMMIT');
        return value;
      } catch (error) {
        this.#writer.rollBack();
        throw error;
      }
    });
  }

  close(): Promise<void> {
    return this.#turns.take(() => {
      this.#reader.close();
      try {
        // libsql lets go of the file only when its statements are collected. This leaves the main file complete now.
        this.#writer.execute('PRAGMA wal_checkpoint(TRUNCATE)');
      } catch {
        // What could not be moved is safe in the log.
      }
      this.#writer.close();
    });
  }
}

async function connect(path: string): Promise<[Connection, Connection]> {
  try {
    const found = statSync(path, { throwIfNoEntry: false });
    if (found?.isDirectory()) throw new Error('it is a folder. Name a file in it');
    if (!found) createPrivateFile(path);
    return [await Connection.open(path), await Connection.open(path)];
  } catch (cause) {
    throw new ImipError('unavailable', `The store ${path} cannot be opened: ${messageOf(cause)}.`, { cause });
  }
}

/** SQLite gives its log the mode of the main file. */
function createPrivateFile(path: string): void {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  writeFileSync(path, '', { flag: 'a', mode: 0o600 });
}

async function whenFree<Value>(deadline: number, attempt: () => Promise<Value> | Value): Promise<Value> {
  for (let pause = 1; ; pause = Math.min(2 * pause, LONGEST_PAUSE)) {
    try {
      return await attempt();
    } catch (error) {
      if (!isBusy(error) || Date.now() >= deadline) throw error;
    }
    await setTimeout(pause * (0.5 + Math.random()));
  }
}
