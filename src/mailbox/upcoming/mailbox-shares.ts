// Each event has an allowance, but anyone can mail any number of events. So each mailbox has a share of a search too.
import type { Bounds } from '../../calendar/index.js';
import { DAY } from '../../time/index.js';
import type { FoundEvent } from './found-event.js';

/** A window of so many days has all of the limit `occurrences` for each mailbox. */
const MOST_DAYS = 20;
/** The part of a share that events get which the owner need not have booked. */
export const UNBOOKED_SHARE = 0.2;
/** What an event takes before any step is counted. */
const STEPS_PER_EVENT = 200;

function daysOf({ from, to }: Bounds): number {
  return Math.min(Math.max(1, Math.ceil((to - from) / DAY)), MOST_DAYS);
}

/** How many timings of one mailbox are read, and how many occurrences are listed. */
export function roomOfMailbox(bounds: Bounds): number {
  return Math.ceil((Math.min(bounds.limits.occurrences, 1e12) * daysOf(bounds)) / MOST_DAYS);
}

/** Counts what each mailbox has used of that part of its share. */
export class MailboxShares {
  readonly #steps: number;
  readonly #occurrences: number;
  readonly #used = new Map<string, { steps: number; occurrences: number }>();

  constructor(bounds: Bounds, part = 1) {
    this.#steps = part * bounds.limits.mailWork * daysOf(bounds);
    this.#occurrences = part * roomOfMailbox(bounds);
  }

  hasRoomFor({ mailbox }: FoundEvent): boolean {
    const used = this.#used.get(mailbox);
    return !used || (used.steps < this.#steps && used.occurrences < this.#occurrences);
  }

  charge({ mailbox, steps }: FoundEvent, occurrences = 0): void {
    const used = this.#used.get(mailbox) ?? { steps: 0, occurrences: 0 };
    used.steps += STEPS_PER_EVENT + steps;
    used.occurrences += occurrences;
    this.#used.set(mailbox, used);
  }

  /** The mailboxes that have used more than that part of what they have here. */
  past(part: number): string[] {
    const all = [...this.#used];
    return all.flatMap(([id, { steps, occurrences }]) =>
      steps > part * this.#steps || occurrences > part * this.#occurrences ? id : [],
    );
  }
}
