import { readDigests, type TimedOccurrence, timetableOf } from '../../availability/index.js';
import type { AgendaNotice, Bounds } from '../../calendar/index.js';
import type { EventState } from '../../itip/index.js';
import { LimitError, type Limits } from '../../limits.js';
import { BudgetError } from '../../mail-budget.js';
import type { Store, StoreTiming } from '../../store/index.js';
import { reportingDamage } from '../events/damage.js';
import { Events } from '../events/events.js';
import { timesOf } from '../events/uses.js';
import { AssumedOwner } from './assumed-owner.js';

/** The limits for one event by itself: `mailWork` bounds reading it, and `work` its rules. */
export type Allowance = Limits;

const DIGEST_BYTES_PER_STEP = 4;

/** An event that a search across mailboxes came upon. */
export class FoundEvent {
  readonly mailbox: string;
  readonly timings: readonly [StoreTiming, ...StoreTiming[]];
  readonly bounds: Bounds;
  readonly owner: AssumedOwner;
  readonly events: Events;
  /** Those in the window, as far as the last allowance went. */
  occurrences: TimedOccurrence[] = [];
  /** The limit that ended the last search, if one did. */
  exceeded: string | null = null;
  /** It has no digest that can be used, as in a store of version 1. */
  isOutdated = false;
  /** Its main record is all that it has. */
  isWhole = false;
  /** Set if its times could only be had by opening it. */
  state: EventState | undefined;

  constructor(store: Store, mailbox: string, timings: FoundEvent['timings'], bounds: Bounds) {
    this.mailbox = mailbox;
    this.timings = timings;
    this.bounds = bounds;
    this.owner = new AssumedOwner(mailbox);
    this.events = new Events(store.read(mailbox), { owner: this.owner, limits: bounds.limits });
  }

  get uid(): string {
    return this.timings[0].uid;
  }

  async search(limits: Allowance, onNotice: (notice: AgendaNotice) => void): Promise<void> {
    const { budget } = this.events;
    const bounds = { ...this.bounds, limits };
    const found: TimedOccurrence[] = [];
    budget.begin(limits.mailWork, 0);
    this.exceeded = null;
    try {
      const timetable = await this.#timetable();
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
    }
  }

  async #timetable() {
    const { uid, owner, events } = this;
    const digests = this.timings.map(({ digest }) => digest);
    events.budget.spend(digests.reduce((bytes, digest) => bytes + digest.length, 0) / DIGEST_BYTES_PER_STEP);
    const read = readDigests(uid, digests);
    if (typeof read !== 'string') {
      this.isWhole = read.layout === 'whole';
      owner.writtenFor = read.owner;
      return read.timetable;
    }
    const state = this.state ?? (await events.open(uid, {})).slice.state;
    this.state = state;
    this.isOutdated = read === 'outdated';
    return events.budget.run(() => timetableOf(uid, timesOf(state, owner)));
  }
}
