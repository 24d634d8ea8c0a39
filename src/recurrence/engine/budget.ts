import { LimitError, type Limits } from '../../limits.js';

/** The work that one query has left. */
export class Budget {
  readonly #allowed: number;
  #spent = 0;

  constructor(limits: Pick<Limits, 'work'>) {
    this.#allowed = limits.work;
  }

  spend(amount: number): void {
    this.#spent += amount;
    if (this.#spent > this.#allowed) throw new LimitError('work', this.#allowed);
  }
}
