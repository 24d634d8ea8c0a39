import type { ActionContext, EventState } from '../itip/index.js';
import type { MailboxReader, MailboxTransaction, Store } from '../store/index.js';
import { reportingDamage, warn } from './events/damage.js';
import { Events, type OpenEvent } from './events/events.js';
import { Timetables } from './events/timetables.js';
import type { MailboxParts, Settings } from './options.js';
import { Outgoing } from './outgoing.js';

/** How many events get new digests after one commit. */
const RENEWED_AT_ONCE = 200;

/** What deciding a mail needs, in a commit or outside one. */
export type Reading = Pick<Transaction, 'context' | 'events' | 'timetables'>;

export function readingOf(reader: MailboxReader, settings: Settings): Reading {
  const { owner, limits, zone } = settings;
  const context = { owner, limits, zone, now: settings.clock(), holdsStrangers: settings.acceptFrom === 'known' };
  const events = new Events(reader, settings);
  return { context, events, timetables: new Timetables(events, settings, warn) };
}

/** One commit to a mailbox. New states, their mail and their follow-ups are written together or not at all. */
export class Transaction {
  readonly context: ActionContext;
  readonly events: Events;
  readonly timetables: Timetables;
  readonly outgoing: Outgoing;
  readonly stored: MailboxTransaction;

  constructor(stored: MailboxTransaction, settings: Settings) {
    const { context, events, timetables } = readingOf(stored, settings);
    this.context = context;
    this.events = events;
    this.timetables = timetables;
    this.outgoing = new Outgoing(stored, settings, this.context.now);
    this.stored = stored;
  }

  /** Stores the state if it is a new one. */
  async save(open: OpenEvent, state: EventState, timings?: ReturnType<Events['timingsOf']>): Promise<void> {
    if (state === open.slice.state) return;
    this.timetables.forget(state.uid);
    await this.events.save(open, state, this.context, timings);
  }
}

/** Carries a value out of a transaction that is rolled back. */
class DryRun<Value> {
  readonly value: Value;

  constructor(value: Value) {
    this.value = value;
  }
}

/** Runs `work` alone among the commits that name any of these UIDs. A dry run keeps nothing. */
export async function commit<Value>(
  { store, settings, guard }: Omit<MailboxParts, 'announce'>,
  uids: readonly string[],
  work: (transaction: Transaction) => Promise<Value>,
  dryRun = false,
): Promise<Value> {
  let outdated: ReadonlySet<string> = new Set();
  try {
    // A policy looks at the whole calendar, so with one, two requests at once must not each find the time free.
    const lock = settings.policy ? 'mailbox' : guard ? [...uids, guard.lock] : uids;
    const value = await store.transaction(settings.id, lock, async (stored) => {
      if (guard) await guard.before(stored);
      const transaction = new Transaction(stored, settings);
      outdated = transaction.timetables.outdated;
      const done = await work(transaction);
      if (dryRun) throw new DryRun(done);
      if (guard) await guard.after(stored, done);
      return done;
    });
    // The mail is committed, so a failure here must not pass for its own. A later search finds these events again.
    if (outdated.size > 0) await renewDigests([...outdated].slice(0, RENEWED_AT_ONCE), store, settings).catch(() => {});
    return value;
  } catch (error) {
    if (error instanceof DryRun) return error.value;
    throw error;
  }
}

/** Brings records of version 1, and those made for other addresses, up to date. It needs their own locks. */
export function renewDigests(uids: readonly string[], store: Store, settings: Settings): Promise<void> {
  return store.transaction(settings.id, uids, async (stored) => {
    const { events, context } = new Transaction(stored, settings);
    for (const uid of uids) {
      const open = await events.open(uid, {}).catch(reportingDamage(warn));
      if (open?.span)
        await events.save(open, open.slice.state, context, events.timingsOf(open, open.slice.state, true));
    }
  });
}
