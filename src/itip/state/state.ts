import type { Limits } from '../../limits.js';
import { type HeldMessage, type MailRecord, NO_PARTS, type StateParts } from './parts.js';
import { readState, writeState } from './stored.js';

const MOST_MAILS = 200;

/** Everything that was said about one UID. It never changes; `eventOf` derives the calendar from it. */
export class EventState {
  /** The UID that it is about. */
  readonly uid: string;
  /** @internal */
  readonly parts: StateParts;
  readonly #basis: StateParts;

  private constructor(uid: string, parts: StateParts, basis = parts) {
    this.uid = uid;
    this.parts = parts;
    this.#basis = basis;
  }

  /** The state of a UID about which nothing is known. */
  static empty(uid: string): EventState {
    return new EventState(uid, NO_PARTS);
  }

  /** Reads what {@link EventState.toJSON} gave, in this or any earlier release. */
  static fromJSON(json: unknown, options?: { readonly limits?: Limits }): EventState {
    const { uid, parts } = readState(json, options);
    return new EventState(uid, parts);
  }

  /** The messages that are kept aside, oldest first. */
  get held(): readonly HeldMessage[] {
    return this.parts.held;
  }

  /** @internal The parts before mails were last recorded. States with one basis show the same event. */
  get basis(): StateParts {
    return this.#basis;
  }

  /** All of it as JSON, to be stored as it is. */
  toJSON(): unknown {
    return writeState(this.uid, this.parts);
  }

  /** @internal The same object if nothing differs, which is how a repeat is told from news. */
  with(changes: Partial<StateParts>): EventState {
    const names = Object.keys(changes) as (keyof StateParts)[];
    if (names.every((name) => changes[name] === this.parts[name])) return this;
    return new EventState(this.uid, { ...this.parts, ...changes });
  }

  /** @internal The first mail stays, since later ones are threaded under it. */
  withMails(records: readonly MailRecord[]): EventState {
    if (records.length === 0) return this;
    const mails = [...this.parts.mails, ...records];
    mails.splice(1, mails.length - MOST_MAILS);
    return new EventState(this.uid, { ...this.parts, mails }, this.#basis);
  }
}
