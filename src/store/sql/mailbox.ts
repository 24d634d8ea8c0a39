import { keysInBatches } from '../batches.js';
import { endOf, nodeOf, nodesOfWindow, overlaps } from '../span-tree.js';
import type { EventRecord, MailboxTransaction, NewOutboxItem } from '../store.js';
import { countRows, type Parameter, type Session } from './database.js';
import { keyOf } from './key.js';
import { insertItem } from './outbox.js';

interface EventRow {
  readonly span_from: number | null;
  readonly span_to: number;
  readonly tombstone: number;
  readonly updated_at: number;
  readonly uid_json: string;
  readonly held_json: string | null;
  readonly state: string;
}

const PAGE = 200;

const SELECT = `SELECT span_from, span_to, tombstone, updated_at, uid_json, held_json, state
  FROM imip_events WHERE mailbox = $1`;

const SELECT_ONE = `${SELECT} AND event = $2`;

const SELECT_SOME = `${SELECT} AND event = ANY($2)`;

const FIND_OVERLAPPING = `
  SELECT event FROM imip_events WHERE mailbox = $1 AND span_node BETWEEN $4 AND $5 AND span_from < $3 AND span_to >= $2
  UNION ALL SELECT event FROM imip_events WHERE mailbox = $1 AND span_node = ANY($6) AND span_to > $2
  UNION ALL SELECT event FROM imip_events WHERE mailbox = $1 AND span_node = ANY($7) AND span_from < $3
  LIMIT $8`;

const PUT = `
  INSERT INTO imip_events (mailbox, event, span_node, span_from, span_to, tombstone, updated_at, uid_json, held_json, state)
  VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)
  ON CONFLICT (mailbox, event) DO UPDATE
  SET span_node = $3, span_from = $4, span_to = $5, tombstone = $6, updated_at = $7, held_json = $9, state = $10`;

/** One mailbox's rows. Every statement takes the mailbox as `$1`, which is what keeps mailboxes apart. */
export class SqlMailbox implements MailboxTransaction {
  readonly #session: Session;
  readonly #name: string;
  readonly #key: string;

  constructor(session: Session, name: string) {
    this.#session = session;
    this.#name = name;
    this.#key = keyOf(name);
  }

  async get(uid: string): Promise<EventRecord | undefined> {
    const row = await this.#session.row<EventRow>(SELECT_ONE, [this.#key, keyOf(uid)]);
    return row && toRecord(row);
  }

  async *overlapping(from: number, to: number): AsyncGenerator<EventRecord> {
    const { first, last, earlier, later } = nodesOfWindow(from, to);
    const find = async (limit: number) => {
      const parameters = [this.#key, from, to, first, last, earlier, later, limit];
      return (await this.#session.rows<{ event: string }>(FIND_OVERLAPPING, parameters)).map(({ event }) => event);
    };
    for await (const keys of keysInBatches(find)) {
      yield* (await this.#records(SELECT_SOME, keys)).filter(({ span }) => overlaps(span, from, to));
    }
  }

  async *all(): AsyncGenerator<EventRecord> {
    let page = await this.#records(`${SELECT} ORDER BY event LIMIT ${PAGE}`);
    for (let last = page.at(-1); last; last = page.at(-1)) {
      yield* page;
      page = await this.#records(`${SELECT} AND event > $2 ORDER BY event LIMIT ${PAGE}`, keyOf(last.uid));
    }
  }

  holding(): Promise<EventRecord[]> {
    return this.#records(`${SELECT} AND event IN (SELECT event FROM imip_held WHERE mailbox = $1) ORDER BY event`);
  }

  countHeld(sender: string, since: number): Promise<number> {
    const rows = 'imip_held WHERE mailbox = $1 AND sender = $2 AND received_at >= $3';
    return countRows(this.#session, rows, [this.#key, keyOf(sender), since]);
  }

  countAutomatic(recipient: string, since: number): Promise<number> {
    const rows = 'imip_automatic_mails WHERE mailbox = $1 AND recipient = $2 AND created_at >= $3';
    return countRows(this.#session, rows, [this.#key, keyOf(recipient.toLowerCase()), since]);
  }

  async getBookmark(name: string): Promise<string | undefined> {
    const sql = 'SELECT value_json FROM imip_bookmarks WHERE mailbox = $1 AND name = $2';
    const row = await this.#session.row<{ value_json: string }>(sql, [this.#key, keyOf(name)]);
    return row && JSON.parse(row.value_json);
  }

  async put({ uid, state, span, held, tombstone, updatedAt }: EventRecord): Promise<void> {
    const event = keyOf(uid);
    const place = span ? [nodeOf(span), span.from, endOf(span)] : [null, null, null];
    const heldJson = held.length > 0 ? JSON.stringify(held) : null;
    await this.#run(PUT, event, ...place, Number(tombstone), updatedAt, JSON.stringify(uid), heldJson, state);
    await this.#run('DELETE FROM imip_held WHERE mailbox = $1 AND event = $2', event);
    for (const { sender, receivedAt } of held) {
      const sql = 'INSERT INTO imip_held (mailbox, event, sender, received_at) VALUES ($1, $2, $3, $4)';
      await this.#run(sql, event, keyOf(sender), receivedAt);
    }
  }

  async delete(uid: string): Promise<void> {
    await this.#run('DELETE FROM imip_events WHERE mailbox = $1 AND event = $2', keyOf(uid));
  }

  async enqueue(item: NewOutboxItem): Promise<void> {
    const isNew = await insertItem(this.#session, this.#name, item);
    if (!isNew || item.kind !== 'mail' || !item.automatic) return;
    for (const recipient of item.to) {
      const sql = 'INSERT INTO imip_automatic_mails (mailbox, recipient, created_at) VALUES ($1, $2, $3)';
      await this.#run(sql, keyOf(recipient.toLowerCase()), item.createdAt);
    }
  }

  async setBookmark(name: string, value: string): Promise<void> {
    const sql = `INSERT INTO imip_bookmarks (mailbox, name, value_json) VALUES ($1, $2, $3)
      ON CONFLICT (mailbox, name) DO UPDATE SET value_json = $3`;
    await this.#run(sql, keyOf(name), JSON.stringify(value));
  }

  async #records(sql: string, ...parameters: Parameter[]): Promise<EventRecord[]> {
    return (await this.#session.rows<EventRow>(sql, [this.#key, ...parameters])).map(toRecord);
  }

  #run(sql: string, ...parameters: Parameter[]): Promise<number> {
    return this.#session.run(sql, [this.#key, ...parameters]);
  }
}

function toRecord(row: EventRow): EventRecord {
  const to = Number.isFinite(row.span_to) ? row.span_to : null;
  return {
    uid: JSON.parse(row.uid_json),
    state: row.state,
    span: row.span_from === null ? null : { from: row.span_from, to },
    held: row.held_json === null ? [] : JSON.parse(row.held_json),
    tombstone: row.tombstone === 1,
    updatedAt: row.updated_at,
  };
}
