import { END_OF_TIME } from './arithmetic.js';
import type { Budget } from './budget.js';
import type { Periods } from './periods.js';

/** Finds the nth instance without visiting the ones before it: periods are counted by size, whole cycles at once. */
export class Tally {
  readonly #periods: Periods;
  readonly #from: number;
  readonly #firstIndex: number;
  /** The period reached so far, and how many instances lie before it. */
  #index: number;
  #before = 0;
  #inFirstPeriod = 0;
  #perCycle: number | null = null;

  /** Counts the instances from the local time `from` on. */
  constructor(periods: Periods, from: number) {
    this.#periods = periods;
    this.#from = from;
    this.#firstIndex = Math.max(0, periods.indexAt(from));
    this.#index = this.#firstIndex;
  }

  /** The local time of the nth instance, or Infinity if it lies after period `lastIndex`. `nth` must never shrink. */
  find(nth: number, lastIndex: number, budget: Budget): number {
    const periods = this.#periods;
    while (this.#index <= lastIndex) {
      this.#skipCycles(nth, lastIndex);
      const origin = periods.origin(this.#index);
      if (origin >= END_OF_TIME) break;
      budget.spend(1);
      const offsets = periods.offsets(this.#index, budget);
      const early = this.#index === this.#firstIndex ? offsets.countBelow(this.#from - origin) : 0;
      const size = offsets.length - early;
      if (this.#before + size >= nth) return origin + offsets.at(early + nth - this.#before - 1);
      this.#advance(size, offsets.length > 0 ? this.#index + 1 : periods.following(this.#index, budget));
    }
    return Infinity;
  }

  #advance(size: number, next: number): void {
    if (this.#index === this.#firstIndex) this.#inFirstPeriod = size;
    this.#before += size;
    this.#index = next;
    // The first period may be cut short by the start, so the cycle that is measured begins after it.
    if (next > this.#firstIndex + this.#periods.cycle) this.#perCycle ??= this.#before - this.#inFirstPeriod;
    if (this.#perCycle === 0) this.#index = Infinity;
  }

  #skipCycles(nth: number, lastIndex: number): void {
    const { cycle } = this.#periods;
    if (this.#perCycle === null) return;
    const cycles = Math.floor(Math.min((lastIndex - this.#index) / cycle, (nth - this.#before - 1) / this.#perCycle));
    this.#index += cycles * cycle;
    this.#before += cycles * this.#perCycle;
  }
}
