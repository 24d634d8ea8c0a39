import { type FoundTiming, HOUR_BITS, WEEKDAY_BITS } from '../event-table.js';
import { nodesOfWindow } from '../span-tree.js';
import type { Store } from '../store.js';
import type { StoreTiming, TimingIndex, TimingWindow } from '../timing-index.js';
import type { Dialect, Parameter, Session } from './database.js';
import { uidOf } from './event-table.js';
import { keyOf, textOfKey } from './key.js';
import { type Packed, packRow, packRows, unpackLazily, unpackRows } from './packed-rows.js';

/** The rows of each index across mailboxes, in the words of its own condition. */
const INDEXED_ROWS = [
  'imip_events WHERE octet_length(digest) <= 600',
  'imip_events WHERE octet_length(digest) > 600',
  'imip_timings WHERE TRUE',
];
const MEETS = 'span_from < $2 AND span_to >= $1 AND (hours & $6) <> 0 AND (hours & $7) <> 0';

const KEYS_AT_ONCE = 5000;
/** A limit on rows bounds the bytes only if a long digest gives way to its size. */
const SHORT_DIGEST =
  "CASE WHEN octet_length(digest) <= 1000 THEN digest ELSE '#' || octet_length(digest) END AS digest";

type Statement = [sql: string, parameters: Parameter[]];

/** The timings of all other mailboxes that a window meets. */
export function searchOf(dialect: Dialect, window: TimingWindow, limit: number, except: readonly string[]): Statement {
  const others = except.length > 0 ? 'AND NOT (mailbox = ANY($9))' : '';
  // A Durable Object takes few terms in one compound SELECT.
  const selects = INDEXED_ROWS.map((rows, index) => {
    const select = (nodes: string) =>
      `SELECT mailbox, event, ${index === 0 ? 'digest' : SHORT_DIGEST} FROM ${rows} AND span_node ${nodes} AND ${MEETS} ${others}`;
    return `SELECT * FROM (${select('BETWEEN $3 AND $4')} UNION ALL ${select('= ANY($5)')}) AS part${index}`;
  });
  return [packedUnion(dialect, selects), [...parametersOf(window), limit, ...(others ? [except.map(keyOf)] : [])]];
}

function parametersOf({ from, to, hours }: TimingWindow): Parameter[] {
  const { first, last, earlier, later } = nodesOfWindow(from, to);
  return [from, to, first, last, [...earlier, ...later], hours & HOUR_BITS, hours & WEEKDAY_BITS];
}

function packedUnion(dialect: Dialect, selects: readonly string[]): string {
  const found = `(${selects.join(' UNION ALL ')} LIMIT $8) AS found`;
  return `SELECT ${packed(dialect, 'mailbox', 'event', 'digest')} AS packed FROM ${found}`;
}

export class SqlTimingIndex implements TimingIndex {
  readonly store: Store;
  readonly #session: Session;
  readonly #dialect: Dialect;

  constructor(store: Store, session: Session, dialect: Dialect) {
    this.store = store;
    this.#session = session;
    this.#dialect = dialect;
  }

  across(window: TimingWindow, limit: number, except: readonly string[]): Promise<StoreTiming[]> {
    return this.#timings(searchOf(this.#dialect, window, limit, except));
  }

  within(mailbox: string, window: TimingWindow, limit: number, uses?: number): Promise<StoreTiming[]> {
    // A single date has every use, so its event's own timing decides.
    const own = (table: string, more = '') =>
      `EXISTS (SELECT 1 FROM ${table} AS own WHERE own.mailbox = $9 AND own.event = timed.event ${more} AND (own.uses & $10) <> 0)`;
    const conditions = {
      imip_events: 'AND (uses & $10) <> 0',
      imip_timings: `AND (uses & $10) <> 0 AND (${own('imip_events')} OR ${own('imip_timings', "AND own.name = ''")})`,
    };
    const selects = Object.entries(conditions).flatMap(([table, condition]) =>
      ['BETWEEN $3 AND $4', '= ANY($5)'].map(
        (nodes) => `SELECT mailbox, event, ${SHORT_DIGEST} FROM ${table} AS timed
          WHERE mailbox = $9 AND span_node ${nodes} AND ${MEETS} ${uses === undefined ? '' : condition}`,
      ),
    );
    const parameters = [...parametersOf(window), limit, keyOf(mailbox), ...(uses === undefined ? [] : [uses])];
    return this.#timings([packedUnion(this.#dialect, selects), parameters], mailbox);
  }

