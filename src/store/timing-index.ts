// What a search across mailboxes asks of a store. The SQL stores have an index for it, and any other is asked mailbox
// by mailbox.
import type { FoundTiming, TimingQuery } from './event-table.js';
import { eventTableOf } from './plain-event-table.js';
import type { Store } from './store.js';

export interface StoreTiming extends FoundTiming {
  /** Null if the store cannot tell the id: it is damaged, or too long to be kept. */
  readonly mailbox: string | null;
  /** The size of a long digest that was left in the store. */
  readonly omittedBytes?: number | undefined;
}

export type TimingWindow = Pick<TimingQuery, 'from' | 'to' | 'hours'>;

export interface TimingIndex {
  /** The store that this is the index of. A caller's wrapper around it is not, and gets to see every read. */
  readonly store: Store;
  /** Up to `limit` timings of all other mailboxes, where one query finds them. */
  across?(window: TimingWindow, limit: number, except: readonly string[]): Promise<StoreTiming[]>;
  /** Up to `limit` timings of one mailbox. With `uses`, only those of events that have one of these. */
  within(mailbox: string, window: TimingWindow, limit: number, uses?: number): Promise<StoreTiming[]>;
  /** The timings of these events, with no digest omitted. */
  of(events: readonly (readonly [mailbox: string, uid: string])[], window: TimingWindow): Promise<StoreTiming[]>;
  /** The main record for each of these timings, where it can be had at once and is as it was written. */
  states(timings: readonly StoreTiming[]): Promise<FoundTiming['state'][]>;
}

export function timingIndexOf(store: Store): TimingIndex {
  const own = (store as { readonly timingIndex?: TimingIndex }).timingIndex;
  if (own?.store === store) return own;
  const within: TimingIndex['within'] = async (mailbox, window, limit, uses = -1) => {
    const found = await eventTableOf(store.read(mailbox)).timings({ ...window, uses, limit });
    return found.map(({ uid, digest, state }) => ({ mailbox, uid, digest, state }));
  };
  return {
    store,
    within,
    async of(events, window) {
      const found: StoreTiming[][] = [];
      for (const [mailbox, uid] of events)
        found.push((await within(mailbox, window, Number.MAX_SAFE_INTEGER)).filter((one) => one.uid === uid));
      return found.flat();
    },
    states: async (timings) => timings.map(({ state }) => state),
  };
}
