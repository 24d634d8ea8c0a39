// One budget for all that a mail makes us do with its calendars. The costly steps lie deep in shared code, so they draw on
// whichever budget is running, and a path that nobody thought of is bounded too. A step is about a fifth of a microsecond.
import { ImipError } from './errors.js';

/** It is no `LimitError`, which a search catches to go on with the next series. */
export class BudgetError extends ImipError {
  constructor(perMegabyte: number) {
    super('limit-exceeded', `The limit "mailWork" (${perMegabyte.toLocaleString('en')}) was exceeded.`);
  }
}

const MEGABYTE = 1024 * 1024;

let running: MailBudget | null = null;

/** Draws on the budget that is running, if there is one. */
export function spend(steps: number): void {
  running?.spend(steps);
}

/** Without a call of `begin`, as for what the owner does, it never runs out. */
export class MailBudget {
  #perMegabyte = 0;
  #allowed = Infinity;
  #spent = 0;
  #reserved = 0;
  #refusal: BudgetError | null = null;

  /** Null until something that the mail needs has been refused. */
  get refusal(): BudgetError | null {
    return this.#refusal;
  }

  get spent(): number {
    return this.#spent;
  }

  /** Starts anew, for a mail with so many bytes of calendar data, and whose reading took so many steps. */
  begin(perMegabyte: number, size: number, reading = 0): void {
    this.#perMegabyte = perMegabyte;
    const whole = perMegabyte * Math.max(1, size / MEGABYTE);
    this.#allowed = Math.max(whole - reading, whole / 4);
    this.#spent = 0;
    this.#refusal = null;
  }

  spend(steps: number): void {
    const left = this.#allowed - this.#reserved - this.#spent;
    // What is refused is not done, so that it takes nothing from the reserve.
    this.#spent += Math.min(steps, Math.max(0, left));
    if (steps <= left) return;
    const error = new BudgetError(this.#perMegabyte);
    if (this.#reserved === 0) this.#refusal = error;
    throw error;
  }

  /** Counts work that is done already. It leaves less for the mail's other events. */
  note(steps: number): void {
    this.#spent += steps;
  }

  /** Lets {@link spend} draw on this budget. Other mail runs at every `await`, so `work` must not have one. */
  run<Value>(work: () => Value): Value {
    const outer = running;
    running = this;
    try {
      return work();
    } finally {
      running = outer;
    }
  }

  /** Whether less than that share of the budget is spent. */
  isWithin(share: number): boolean {
    return this.#spent < share * this.#allowed;
  }

  /** For work that the mail can do without. It gives null once that share of the budget is spent. */
  async ifAffordable<Value>(share: number, work: () => Promise<Value>): Promise<Value | null> {
    if (!this.isWithin(share)) return null;
    const outer = this.#reserved;
    this.#reserved = Number.isFinite(this.#allowed) ? Math.max(outer, (1 - share) * this.#allowed) : 0;
    try {
      return await work();
    } catch (error) {
      if (error instanceof BudgetError) return null;
      throw error;
    } finally {
      this.#reserved = outer;
    }
  }
}
