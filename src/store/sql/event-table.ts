import { Bytes } from '#runtime';
import {
  type EventChange,
  type EventTable,
  type FoundTiming,
  type HeldUsage,
  HOUR_BITS,
  type MainRecord,
  type SectionQuery,
  type TimingQuery,
  WEEKDAY_BITS,
} from '../event-table.js';
import { endOf, nodeOf, nodesOfWindow } from '../span-tree.js';
import type { EventRecord, MailboxReader } from '../store.js';
import type { Dialect, Parameter, Session } from './database.js';
import { keyOf, textOfKey } from './key.js';
import { packRows, textOf, unpackLazily, unpackRows } from './packed-rows.js';

const INSERTED_AT_ONCE = { usual: 32, withSmallValues: 14 };

/** Of a row's 2 MB, this leaves room for its other columns and for the mails that a commit adds. */
const LONGEST_SMALL_VALUE = 1_800_000;

/** SQLite reads through a longer state to get to the columns behind it, so such an event's digest has its own row. */
const LONGEST_BESIDE_DIGEST = 7000;

const PUT = `
  INSERT INTO imip_events
    (mailbox, event, span_node, span_from, span_to, tombstone, updated_at, uid_json, held_json, state, hours, uses, digest,
    tombstone_of, state_bytes)
  VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, octet_length(CAST($10 AS TEXT)))
  ON CONFLICT (mailbox, event) DO UPDATE
  SET span_node = $3, span_from = $4, span_to = $5, tombstone = $6, updated_at = $7, uid_json = $8, held_json = $9,
    state = $10, tombstone_of = $14, state_bytes = excluded.state_bytes`;

const PUT_WITH_DIGEST = `${PUT}, hours = $11, uses = $12, digest = $13`;

const MEETS = 'span_from < $3 AND span_to >= $2 AND (hours & $8) <> 0 AND (hours & $9) <> 0 AND (uses & $7) <> 0';

/** A state that has been cut or overwritten is left to be read, and reported, by itself. */
const SOUND_STATE = "CASE WHEN octet_length(state) = state_bytes THEN state ELSE '-' END";

/** The timings that a query finds, by the parameters that {@link parametersOf} gives. */
export function findTimings({ numbersIn }: Dialect, state = "'-'"): string {
  // A join takes the nodes as they come, where a list would first be copied into a table.
  const from = (table: string, columns: string) => `
    SELECT ${columns} FROM ${table} WHERE mailbox = $1 AND span_node BETWEEN $4 AND $5 AND ${MEETS} UNION ALL
    SELECT ${columns} FROM ${numbersIn('$6')} CROSS JOIN ${table} WHERE mailbox = $1 AND span_node = listed.value AND ${MEETS}`;
  const [own, apart] = [
    from('imip_events', `event, digest, ${state} AS state`),
    from('imip_timings', "event, digest, '-'"),
  ];
  return `(${own} UNION ALL ${apart} LIMIT $10) AS found`;
}

export function parametersOf({ from, to, hours, uses, limit }: TimingQuery): Parameter[] {
  const { first, last, earlier, later } = nodesOfWindow(from, to);
  return [from, to, first, last, [...earlier, ...later], uses, hours & HOUR_BITS, hours & WEEKDAY_BITS, limit];
}

export interface SpanColumns {
  readonly span_from: number | null;
  readonly span_to: number;
}

export function spanOf({ span_from: from, span_to: to }: SpanColumns): EventRecord['span'] {
  return from === null ? null : { from, to: Number.isFinite(to) ? to : null };
}

/** The statements of every mail, which differ between the databases. */
export function eventStatements(dialect: Dialect) {
  const { asBytes } = dialect;
  const digests = packRows(dialect, 'event', 'digest');
  return {
    dialect,
    main: `SELECT span_from, span_to, ${asBytes('state')} AS state`,
    timings: `SELECT ${digests} AS packed FROM ${findTimings(dialect)}`,
    timingsWithStates: `SELECT ${digests} AS packed, ${packRows(dialect, 'state')} AS states FROM ${findTimings(dialect, SOUND_STATE)}`,
  };
}

export type EventStatements = ReturnType<typeof eventStatements>;

export class SqlEventTable implements EventTable {
  readonly reader: MailboxReader;
  readonly #session: Session;
  readonly #statements: EventStatements;
  readonly #key: string;

  constructor(reader: MailboxReader, session: Session, statements: EventStatements, mailboxKey: string) {
    this.reader = reader;
    this.#session = session;
    this.#statements = statements;
    this.#key = mailboxKey;
  }

  get longestValue(): number | undefined {
    return this.#statements.dialect.hasSmallValues ? LONGEST_SMALL_VALUE : undefined;
  }

