import type { NewOutboxItem, Outbox, OutboxFilter, OutboxItem } from '../store.js';
import { countRows, type Database, type Dialect, type Parameter, type Session } from './database.js';
import { keyOf } from './key.js';

interface OutboxRow {
  readonly serial: number | string;
  readonly kind: OutboxItem['kind'];
  readonly status: OutboxItem['status'];
  readonly attempts: number;
  readonly created_at: number;
  readonly due_at: number;
  /** What never changes and is never searched. */
  readonly item_json: string;
  /** The remaining recipients and the last error. */
  readonly progress_json: string;
  readonly body: ArrayBuffer | Uint8Array;
}

/** Returns false if the id was already there. */
export async function insertItem(session: Session, mailbox: string, item: NewOutboxItem): Promise<boolean> {
  const { id, kind, uid, from, to, subject, body, automatic, createdAt } = item;
  const itemJson = JSON.stringify({ mailbox, id, uid, from, subject, automatic });
  const added = await session.run(
    `INSERT INTO imip_outbox (mailbox, id, kind, status, attempts, created_at, due_at, item_json, progress_json, body)
    VALUES ($1, $2, $3, 'waiting', 0, $4, $4, $5, $6, $7) ON CONFLICT DO NOTHING`,
    [keyOf(mailbox), keyOf(id), kind, createdAt, itemJson, JSON.stringify({ to, lastError: null }), body],
  );
  return added > 0;
}

export class SqlOutbox implements Outbox {
  readonly #database: Database;
  readonly #dialect: Dialect;

  constructor(database: Database, dialect: Dialect) {
    this.#database = database;
    this.#dialect = dialect;
  }

  async list(filter: OutboxFilter = {}): Promise<OutboxItem[]> {
    const { condition, parameters } = conditionOf(filter);
    const sql = `SELECT * FROM imip_outbox WHERE ${condition} ORDER BY serial`;
    return (await this.#database.committed.rows<OutboxRow>(sql, parameters)).map(toItem);
  }

  count(filter: OutboxFilter = {}): Promise<number> {
    const { condition, parameters } = conditionOf(filter);
    return countRows(this.#database.committed, `imip_outbox WHERE ${condition}`, parameters);
  }

  async claim(filter: OutboxFilter, lease: { now: number; until: number; limit: number }): Promise<OutboxItem[]> {
    const { condition, parameters } = conditionOf(filter, [lease.now, lease.limit]);
    const due = `FROM imip_outbox WHERE status = 'waiting' AND due_at <= $1 AND ${condition}
      ORDER BY due_at, serial LIMIT $2`;
    // An idle worker asks all the time, and should need no lock to learn that there is nothing to do.
    if ((await this.#database.committed.rows(`SELECT serial ${due}`, parameters)).length === 0) return [];
    return this.#database.transaction('rows', async (session) => {
      const rows = await session.rows<OutboxRow>(`SELECT * ${due} ${this.#dialect.skipLocked}`, parameters);
      const serials = rows.map(({ serial }) => Number(serial));
      await session.run('UPDATE imip_outbox SET due_at = $1 WHERE serial = ANY($2)', [lease.until, serials]);
      return rows.map((row) => toItem({ ...row, due_at: lease.until }));
    });
  }

  async update({ mailbox, id, status, attempts, dueAt, lastError, to }: OutboxItem): Promise<void> {
    await this.#database.transaction('rows', (session) =>
      session.run(
        'UPDATE imip_outbox SET status = $3, attempts = $4, due_at = $5, progress_json = $6 WHERE mailbox = $1 AND id = $2',
        [keyOf(mailbox), keyOf(id), status, attempts, dueAt, JSON.stringify({ to, lastError })],
      ),
    );
  }
}

function conditionOf(filter: OutboxFilter, leadingParameters: readonly Parameter[] = []) {
  const wanted = {
    mailbox: filter.mailbox === undefined ? undefined : [keyOf(filter.mailbox)],
    id: filter.ids?.map(keyOf),
    kind: filter.kinds,
    status: filter.statuses,
  };
  const parameters = [...leadingParameters];
  const terms = Object.entries(wanted).flatMap(([column, values]) => {
    if (values === undefined) return [];
    // Only a plain comparison lets the index deliver the rows in order.
    if (values.length === 1) return `${column} = $${parameters.push(...values)}`;
    return `${column} = ANY($${parameters.push(values)})`;
  });
  return { condition: terms.join(' AND ') || 'TRUE', parameters };
}

function toItem(row: OutboxRow): OutboxItem {
  return {
    ...JSON.parse(row.item_json),
    ...JSON.parse(row.progress_json),
    kind: row.kind,
    status: row.status,
    attempts: row.attempts,
    createdAt: row.created_at,
    dueAt: row.due_at,
    body: row.body instanceof Uint8Array ? row.body : Buffer.from(row.body),
  };
}
