import { readDigests, type TimedOccurrence, type Timetable, timetableOf } from '../../availability/index.js';
import type { AgendaNotice, Bounds } from '../../calendar/index.js';
import type { EventState } from '../../itip/index.js';
import { LimitError, type Limits } from '../../limits.js';
import { BudgetError, MailBudget } from '../../mail-budget.js';
import type { Store, StoreTiming } from '../../store/index.js';
import { reportingDamage } from '../events/damage.js';
import { Events } from '../events/events.js';
import { timesOf } from '../events/uses.js';
import { AssumedOwner } from './assumed-owner.js';

/** The limits for one event by itself: `mailWork` bounds reading it, `work` its rules, and `occurrences` its list. */
export type Allowance = Limits;

const DIGEST_BYTES_PER_STEP = 4;

/** An event that a search across mailboxes came upon. */
export class FoundEvent {
  readonly mailbox: string;
  readonly timings: readonly [StoreTiming, ...StoreTiming[]];
  readonly bounds: Bounds;
  /** Those in the window, as far as the last allowance went. */
  occurrences: TimedOccurrence[] = [];
  /** The limit that ended the last search, if one did. */
  exceeded: keyof Limits | null = null;
  /** What the last search or fetch took. */
  steps = 0;
  /** It has no digest that can be used, as in a store of version 1. */
  isOutdated = false;
  /** Its main record is all that it has. */
  isWhole = false;
  /** Set if its times could only be had by opening it. */
  state: EventState | undefined;
  readonly #store: Store;
  #writtenFor = '';
  #owner: AssumedOwner | undefined;
  #events: Events | undefined;

  constructor(store: Store, mailbox: string, timings: FoundEvent['timings'], bounds: Bounds) {
    this.mailbox = mailbox;
    this.timings = timings;
    this.bounds = bounds;
    this.#store = store;
  }

  /** Most events are never opened, and need neither this nor {@link FoundEvent.events}. */
  get owner(): AssumedOwner {
    this.#owner ??= new AssumedOwner(this.mailbox, this.#writtenFor);
    return this.#owner;
  }

  get events(): Events {
    this.#events ??= new Events(this.#store.read(this.mailbox), { owner: this.owner, limits: this.bounds.limits });
    return this.#events;
  }

  get uid(): string {
    return this.timings[0].uid;
  }

  async search(limits: Allowance, onNotice: (notice: AgendaNotice) => void): Promise<void> {
    const budget = new MailBudget();
    const bounds = { ...this.bounds, limits };
    const found: TimedOccurrence[] = [];
    budget.begin(limits.mailWork, 0);
    this.exceeded = null;
    try {
      const timetable = this.#fromDigests(budget) ?? (await this.#fromState(limits));
      budget.run(() => {
        for (const occurrence of timetable.occurrences(bounds)) {
          if (found.length === limits.occurrences) throw new LimitError('occurrences', found.length);
          found.push(occurrence);
        }
      });
    } catch (error) {
      if (error instanceof LimitError) this.exceeded = error.limit;
      else if (error instanceof BudgetError) this.exceeded = 'mailWork';
      else reportingDamage(onNotice)(error);
    }
    this.steps = budget.spent + (this.#events?.budget.spent ?? 0);
    this.occurrences = found;
  }

  /** Fetches what these occurrences need, and gives a function that parses it. Null if that is past the allowance. */
  async fetch({ mailWork }: Allowance): Promise<(() => EventState) | null> {
    this.events.budget.begin(mailWork, 0);
    try {
      const dates = this.occurrences.flatMap(({ recurrenceId }) => recurrenceId ?? []);
      const { open } = await this.events.fetch(this.uid, { dates });
      return () => open().slice.state;
    } catch (error) {
      if (error instanceof BudgetError || error instanceof LimitError) return null;
      throw error;
    } finally {
      this.steps = this.events.budget.spent;
    }
  }

  #fromDigests(budget: MailBudget): Timetable | null {
    const digests = this.timings.map(({ digest }) => digest);
    budget.spend(digests.reduce((bytes, digest) => bytes + digest.length, 0) / DIGEST_BYTES_PER_STEP);
    const read = readDigests(this.uid, digests);
    this.isOutdated = read === 'outdated';
    if (typeof read === 'string') return null;
    this.isWhole = read.layout === 'whole';
    this.#writtenFor = read.owner;
    return read.timetable;
  }

  async #fromState({ mailWork }: Allowance): Promise<Timetable> {
    const { uid, owner, events } = this;
    events.budget.begin(mailWork, 0);
    const state = this.state ?? (await events.open(uid, {})).slice.state;
    this.state = state;
    return events.budget.run(() => timetableOf(uid, timesOf(state, owner)));
  }
}
