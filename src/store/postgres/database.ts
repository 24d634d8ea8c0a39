import type { Client, QueryResult } from 'pg';
import { ImipError, messageOf } from '../../errors.js';
import {
  type Database,
  type Dialect,
  type Lock,
  type Parameter,
  type Session,
  sessionThrough,
} from '../sql/database.js';
import { serversOf } from './keywords.js';
import { lockStatements } from './locks.js';
import { Pool } from './pool.js';
import type { Keywords } from './url.js';

/** How long a statement, or a worker inside a transaction, may stay silent before it is taken for lost. */
const SILENCE = 60_000;
/** SQLSTATEs that are about one statement: its data, a conflict, its syntax, a lock, or its being cancelled. */
const ABOUT_STATEMENT = /^(?:22|23|40|42|55P03|57014)/;

export const postgresDialect: Dialect = {
  key: 'TEXT COLLATE "C"',
  bytes: 'BYTEA',
  serial: 'BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY',
  skipLocked: 'FOR UPDATE SKIP LOCKED',
  findTable: 'SELECT 1 WHERE to_regclass($1) IS NOT NULL',
  prefersText: true,
  numbersIn: (parameter) => `unnest(CAST(${parameter} AS INTEGER[])) AS listed (value)`,
  pairsIn: (parameter) => `(SELECT number - 1 AS place, pair ->> 0 AS one, pair ->> 1 AS other
    FROM jsonb_array_elements(CAST(${parameter} AS JSONB)) WITH ORDINALITY AS pairs (pair, number)) AS listed`,
  asBytes: (column) => `convert_to(${column}, 'UTF8')`,
};

export interface PostgresSettings {
  readonly keywords: Keywords;
  readonly name: string;
  readonly connections: number;
  readonly lockTimeout: number;
}

/** Nothing outlasts a transaction on a connection, so that a pooler such as PgBouncer can stand in between. */
export class PostgresDatabase implements Database {
  readonly name: string;
  readonly committed: Session;
  readonly #writers: Pool;
  // A pool of their own, or a read made while transactions hold every connection would wait for ever.
  readonly #readers: Pool;
  readonly #begin: readonly string[];

  static async open(settings: PostgresSettings): Promise<PostgresDatabase> {
    const { default: pg } = await import('pg').catch((cause: unknown) => {
      throw new ImipError('missing-package', 'A PostgreSQL store needs the package pg. Run: npm install pg', { cause });
    });
    // It loads node:tls, which users of other stores need not pay for.
    const { connect } = await import('./connect.js');
    const servers = serversOf(settings.keywords);
    const wait = settings.lockTimeout + 5000;
    const defaults = { connectionTimeoutMillis: wait, query_timeout: settings.lockTimeout + SILENCE, keepAlive: true };
    const open = () => connect(servers, (config) => new pg.Client({ ...defaults, ...config }));
    return new PostgresDatabase(
      settings,
      (size) => new Pool(size, wait, open, (cause) => explain(cause, settings.name)),
    );
  }

  private constructor({ name, connections, lockTimeout }: PostgresSettings, createPool: (size: number) => Pool) {
    this.name = name;
    this.#writers = createPool(connections);
    this.#readers = createPool(Math.ceil(connections / 2));
    this.committed = sessionThrough((statement) =>
      this.#onConnection(this.#readers, statement, async (_, value) => value),
    );
    this.#begin = [
      // At a stricter level the snapshot would be older than the locks.
      'BEGIN ISOLATION LEVEL READ COMMITTED',
      `SET LOCAL lock_timeout = ${Math.ceil(lockTimeout)}`,
      `SET LOCAL idle_in_transaction_session_timeout = ${SILENCE}`,
      "SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'",
    ];
  }

  transaction<Value>(lock: Lock, work: (session: Session) => Promise<Value>): Promise<Value> {
    const begin = [...this.#begin, ...lockStatements(lock)].join(';');
    return this.#onConnection(
      this.#writers,
      (session) => session.run(begin),
      async (session) => {
        const value = await work(session);
        await session.run('COMMIT');
        return value;
      },
    );
  }

  async close(): Promise<void> {
    await Promise.all([this.#writers.close(), this.#readers.close()]);
  }

  /** Runs two steps on one connection. The first writes nothing, so it is repeated if it finds an idle connection broken. */
  async #onConnection<First, Value>(
    pool: Pool,
    first: (session: Session) => Promise<First>,
    rest: (session: Session, first: First) => Promise<Value>,
    mayRepeat = true,
  ): Promise<Value> {
    const done = await pool.lend(async (client, isReused) => {
      const session = this.#sessionOn(client);
      let hasStarted = false;
      try {
        const result = await first(session);
        hasStarted = true;
        return { value: await rest(session, result) };
      } catch (error) {
        // Closing a connection rolls back as well, and does not wait for a server that has gone silent.
        if (!pool.trusts(client) && !hasStarted && isReused && mayRepeat) return null;
        if (pool.trusts(client) && pool === this.#writers) await session.run('ROLLBACK').catch(() => pool.discardAll());
        throw error;
      }
    });
    return done ? done.value : this.#onConnection(pool, first, rest, false);
  }

  #sessionOn(client: Client): Session {
    const query = (sql: string, parameters: readonly Parameter[] = []): Promise<QueryResult> =>
      client.query(sql, [...parameters]).catch((cause: { code?: string }) => {
        // After a failover the other connections lead to the old server too, be it gone, silent or read-only.
        if (!ABOUT_STATEMENT.test(cause.code ?? ''))
          for (const pool of [this.#writers, this.#readers]) pool.discardAll();
        throw explain(cause, this.name);
      });
    return {
      rows: async (sql, parameters) => (await query(sql, parameters)).rows,
      row: async (sql, parameters) => (await query(sql, parameters)).rows[0],
      run: async (sql, parameters) => (await query(sql, parameters)).rowCount ?? 0,
    };
  }
}

function explain(cause: unknown, name: string): ImipError {
  return new ImipError('unavailable', `${name} is not available: ${messageOf(cause)}`, { cause });
}
