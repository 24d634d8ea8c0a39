// What a search across mailboxes asks of a store. The SQL stores have an index for it, and any other is asked mailbox
// by mailbox.
import { ImipError } from '../errors.js';
import type { FoundTiming, TimingQuery } from './event-table.js';
import { eventTableOf } from './plain-event-table.js';
import type { Store } from './store.js';

export interface StoreTiming extends FoundTiming {
  /** Null if the store cannot tell the id: it is damaged, or too long to be kept. */
  readonly mailbox: string | null;
}

export interface TimingIndex {
  /** The store that this is the index of. A caller's wrapper around it is not, and gets to see every read. */
  readonly store: Store;
  timings(query: Pick<TimingQuery, 'from' | 'to' | 'hours'>): Promise<StoreTiming[]>;
  /** The main record for each of these timings, where it can be had at once and is as it was written. */
  states(timings: readonly StoreTiming[]): Promise<FoundTiming['state'][]>;
}

/** `mailboxes` narrows the search to those. */
export function timingIndexOf(store: Store, mailboxes?: readonly string[]): TimingIndex {
  const own = (store as { readonly timingIndex?: TimingIndex }).timingIndex;
  if (own?.store === store && mailboxes === undefined) return own;
  return {
    store,
    async timings(query) {
      const ids = mailboxes ?? (await store.mailboxes?.());
      if (ids === undefined) {
        const advice = 'Give it a method mailboxes(), or name them in the option "mailboxes" of upcoming().';
        throw new ImipError('unsupported', `This store cannot list its mailboxes. ${advice}`);
      }
      const everything = { ...query, uses: -1, limit: Number.MAX_SAFE_INTEGER };
      const found: StoreTiming[] = [];
      for (const mailbox of new Set(ids)) {
        for (const { uid, digest, state } of await eventTableOf(store.read(mailbox)).timings(everything))
          found.push({ mailbox, uid, digest, state });
      }
      return found;
    },
    states: async (timings) => timings.map(({ state }) => state),
  };
}