  async read(uid: string, queries: readonly SectionQuery[] = []): Promise<MainRecord | undefined> {
    const parameters: Parameter[] = [this.#key, keyOf(uid)];
    const selects = queries.map(({ kind, names }) => {
      const wanted = names?.map((name) => `${kind}/${name}`);
      const condition = wanted ? `name = ANY($${parameters.push(wanted)})` : isOfKind(kind);
      return `SELECT name, json FROM imip_sections WHERE mailbox = $1 AND event = $2 AND ${condition}`;
    });
    const { main, dialect } = this.#statements;
    // They come before the main record, whose text tells the caller whether anything was written in between.
    const apart =
      dialect.hasSmallValues && selects.length > 0
        ? await this.#session.rows<{ name: string; json: string }>(selects.join(' UNION ALL '), parameters)
        : null;
    const sections =
      selects.length > 0 &&
      !apart &&
      `SELECT ${packRows(dialect, 'name', 'json')} FROM (${selects.join(' UNION ALL ')}) AS asked`;
    const sql = `${main}${sections ? `, (${sections}) AS sections` : ''} FROM imip_events WHERE mailbox = $1 AND event = $2`;
    const row = await this.#session.row<SpanColumns & { state: Uint8Array; sections?: Uint8Array }>(sql, parameters);
    if (row === undefined) return undefined;
    const found = apart ?? unpackRows(row.sections).map(([name = '', json = '']) => ({ name, json }));
    return { state: textOf(row.state), span: spanOf(row), sections: found };
  }

  async uids(): Promise<string[]> {
    const sql = `SELECT ${packRows(this.#statements.dialect, 'event', "''")} AS packed FROM imip_events WHERE mailbox = $1`;
    const row = await this.#session.row<{ packed: Uint8Array | null }>(sql, [this.#key]);
    const uids: string[] = [];
    for (const [key = ''] of unpackRows(row?.packed))
      uids.push(textOfKey(key) ?? (await uidOf(this.#session, this.#statements.dialect, this.#key, key)));
    return uids;
  }

  async timings(query: TimingQuery): Promise<FoundTiming[]> {
    const sql =
      query.withStates && !this.#statements.dialect.hasSmallValues
        ? this.#statements.timingsWithStates
        : this.#statements.timings;
    const row = await this.#session.row<{ packed: Uint8Array | null; states?: Uint8Array | null }>(sql, [
      this.#key,
      ...parametersOf(query),
    ]);
    const [rows, states] = [unpackRows(row?.packed), unpackLazily(row?.states)];
    const found: FoundTiming[] = [];
    for (const [key = '', digest = ''] of rows) {
      // A separator that damage has put into a text would pair one event with another's state.
      const state = states.length === rows.length ? states[found.length] : undefined;
      found.push({
        uid: textOfKey(key) ?? (await uidOf(this.#session, this.#statements.dialect, this.#key, key)),
        digest,
        state,
      });
    }
    return found;
  }

  async heldUsage(uid: string, sender: string, since: number): Promise<HeldUsage> {
    const sql = `SELECT * FROM
      (SELECT sum(held_bytes) AS mailbox_bytes, sum(CASE WHEN held_sender = $3 THEN held_bytes END) AS sender_bytes
        FROM imip_sections WHERE mailbox = $1 AND held_sender IS NOT NULL AND held_at >= $4) AS of_mailbox,
      (SELECT count(*) AS mails, sum(held_bytes) AS bytes
        FROM imip_sections WHERE mailbox = $1 AND event = $2 AND ${isOfKind('held')} AND held_at >= $4) AS of_event`;
    const row = await this.#session.row<Record<string, number | string | null>>(sql, [
      this.#key,
      keyOf(uid),
      keyOf(sender),
      since,
    ]);
    const [senderBytes, mailboxBytes] = [Number(row?.sender_bytes), Number(row?.mailbox_bytes)];
    return { senderBytes, mailboxBytes, eventMails: Number(row?.mails), eventBytes: Number(row?.bytes) };
  }

  async removeExpired(now: number): Promise<void> {
    await this.#deleteFree('imip_events', 'event', "tombstone_of = '' AND updated_at <= $2", [now]);
    await this.#deleteFree('imip_sections', 'event, name', 'held_until <= $2', [now]);
  }

  async trimTombstones(sender: string, now: number, senderBytes: number, mailboxBytes: number): Promise<number> {
    const bounds = [
      ['=', keyOf(sender), senderBytes],
      ['>', '', mailboxBytes],
    ] as const;
    let summed = 0;
    for (const [comparison, key, most] of bounds) {
      const rows = `imip_events WHERE mailbox = $1 AND tombstone_of ${comparison} $2 AND updated_at <= $3`;
      const used = await this.#session.row<{ bytes: number }>(`SELECT sum(state_bytes) AS bytes FROM ${rows}`, [
        this.#key,
        key,
        now,
      ]);
      summed += Number(used?.bytes);
      if (Number(used?.bytes) <= most) continue;
      // A tenth more goes, so that the next tombstone does not have to do this again.
      const sums = `SELECT event, sum(state_bytes) OVER (ORDER BY updated_at DESC, event) AS bytes FROM ${rows}`;
      const condition = `tombstone = 1 AND event IN (SELECT event FROM (${sums}) AS sums WHERE bytes > $4)`;
      await this.#deleteFree('imip_events', 'event', condition, [key, now, Math.floor(most * 0.9)]);
    }
    return summed;
  }

