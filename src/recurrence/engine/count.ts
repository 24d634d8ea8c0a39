import { DAY, transitionsBetween, type Zone } from '../../time/index.js';
import type { Budget } from './budget.js';
import { Cursor } from './cursor.js';
import type { Periods } from './periods.js';
import { Tally } from './tally.js';

/** Where COUNT ends a rule. That is worked out only as far as queries reach, so a huge COUNT costs nothing. */
export class CountEnd {
  readonly #periods: Periods;
  readonly #from: number;
  readonly #tally: Tally;
  readonly #zone: Zone | null;
  #wanted: number;
  #checkedThrough: number;
  #end: number | null = null;

  /** `zone` is given if two instances can fall on one instant there. They then count as one. */
  constructor(periods: Periods, from: number, count: number, zone: Zone | null) {
    this.#periods = periods;
    this.#tally = new Tally(periods, from);
    this.#zone = zone;
    this.#wanted = count;
    this.#from = from;
    this.#checkedThrough = from - 1;
    if (count === 0) this.#end = from - 1;
  }

  /** The local time of the last instance, or Infinity if it lies after this period. */
  within(lastIndex: number, budget: Budget): number {
    while (this.#end === null) {
      const local = this.#tally.find(this.#wanted, lastIndex, budget);
      if (local === Infinity) return local;
      const duplicates = this.#zone ? this.#duplicatesThrough(local, this.#zone, budget) : 0;
      this.#checkedThrough = local;
      this.#wanted += duplicates;
      if (duplicates === 0) this.#end = local;
    }
    return this.#end;
  }

  /** When clocks go from 02:00 to 03:00, an instance at 03:00 repeats one at 02:00. */
  #duplicatesThrough(through: number, zone: Zone, budget: Budget): number {
    const from = this.#checkedThrough + 1;
    let duplicates = 0;
    budget.spend(Math.ceil((through - from) / DAY));
    for (const { at, offsetBefore, offsetAfter } of transitionsBetween(zone, from - 2 * DAY, through + DAY)) {
      const gap = offsetAfter - offsetBefore;
      const gapEnd = at + offsetAfter;
      const after = new Cursor(this.#periods, Math.max(from, gapEnd), Math.min(through, gapEnd + gap - 1), budget);
      for (let local = after.next(); local !== Infinity; local = after.next()) {
        if (this.#isCounted(local - gap, budget)) duplicates++;
      }
    }
    return duplicates;
  }

  #isCounted(local: number, budget: Budget): boolean {
    return local >= this.#from - 1 && new Cursor(this.#periods, local, local, budget).next() === local;
  }
}
