export type Parameter = string | number | null | Uint8Array | readonly string[] | readonly number[];

/** Runs statements. They are written as PostgreSQL reads them: `$1` for a parameter, `= ANY($1)` for a list. */
export interface Session {
  rows<Row>(sql: string, parameters?: readonly Parameter[]): Promise<Row[]>;
  /** For a statement that gives one row at most. */
  row<Row>(sql: string, parameters?: readonly Parameter[]): Promise<Row | undefined>;
  /** Returns the number of rows changed. */
  run(sql: string, parameters?: readonly Parameter[]): Promise<number>;
}

/** What a transaction keeps others away from: some UIDs, a mailbox, the tables' layout, or only the rows it writes. */
export type Lock = { readonly mailbox: string; readonly uids: readonly string[] | 'mailbox' } | 'schema' | 'rows';

/** The words in which the databases differ. */
export interface Dialect {
  /** The type of a text column that is compared byte by byte. */
  readonly key: string;
  readonly bytes: string;
  /** The type of a primary key that counts up by itself. */
  readonly serial: string;
  /** Makes a SELECT take its rows for itself and pass over those that others have taken. */
  readonly skipLocked: string;
  /** Gives a row if the table named by `$1` exists. */
  readonly findTable: string;
  /** A statement takes 100 parameters and a value 2 MB, as in a Durable Object. */
  readonly hasSmallValues?: boolean;
  /** Text is always valid, and comes quicker than bytes, which PostgreSQL sends as hexadecimal digits. */
  readonly prefersText?: boolean;
  /** A parameter's list of whole numbers as the table `listed`, with the column `value`. */
  numbersIn(parameter: string): string;
  /** A parameter's JSON list of pairs of texts as the table `listed`, with the columns `place` (from 0), `one` and `other`. */
  pairsIn(parameter: string): string;
  /** Selects a text column as UTF-8 bytes. On text that damage has made invalid, libsql would abort the process. */
  asBytes(column: string): string;
}

/** An open database. Its failures are ImipErrors. */
export interface Database {
  /** How messages name it, without credentials. */
  readonly name: string;
  /** For reading what has been committed. */
  readonly committed: Session;
  transaction<Value>(lock: Lock, work: (session: Session) => Promise<Value>): Promise<Value>;
  close(): Promise<void>;
}

/** `rows` is what follows FROM. */
export async function countRows(session: Session, rows: string, parameters: readonly Parameter[]): Promise<number> {
  const row = await session.row<{ count: number | string }>(`SELECT count(*) AS count FROM ${rows}`, parameters);
  return Number(row?.count);
}

/** A session that hands each statement to `around`, which finds a session to run it on. */
export function sessionThrough(
  around: <Value>(statement: (session: Session) => Promise<Value>) => Promise<Value>,
): Session {
  return {
    rows: (sql, parameters) => around((session) => session.rows(sql, parameters)),
    row: (sql, parameters) => around((session) => session.row(sql, parameters)),
    run: (sql, parameters) => around((session) => session.run(sql, parameters)),
  };
}