  async of(events: Parameters<TimingIndex['of']>[0], { from, to, hours }: TimingWindow): Promise<StoreTiming[]> {
    const dialect = this.#dialect;
    const meets = MEETS.replace('$6', () => '$4').replace('$7', () => '$5');
    const selects = ['imip_events', 'imip_timings'].map(
      (table) =>
        `SELECT place, digest FROM ${dialect.pairsIn('$3')} CROSS JOIN ${table} WHERE mailbox = one AND event = other AND ${meets}`,
    );
    const sql = `SELECT ${packed(dialect, 'CAST(place AS TEXT)', 'digest')} AS packed FROM (${selects.join(' UNION ALL ')}) AS found`;
    const found: StoreTiming[] = [];
    for (let done = 0; done < events.length; done += KEYS_AT_ONCE) {
      const keys = JSON.stringify(events.slice(done, done + KEYS_AT_ONCE).map((names) => names.map(keyOf)));
      for (const [place, digest = ''] of await this.#rows([
        sql,
        [from, to, keys, hours & HOUR_BITS, hours & WEEKDAY_BITS],
      ])) {
        const event = events[done + Number(place)];
        if (event) found.push({ mailbox: event[0], uid: event[1], digest });
      }
    }
    return found;
  }

  /** Only an event with its digest beside it is small, and only one of the length that was written is sound. */
  async states(timings: readonly StoreTiming[]): Promise<FoundTiming['state'][]> {
    const dialect = this.#dialect;
    const sql = `SELECT ${packed(dialect, 'CAST(place AS TEXT)', "''")} AS places, ${packed(dialect, 'state')} AS states
      FROM ${dialect.pairsIn('$1')} CROSS JOIN imip_events
      WHERE mailbox = one AND event = other AND digest <> '' AND octet_length(state) = state_bytes`;
    const found: FoundTiming['state'][] = timings.map(() => undefined);
    for (let done = 0; done < timings.length; done += KEYS_AT_ONCE) {
      const keys = timings
        .slice(done, done + KEYS_AT_ONCE)
        .map(({ mailbox, uid }) => [keyOf(mailbox ?? ''), keyOf(uid)]);
      for (const row of await this.#session.rows<Record<string, Packed>>(sql, [JSON.stringify(keys)])) {
        const [places, states] = [unpackRows(row.places), unpackLazily(row.states)];
        // A separator that damage has put into a text would pair one event with another's state.
        if (places.length !== states.length) continue;
        for (const [index, [place]] of places.entries()) found[done + Number(place)] = states[index];
      }
    }
    return found;
  }

  async #timings(statement: Statement, named?: string): Promise<StoreTiming[]> {
    const found: StoreTiming[] = [];
    for (const [key = '', event = '', digest = ''] of await this.#rows(statement)) {
      const uid = textOfKey(event) ?? (await uidOf(this.#session, this.#dialect, key, event));
      const omittedBytes = digest[0] === '#' ? Number(digest.slice(1)) || undefined : undefined;
      found.push({ mailbox: named ?? textOfKey(key), uid, digest, omittedBytes });
    }
    return found;
  }

  async #rows(statement: Statement): Promise<string[][]> {
    const rows = await this.#session.rows<{ packed: Packed }>(...statement);
    return rows.flatMap((row) => unpackRows(row.packed));
  }
}

/** Together the rows may be more than one small value can hold. */
function packed(dialect: Dialect, ...columns: string[]): string {
  const asBytes = dialect.prefersText ? (text: string) => text : dialect.asBytes;
  return (dialect.hasSmallValues ? packRow : packRows)({ ...dialect, asBytes }, ...columns);
}