  /** `held` is for a record that has its held mail inside. */
  async write(change: EventChange, held: EventRecord['held'] = []): Promise<void> {
    const { uid, span, was, sections, removedSections, removedTimings } = change;
    const event = keyOf(uid);
    const own =
      change.state.length <= LONGEST_BESIDE_DIGEST ? change.timings.find(({ name }) => name === '') : undefined;
    const place = span ? [nodeOf(span), span.from, endOf(span)] : [null, null, null];
    const heldJson = held.length > 0 ? JSON.stringify(held) : null;
    const values = [Number(change.tombstone), change.updatedAt, JSON.stringify(uid), heldJson, change.state];
    const setsOwn = removedTimings === 'all' || change.timings.some(({ name }) => name === '');
    const digest = [own?.hours ?? 0, own?.uses ?? 0, own?.digest ?? ''];
    await this.#session.run(setsOwn ? PUT_WITH_DIGEST : PUT, [
      this.#key,
      event,
      ...place,
      ...values,
      ...digest,
      change.tombstoneOf === undefined ? null : keyOf(change.tombstoneOf),
    ]);
    const apart = change.timings.filter((timing) => timing !== own);
    if (was === 'absent' && apart.length + sections.length === 0) return;

    if (was === 'replaced') await this.#delete('imip_held', event, 'all');
    if (was !== 'absent') {
      const stale = [...removedSections, ...sections.map(({ name }) => name)];
      await this.#delete('imip_sections', event, was === 'replaced' ? 'all' : stale);
      const changed = removedTimings === 'all' ? 'all' : [...removedTimings, ...change.timings.map(({ name }) => name)];
      await this.#delete('imip_timings', event, was === 'replaced' ? 'all' : changed);
    }
    const timings = apart.map(({ name, span, hours, uses, digest }) => {
      return [name, nodeOf(span), span.from, endOf(span), hours, uses, digest];
    });
    await this.#insert(
      'imip_timings (mailbox, event, name, span_node, span_from, span_to, hours, uses, digest)',
      event,
      timings,
    );
    if (sections.length + held.length === 0) return;
    const rows = sections.map(({ name, json, held }) => {
      return [
        name,
        held ? keyOf(held.sender) : null,
        held?.receivedAt ?? null,
        held?.expiresAt ?? null,
        held ? Bytes.byteLength(json) : null,
        json,
      ];
    });
    await this.#insert(
      'imip_sections (mailbox, event, name, held_sender, held_at, held_until, held_bytes, json)',
      event,
      rows,
    );
    const senders = held.map(({ sender, receivedAt }) => [keyOf(sender), receivedAt]);
    await this.#insert('imip_held (mailbox, event, sender, received_at)', event, senders);
  }

  /** These rows are other events', so one that another transaction has is left for next time. */
  async #deleteFree(table: string, key: string, condition: string, parameters: readonly Parameter[]): Promise<void> {
    const free = `SELECT ${key} FROM ${table} WHERE mailbox = $1 AND ${condition} ${this.#statements.dialect.skipLocked}`;
    await this.#session.run(`DELETE FROM ${table} WHERE mailbox = $1 AND (${key}) IN (${free})`, [
      this.#key,
      ...parameters,
    ]);
  }

  async #delete(table: string, event: string, names: readonly string[] | 'all'): Promise<void> {
    const sql = `DELETE FROM ${table} WHERE mailbox = $1 AND event = $2`;
    if (names === 'all') await this.#session.run(sql, [this.#key, event]);
    else if (names.length > 0) await this.#session.run(`${sql} AND name = ANY($3)`, [this.#key, event, names]);
  }

  /** Rows go singly or in full batches, so that few statements have to be kept. */
  async #insert(into: string, event: string, rows: readonly Parameter[][]): Promise<void> {
    const most = INSERTED_AT_ONCE[this.#statements.dialect.hasSmallValues ? 'withSmallValues' : 'usual'];
    for (let done = 0; done < rows.length; ) {
      const batch = rows.slice(done, done + (rows.length - done >= most ? most : 1));
      const parameters: Parameter[] = [this.#key, event];
      const tuples = batch.map((row) => `($1, $2, ${row.map((value) => `$${parameters.push(value)}`).join(', ')})`);
      await this.#session.run(`INSERT INTO ${into} VALUES ${tuples.join(', ')}`, parameters);
      done += batch.length;
    }
  }
}

/** For a UID that is too long to be kept in its key. */
export async function uidOf(session: Session, { asBytes }: Dialect, mailboxKey: string, key: string): Promise<string> {
  const sql = `SELECT ${asBytes('uid_json')} AS uid FROM imip_events WHERE mailbox = $1 AND event = $2`;
  return uidIn((await session.row<{ uid: Uint8Array }>(sql, [mailboxKey, key]))?.uid, key);
}

/** Where the column is damaged, the key still names the event. */
export function uidIn(column: Uint8Array | undefined, key: string): string {
  try {
    return textOfKey(key) ?? String(JSON.parse(textOf(column ?? new Uint8Array())));
  } catch {
    return key;
  }
}

/** `0` is the character after `/`. */
function isOfKind(kind: string): string {
  return `name > '${kind}/' AND name < '${kind}0'`;
}
