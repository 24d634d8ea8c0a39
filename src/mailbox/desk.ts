import { ImipError } from '../errors.js';
import { type Action, type ActionContext, EventState } from '../itip/index.js';
import type { Store } from '../store/index.js';
import { CalendarReader } from './calendar-reader.js';
import { Commit } from './commit.js';
import type { Settings } from './options.js';
import { Records } from './records.js';
import type { QueuedMail, Receipt, Result } from './results.js';

/** Carries a value out of a transaction that is rolled back. */
class DryRun<Value> {
  readonly value: Value;

  constructor(value: Value) {
    this.value = value;
  }
}

/** Opens reads and commits on one mailbox of a store. */
export class Desk {
  readonly settings: Settings;
  readonly store: Store;
  /** Tells the mailbox's listeners of a committed result. */
  readonly announce: (result: Result) => void;
  readonly #records: Records;

  constructor(settings: Settings, store: Store, announce: (result: Result) => void) {
    this.settings = settings;
    this.store = store;
    this.announce = announce;
    this.#records = new Records(settings);
  }

  read(): CalendarReader {
    return new CalendarReader(this.settings, this.#records, this.store.read(this.settings.id));
  }

  /** A policy looks at the whole calendar, so with one, two requests at once must not each find the time free. */
  commit<Value>(uids: readonly string[], work: (commit: Commit) => Promise<Value>): Promise<Value> {
    const { id, policy } = this.settings;
    return this.store.transaction(id, policy ? 'mailbox' : uids, (transaction) =>
      work(new Commit(this.settings, this.#records, transaction)),
    );
  }

  /** Like {@link Desk.commit}, but nothing is kept. */
  async rehearse<Value>(uids: readonly string[], work: (commit: Commit) => Promise<Value>): Promise<Value> {
    try {
      return await this.commit<never>(uids, async (commit) => Promise.reject(new DryRun(await work(commit))));
    } catch (error) {
      if (error instanceof DryRun) return error.value;
      throw error;
    }
  }

  /** Commits something that the owner does. A split also gives the action of a new UID, which nobody else can know yet. */
  async act(uid: string, decide: (state: EventState, context: ActionContext) => Action | Action[]): Promise<Receipt> {
    if (typeof uid !== 'string') throw new ImipError('invalid-argument', `A UID is a string, not ${String(uid)}.`);
    return this.commit([uid], async (commit) => {
      const stored = await commit.state(uid);
      const actions = [decide(stored, commit.context)].flat();
      const mails: QueuedMail[] = [];
      for (const { state, outgoing } of actions) {
        const before = state.uid === uid ? stored : EventState.empty(state.uid);
        mails.push(...(await commit.write(before, state, outgoing)));
        await commit.followUp(state.uid, null, [before, state]);
      }
      return { uid: actions.at(-1)?.state.uid ?? uid, changes: actions.flatMap(({ changes }) => changes), mails };
    });
  }
}
