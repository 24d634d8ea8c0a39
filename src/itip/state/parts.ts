import type { Entry } from '../../ical/index.js';
import type { Time } from '../../time/index.js';
import type { IncomingMessage } from '../message.js';
import type { Outcome, Reason } from '../reasons.js';

// Addresses here are in lower case, and times are milliseconds since 1970.

/** Who may change the event. */
export interface Authority {
  readonly organizer: string | null;
  /** The first sender other than the organizer, and those it named. A calendar file is the empty address. */
  readonly senders: readonly string[];
  /** Those who count as the organizer: named by the organizer, or trusted by the owner. */
  readonly proxies: readonly string[];
  /** The owner organizes it from this calendar, so no mail changes it. */
  readonly local: boolean;
}

/** When and how reliably something was said. */
export interface Statement {
  readonly entry: Entry;
  readonly stamp: number;
  /** The mail's Date. */
  readonly sentAt: number;
  readonly authenticated: boolean;
}

/** What was said about the series, one occurrence or a range. One that is superseded keeps only its times. */
export interface Revision extends Statement {
  readonly action: 'set' | 'cancel';
  readonly from: string;
}

/** An attendee's status for the series, one occurrence or a range. Its entry lists that attendee alone. */
export interface Answer extends Statement {
  /** The owner's answers also keep the times that they were given for. An `implied` one follows a series answer. */
  readonly source: 'reply' | 'owner' | 'implied';
  /** The SEQUENCE that a reply named, where no such version was stored. */
  readonly claimed?: number;
}

/** An attendee lost or regained the series or a date: their answers below this SEQUENCE do not count there. */
export interface Reset {
  readonly address: string;
  readonly recurrenceId: Time | null;
  readonly sequence: number;
}

/** A message that is kept aside. */
export interface HeldMessage {
  /** Names it to `approve` and `dismiss`. */
  readonly id: string;
  readonly message: IncomingMessage;
  readonly reason: Reason;
  readonly receivedAt: Date;
}

/** A mail that shaped an event. */
export interface MailRecord {
  readonly direction: 'in' | 'out';
  readonly method: string;
  readonly messageId: string | null;
  readonly from: string | null;
  /** Empty for a received mail. */
  readonly to: readonly string[];
  /** When it was processed or queued. */
  readonly at: Date;
  /** Null for an outgoing mail, like `code`. */
  readonly outcome: Outcome | null;
  /** The code of the outcome's reason. */
  readonly code: string | null;
}

export interface StateParts {
  readonly authority: Authority | null;
  readonly revisions: readonly Revision[];
  readonly answers: readonly Answer[];
  readonly resets: readonly Reset[];
  /** Attendees whose invitation bounced. */
  readonly undelivered: readonly string[];
  readonly held: readonly HeldMessage[];
  /** The ids of messages that were answered, approved or dismissed, so that a second copy does nothing. */
  readonly settled: readonly string[];
  readonly mails: readonly MailRecord[];
  /** The DTSTAMP of the last message written here. */
  readonly lastStamp: number;
  /** The version that the organizer last handed in had overrides or exclusions of its own. */
  readonly statedExceptions: boolean;
}

export const NO_PARTS: StateParts = {
  authority: null,
  revisions: [],
  answers: [],
  resets: [],
  undelivered: [],
  held: [],
  settled: [],
  mails: [],
  lastStamp: 0,
  statedExceptions: false,
};
