import { DAY, type Time } from '../../time/index.js';
import type { RecurrenceParts } from '../recurrence.js';
import { dayOf, positionOf } from '../timeline.js';
import type { Budget } from './budget.js';
import { Expansion } from './expansion.js';
import { filter, type TimeSource, unite } from './sources.js';

const FIRST_REACH = 2 * DAY;

/** The start, RDATEs and RRULEs, less the EXDATEs and EXRULEs (RFC 5545 §3.8.5). Its bounds are positions. */
export class RecurrenceSet {
  /** The start, dates and periods, in order. */
  readonly #listed: readonly Time[];
  readonly #rules: readonly Expansion[];
  readonly #exceptionRules: readonly Expansion[];
  readonly #exceptions = new Set<number>();
  readonly #exceptedDays = new Set<number>();

  /** The parts must be aligned with the start. */
  constructor({ start, rules, dates, periods, exceptions, exceptionRules }: Required<RecurrenceParts>) {
    this.#listed = inOrder([start, ...dates, ...periods.map((period) => period.start)]);
    this.#rules = rules.map((rule) => new Expansion(rule, start));
    this.#exceptionRules = exceptionRules.map((rule) => new Expansion(rule, start, 'EXRULE'));
    for (const time of exceptions) {
      if (time.kind === start.kind) this.#exceptions.add(positionOf(time));
      else this.#exceptedDays.add(dayOf(time));
    }
  }

  /** The occurrences from one position through another. */
  occurrences(from: number, through: number, budget: Budget): TimeSource {
    budget.spend(this.#rules.length);
    const sources = this.#rules.map((rule) => rule.instances(from, through, budget));
    const all = unite([...sources, this.#listedFrom(from, through)]);
    if (this.#exceptions.size + this.#exceptedDays.size + this.#exceptionRules.length === 0) return all;
    return filter(all, (time) => !this.excludes(time, budget));
  }

  includes(time: Time, budget: Budget): boolean {
    const position = positionOf(time);
    const listed = this.#listed[this.#countListedBefore(position)];
    const isListed = listed !== undefined && positionOf(listed) === position;
    budget.spend(this.#rules.length);
    return (isListed || this.#rules.some((rule) => rule.includes(position, budget))) && !this.excludes(time, budget);
  }

  excludes(time: Time, budget: Budget): boolean {
    const position = positionOf(time);
    budget.spend(this.#exceptionRules.length);
    return (
      this.#exceptions.has(position) ||
      this.#exceptedDays.has(dayOf(time)) ||
      this.#exceptionRules.some((rule) => rule.includes(position, budget))
    );
  }

  /** The last occurrence at or before a position. It looks back ever further, then halves what is left. */
  lastThrough(through: number, budget: Budget): Time | null {
    const [first = Infinity, last = through] = [this.#listed[0], this.#listed.at(-1)].map(
      (time) => time && positionOf(time),
    );
    const bounds = through === Infinity ? this.#rules.map((rule) => rule.bound(budget)) : [through];
    let high = bounds.reduce((one, other) => Math.max(one, other), Math.min(through, last));
    let found: Time | null = null;
    for (let reach = FIRST_REACH; found === null; reach *= 4) {
      if (high < first) return null;
      found = this.occurrences(high - reach, high, budget).next();
      if (found === null) high -= reach + 1;
    }
    for (;;) {
      const next: Time | null = this.occurrences(positionOf(found) + 1, high, budget).next();
      if (next === null) return found;
      const middle = Math.ceil((positionOf(next) + high) / 2);
      const later = this.occurrences(middle, high, budget).next();
      if (later === null) high = middle - 1;
      found = later ?? next;
    }
  }

  #listedFrom(from: number, through: number): TimeSource {
    let index = this.#countListedBefore(from);
    const end = this.#countListedBefore(through + 1);
    return { next: () => (index < end ? (this.#listed[index++] ?? null) : null) };
  }

  #countListedBefore(position: number): number {
    let low = 0;
    let high = this.#listed.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      const time = this.#listed[middle];
      if (time && positionOf(time) < position) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** Sorted, and with one time for each position. */
export function inOrder(times: readonly Time[]): readonly Time[] {
  if (times.length < 2) return times;
  const sorted = times.toSorted((first, second) => positionOf(first) - positionOf(second));
  return sorted.filter((time, index) => index === 0 || !time.equals(sorted[index - 1] ?? time));
}
