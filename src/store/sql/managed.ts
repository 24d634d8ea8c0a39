import { storeClosed, transactionEnded } from '../failures.js';
import { type Database, type Dialect, type Lock, type Session, sessionThrough } from './database.js';
import { migrate } from './schema.js';

/** A database that is opened and migrated on first use, and again on the next use if that failed. */
export class ManagedDatabase implements Database {
  readonly name: string;
  readonly committed = sessionThrough(async (statement) => statement((await this.#opened()).committed));
  readonly #open: () => Promise<Database>;
  readonly #dialect: Dialect;
  #opening: Promise<Database> | undefined;
  #closed = false;

  constructor(name: string, dialect: Dialect, open: () => Promise<Database>) {
    this.name = name;
    this.#dialect = dialect;
    this.#open = open;
  }

  async transaction<Value>(lock: Lock, work: (session: Session) => Promise<Value>): Promise<Value> {
    return (await this.#opened()).transaction(lock, (session) => allOrNothing(session, work));
  }

  async close(): Promise<void> {
    const opening = this.#opening;
    this.#opening = undefined;
    this.#closed = true;
    await opening?.then(
      (database) => database.close(),
      () => undefined,
    );
  }

  #opened(): Promise<Database> {
    if (this.#closed) throw storeClosed();
    this.#opening ??= this.#openAndMigrate().catch((error: unknown) => {
      this.#opening = undefined;
      throw error;
    });
    return this.#opening;
  }

  async #openAndMigrate(): Promise<Database> {
    const database = await this.#open();
    try {
      await migrate(database, this.#dialect);
      return database;
    } catch (error) {
      await database.close();
      throw error;
    }
  }
}

/**
 * After a failed statement SQLite may commit the later ones singly, and PostgreSQL answers COMMIT with a silent
 * rollback. So the first failure ends the transaction, even if `work` catches it.
 */
async function allOrNothing<Value>(session: Session, work: (session: Session) => Promise<Value>): Promise<Value> {
  let failure: unknown;
  let ended = false;
  const guarded = sessionThrough(async (statement) => {
    if (ended) throw transactionEnded();
    if (failure) throw failure;
    try {
      return await statement(session);
    } catch (error) {
      failure = error;
      throw error;
    }
  });
  try {
    const value = await work(guarded);
    if (failure) throw failure;
    return value;
  } finally {
    ended = true;
  }
}
