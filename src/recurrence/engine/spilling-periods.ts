import type { Budget } from './budget.js';
import { ascending, Offsets } from './offsets.js';
import type { Periods } from './periods.js';

/** SKIP can move a month's instance into the month before or after. This gives it to the period in which it lands. */
export class SpillingPeriods implements Periods {
  readonly cycle: number;
  readonly #months: Periods;
  readonly #times: Offsets | null;

  /** `times` are added to each of the months' instances once it has landed. */
  constructor(months: Periods, times: Offsets | null) {
    this.#months = months;
    this.#times = times;
    this.cycle = months.cycle;
  }

  indexAt(local: number): number {
    return this.#months.indexAt(local);
  }

  origin(index: number): number {
    return this.#months.origin(index);
  }

  offsets(index: number, budget: Budget): Offsets {
    const [from, to] = [this.origin(index), this.origin(index + 1)];
    const landed: number[] = [];
    for (const source of [index - 1, index, index + 1]) {
      const origin = this.origin(source);
      const offsets = this.#months.offsets(source, budget);
      const [first, end] = [offsets.countBelow(from - origin), offsets.countBelow(to - origin)];
      budget.spend(end - first);
      for (let position = first; position < end; position++) landed.push(origin + offsets.at(position) - from);
    }
    return new Offsets(ascending(landed), this.#times);
  }

  following(index: number): number {
    return index + 1;
  }
}
