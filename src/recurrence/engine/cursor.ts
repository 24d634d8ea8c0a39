import { END_OF_TIME } from './arithmetic.js';
import type { Budget } from './budget.js';
import type { Offsets } from './offsets.js';
import type { Periods } from './periods.js';

/** The end that COUNT gives a rule. */
interface CountLimit {
  /** The latest local time that it allows, or Infinity if it does not run out by the end of this period. */
  within(index: number, budget: Budget): number;
}

/** Steps through the instances between two local times, both included. */
export class Cursor {
  readonly #periods: Periods;
  readonly #countLimit: CountLimit | null;
  readonly #budget: Budget;
  readonly #from: number;
  #through: number;
  #index: number;
  #origin = 0;
  #offsets: Offsets | null = null;
  #position = 0;

  constructor(periods: Periods, from: number, through: number, budget: Budget, countLimit: CountLimit | null = null) {
    this.#periods = periods;
    this.#countLimit = countLimit;
    this.#budget = budget;
    this.#from = from;
    this.#through = Math.min(through, END_OF_TIME - 1);
    this.#index = from > this.#through ? Infinity : Math.max(0, periods.indexAt(from)) - 1;
  }

  /** The next local time, or Infinity when there is none. */
  next(): number {
    while (this.#offsets === null || this.#position === this.#offsets.length) {
      if (!this.#enterNextPeriod()) return Infinity;
    }
    this.#budget.spend(1);
    const local = this.#origin + this.#offsets.at(this.#position++);
    return local > this.#through ? Infinity : local;
  }

  #enterNextPeriod(): boolean {
    const periods = this.#periods;
    const budget = this.#budget;
    // If a whole cycle is empty, so is every other: the rule never matches.
    const end = this.#index + 1 + periods.cycle;
    for (let index = this.#index + 1; index < end; index = periods.following(index, budget)) {
      const origin = periods.origin(index);
      if (origin > this.#through) break;
      const offsets = periods.offsets(index, budget);
      if (offsets.length > 0) {
        if (this.#countLimit) this.#through = Math.min(this.#through, this.#countLimit.within(index, budget));
        this.#index = index;
        this.#origin = origin;
        this.#offsets = offsets;
        this.#position = origin < this.#from ? offsets.countBelow(this.#from - origin) : 0;
        return true;
      }
      budget.spend(1);
    }
    this.#index = Infinity;
    return false;
  }
}
