import { enforceLimit, type Limits } from '../../limits.js';

/** Counts towards the limits over a whole stream, embedded messages included, before the work is done. */
export class Tally {
  readonly #limits: Limits;
  readonly #sums: Partial<Record<keyof Limits, number>> = {};

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  add(limit: keyof Limits, amount: number): void {
    const sum = (this.#sums[limit] ?? 0) + amount;
    this.#sums[limit] = sum;
    enforceLimit(this.#limits, limit, sum);
  }
}
