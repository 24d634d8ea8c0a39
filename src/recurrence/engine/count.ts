import { DAY, transitionsBetween, type Zone } from '../../time/index.js';
import type { Budget } from './budget.js';
import { Cursor } from './cursor.js';
import type { Periods } from './periods.js';
import { Tally } from './tally.js';

/** Looking for one time costs about as much as stepping through this many. */
const COST_OF_A_SEARCH = 8;

/** Where COUNT ends a rule. That is worked out only as far as queries reach, so a huge COUNT costs nothing. */
export class CountEnd {
  readonly #periods: Periods;
  readonly #from: number;
  readonly #tally: Tally;
  readonly #zone: Zone | null;
  readonly #withinDay: boolean;
  #wanted: number;
  #checkedThrough: number;
  #end: number | null = null;

  /** Two instances that fall on one instant in `zone` count as one. `withinDay`: they can be less than a day apart. */
  constructor(periods: Periods, from: number, count: number, zone: Zone | null, withinDay: boolean) {
    this.#periods = periods;
    this.#tally = new Tally(periods, from);
    this.#zone = zone;
    this.#withinDay = withinDay;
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
    // Instances a day apart meet only where a zone has crossed the date line, as Samoa did in 2011.
    if (!this.#withinDay && zone.offsetAt(through + DAY) - zone.offsetAt(from - 2 * DAY) < DAY / 2) return 0;
    let duplicates = 0;
    budget.spend(Math.ceil((through - from) / DAY));
    for (const { at, offsetBefore, offsetAfter } of transitionsBetween(zone, from - 2 * DAY, through + DAY)) {
      const gap = offsetAfter - offsetBefore;
      const gapEnd = at + offsetAfter;
      const after = new Cursor(this.#periods, Math.max(from, gapEnd), Math.min(through, gapEnd + gap - 1), budget);
      for (let local = after.next(); local !== Infinity; local = after.next()) {
        const twin = local - gap;
        // A start in the gap lies after the first instances beyond it. Those are left out, and do not count either.
        if (twin < this.#from ? this.#from < gapEnd : this.#isInstance(twin, budget)) duplicates++;
      }
    }
    return duplicates;
  }

  #isInstance(local: number, budget: Budget): boolean {
    budget.spend(COST_OF_A_SEARCH);
    return new Cursor(this.#periods, local, local, budget).next() === local;
  }
}
