import type { Change, Occurrence } from '../calendar/index.js';
import type { CalendarMethod, Entry } from '../ical/index.js';
import type { Finding, Outcome, Reason } from '../itip/index.js';
import type { Address } from '../mime/index.js';
import type { Notice } from '../notices.js';

/** A mail that has entered the outbox. */
export interface QueuedMail {
  readonly to: readonly string[];
  /** With its angle brackets. It is also the id of the outbox item. */
  readonly messageId: string;
  readonly method: CalendarMethod;
  readonly subject: string;
}

/** What became of one UID in a mail, and why. */
export interface Result {
  readonly outcome: Outcome;
  /** Null if the mail has no calendar data, or none that can be read. */
  readonly uid: string | null;
  readonly method: CalendarMethod | null;
  readonly reason: Reason;
  /** The event's title. */
  readonly summary: string | null;
  /** The mail's From. */
  readonly from: Address | null;
  /** What differs in an updated event. */
  readonly changes: readonly Change[];
  /** The owner has yet to answer the series or an occurrence. */
  readonly needsAnswer: boolean;
  /** The event comes from its organizer, or from someone whom the organizer or the owner named. */
  readonly verified: boolean;
  /** Up to ten occurrences of other events that the new or moved occurrences overlap. */
  readonly clashes: readonly Occurrence[];
  /** What was queued in answer. */
  readonly mails: readonly QueuedMail[];
  /** The id for `approve` and `dismiss`, if the mail or a proposal in it is held. */
  readonly heldId: string | null;
  /** Each repair and guess in reading the mail. */
  readonly notices: readonly Notice[];
  /** What the mail said about this UID. */
  readonly entries: readonly Entry[];
}

/** What came of something that the owner did. */
export interface Receipt {
  readonly uid: string;
  readonly changes: readonly Change[];
  readonly mails: readonly QueuedMail[];
  /** Where an attendee's calendar may show something else than the owner's. */
  readonly notices: readonly Notice[];
}

/** A mail that waits for its event, or for the owner's decision. */
export interface HeldMail {
  readonly id: string;
  readonly uid: string;
  readonly method: CalendarMethod;
  readonly from: Address | null;
  readonly reason: Reason;
  readonly receivedAt: Date;
  readonly expiresAt: Date;
  readonly entries: readonly Entry[];
}

/** A result that has changed nothing. */
export function plainResult({ outcome, reason }: Finding, known: Partial<Result> = {}): Result {
  const { entries = [] } = known;
  const result: Result = {
    outcome,
    uid: entries[0]?.uid ?? null,
    method: null,
    reason,
    summary: entries[0]?.summary ?? null,
    from: null,
    changes: [],
    needsAnswer: false,
    verified: false,
    clashes: [],
    mails: [],
    heldId: null,
    notices: [],
    entries,
  };
  return Object.assign(result, known);
}
