import type { NewOutboxItem, Outbox, OutboxFilter, OutboxItem } from '../store.js';
import { countRows, type Database, type Dialect, type Parameter, type Session } from './database.js';
import { keyOf } from './key.js';
import { checksumOf, type OutboxRow, outboxColumns, toItem } from './outbox-row.js';

/** A status that damage has made unknown counts as failed, so that it is seen. Ranges let the index serve. */
const IS_FAILED = "status < 'sent' OR (status > 'sent' AND status < 'waiting') OR status > 'waiting'";

/** Returns false if the id was already there. */
export async function insertItem(session: Session, mailbox: string, item: NewOutboxItem): Promise<boolean> {
  const { id, kind, uid, from, to, subject, body, automatic, createdAt } = item;
  const itemJson = JSON.stringify({ mailbox, id, uid, from, subject, automatic, checksum: checksumOf(body) });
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
  readonly #columns: string;

  constructor(database: Database, dialect: Dialect) {
    this.#database = database;
    this.#dialect = dialect;
    this.#columns = outboxColumns(dialect);
  }

  async list(filter: OutboxFilter = {}): Promise<OutboxItem[]> {
    return (await this.#rows(filter)).map(toItem);
  }

  count(filter: OutboxFilter = {}): Promise<number> {
    const { condition, parameters } = conditionOf(filter);
    return countRows(this.#database.committed, `imip_outbox WHERE ${condition}`, parameters);
  }

  async claim(filter: OutboxFilter, lease: Parameters<Outbox['claim']>[1]): Promise<OutboxItem[]> {
    const { condition, parameters } = conditionOf(filter, [lease.now, lease.limit]);
    const due = `FROM imip_outbox WHERE status = 'waiting' AND due_at <= $1 AND ${condition}
      ORDER BY due_at, serial LIMIT $2`;
    // An idle worker asks all the time, and should need no lock to learn that there is nothing to do.
    while ((await this.#database.committed.rows(`SELECT serial ${due}`, parameters)).length > 0) {
      const items = await this.#database.transaction('rows', async (session) => {
        const sql = `SELECT ${this.#columns} ${due} ${this.#dialect.skipLocked}`;
        return leaseRows(session, await session.rows<OutboxRow>(sql, parameters), lease.until);
      });
      for (const item of items) if (item.damaged) lease.onDamaged?.(item);
      const sound = items.filter(({ damaged }) => !damaged);
      if (sound.length > 0 || items.length === 0) return sound;
    }
    return [];
  }

  async update({ mailbox, id, status, attempts, dueAt, lastError, to, damaged }: OutboxItem): Promise<void> {
    // Its empty fields would hide the damage.
    if (damaged) return;
    await this.#database.transaction('rows', (session) =>
      session.run(
        'UPDATE imip_outbox SET status = $3, attempts = $4, due_at = $5, progress_json = $6 WHERE mailbox = $1 AND id = $2',
        [keyOf(mailbox), keyOf(id), status, attempts, dueAt, JSON.stringify({ to, lastError })],
      ),
    );
  }

  async remove({ mailbox, id }: Pick<OutboxItem, 'mailbox' | 'id'>): Promise<boolean> {
    const isNamed = (item: OutboxItem) => item.mailbox === mailbox && item.id === id;
    // Where a key itself is damaged, only the name that a listing gives leads to the row.
    for (const filter of [
      { mailbox, ids: [id] },
      { statuses: ['waiting', 'failed'] },
      { statuses: ['sent'] },
    ] as const) {
      const row = (await this.#rows(filter)).find((each) => isNamed(toItem(each)));
      if (!row) continue;
      const sql = 'DELETE FROM imip_outbox WHERE serial = $1';
      return (await this.#database.transaction('rows', (session) => session.run(sql, [row.serial]))) > 0;
    }
    return false;
  }

  #rows(filter: OutboxFilter): Promise<OutboxRow[]> {
    const { condition, parameters } = conditionOf(filter);
    const sql = `SELECT ${this.#columns} FROM imip_outbox WHERE ${condition} ORDER BY serial`;
    return this.#database.committed.rows(sql, parameters);
  }
}

/** Of a damaged row only the status changes, so that it can still be mended by hand. */
async function leaseRows(session: Session, rows: readonly OutboxRow[], until: number): Promise<OutboxItem[]> {
  const items = rows.map(toItem);
  const serials = (damaged: true | undefined) =>
    rows.filter((_, index) => items[index]?.damaged === damaged).map(({ serial }) => Number(serial));
  await session.run('UPDATE imip_outbox SET due_at = $1 WHERE serial = ANY($2)', [until, serials(undefined)]);
  if (items.some(({ damaged }) => damaged))
    await session.run("UPDATE imip_outbox SET status = 'failed' WHERE serial = ANY($1)", [serials(true)]);
  return items.map((item) => (item.damaged ? item : { ...item, dueAt: until }));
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
    const term = `${column} = ${values.length === 1 ? `$${parameters.push(...values)}` : `ANY($${parameters.push(values)})`}`;
    return column === 'status' && filter.statuses?.includes('failed') ? `(${term} OR ${IS_FAILED})` : term;
  });
  if (filter.dueAfter !== undefined) terms.push(`due_at > $${parameters.push(filter.dueAfter)}`);
  if (filter.exceptMailboxes) terms.push(`NOT (mailbox = ANY($${parameters.push(filter.exceptMailboxes.map(keyOf))}))`);
  return { condition: terms.join(' AND ') || 'TRUE', parameters };
}
