import { type FoundTiming, HOUR_BITS, WEEKDAY_BITS } from '../event-table.js';
import { nodesOfWindow } from '../span-tree.js';
import type { Store } from '../store.js';
import type { StoreTiming, TimingIndex } from '../timing-index.js';
import type { Dialect, Parameter, Session } from './database.js';
import { uidOf } from './event-table.js';
import { keyOf, textOfKey } from './key.js';
import { packRow, packRows, unpackLazily, unpackRows } from './packed-rows.js';

/** The rows of each index across mailboxes, in the words of its own condition. */
const INDEXED_ROWS = [
  'imip_events WHERE octet_length(digest) <= 600',
  'imip_events WHERE octet_length(digest) > 600',
  'imip_timings WHERE TRUE',
];
const MEETS = 'span_from < $2 AND span_to >= $1 AND (hours & $6) <> 0 AND (hours & $7) <> 0';

const STATES_AT_ONCE = 5000;

/** The timings of all mailboxes that a window meets, with the parameters for it. */
export function searchOf(dialect: Dialect, query: Parameters<TimingIndex['timings']>[0]): [string, Parameter[]] {
  const { from, to, hours } = query;
  const { first, last, earlier, later } = nodesOfWindow(from, to);
  // A Durable Object takes few terms in one compound SELECT.
  const selects = INDEXED_ROWS.map((rows, index) => {
    const select = (nodes: string) => `SELECT mailbox, event, digest FROM ${rows} AND span_node ${nodes} AND ${MEETS}`;
    return `SELECT * FROM (${select('BETWEEN $3 AND $4')} UNION ALL ${select('= ANY($5)')}) AS part${index}`;
  });
  return [
    `SELECT ${packed(dialect, 'mailbox', 'event', 'digest')} AS packed FROM (${selects.join(' UNION ALL ')}) AS found`,
    [from, to, first, last, [...earlier, ...later], hours & HOUR_BITS, hours & WEEKDAY_BITS],
  ];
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

  async timings(query: Parameters<TimingIndex['timings']>[0]): Promise<StoreTiming[]> {
    const found: StoreTiming[] = [];
    const rows = await this.#session.rows<{ packed: Uint8Array | null }>(...searchOf(this.#dialect, query));
    for (const [mailbox = '', event = '', digest = ''] of rows.flatMap((row) => unpackRows(row.packed))) {
      const uid = textOfKey(event) ?? (await uidOf(this.#session, this.#dialect, mailbox, event));
      found.push({ mailbox: textOfKey(mailbox), uid, digest });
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
    for (let done = 0; done < timings.length; done += STATES_AT_ONCE) {
      const keys = timings
        .slice(done, done + STATES_AT_ONCE)
        .map(({ mailbox, uid }) => [keyOf(mailbox ?? ''), keyOf(uid)]);
      for (const row of await this.#session.rows<Record<string, Uint8Array | null>>(sql, [JSON.stringify(keys)])) {
        const [places, states] = [unpackRows(row.places), unpackLazily(row.states)];
        // A separator that damage has put into a text would pair one event with another's state.
        if (places.length !== states.length) continue;
        for (const [index, [place]] of places.entries()) found[done + Number(place)] = states[index];
      }
    }
    return found;
  }
}

/** Together the rows may be more than one small value can hold. */
function packed(dialect: Dialect, ...columns: string[]): string {
  return (dialect.hasSmallValues ? packRow : packRows)(dialect, ...columns);
}
