// A commit holds SQLite's one writer, so a change with many mails is given up, composed with nothing locked, and made again.
import type { EventState } from '../itip/index.js';
import type { ComposedMail, Composer } from './composer.js';

/** A mail takes a millisecond or more. */
export const MAILS_AT_ONCE = 20;

/** The mails of a change. Scheduling is pure, so they hold if it is decided again on the same state at the same time. */
export class ComposedAhead {
  readonly now: Date;
  /** For each of the change's actions. */
  readonly #mails: ComposedMail[][] = [];
  readonly #before: string;
  readonly #composers: readonly Composer[];

  constructor(before: EventState, composers: readonly Composer[], now: Date) {
    this.#before = JSON.stringify(before);
    this.#composers = composers;
    this.now = now;
  }

  async compose(): Promise<this> {
    for (const composer of this.#composers) {
      const mails: ComposedMail[] = [];
      this.#mails.push(mails);
      for await (const mail of composer.compose(this.now))
        if (mails.push(mail) % MAILS_AT_ONCE === 0) await new Promise((resume) => setTimeout(resume));
    }
    return this;
  }

  /** Undefined if the event has changed in between. */
  mailsFor(before: EventState): ComposedMail[][] | undefined {
    return JSON.stringify(before) === this.#before ? this.#mails : undefined;
  }
}
