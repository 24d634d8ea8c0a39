import type { CalendarMethod, Entry } from '../../ical/index.js';
import type { Time } from '../../time/index.js';
import type { IncomingMessage } from '../message.js';
import type { Outcome, Reason } from '../reasons.js';
import type { History } from './history.js';
import type { Version } from './version.js';

// Times here are milliseconds since 1970, and addresses other than an answer's are in lower case.

/** Who may change the event. */
export interface Authority {
  readonly organizer: string | null;
  /** The first sender other than the organizer, and those it named. A calendar file is the empty address. */
  readonly senders: readonly string[];
  /** Those who count as the organizer: named by the organizer, or trusted by the owner. */
  readonly proxies: readonly string[];
  /** The proxies whom the owner did not approve. They count only while the organizer names them, or they are trusted. */
  readonly provisional?: readonly string[] | undefined;
  /** The owner organizes it from this calendar, so no mail changes it. */
  readonly local: boolean;
}

/** What an entry or an answer is about: the series, one occurrence, or a range of them. */
export type Identity = Pick<Entry, 'recurrenceId' | 'thisAndFuture'>;

/** One sender's latest entry for the series, an occurrence or a range. */
export interface Revision extends Version {
  readonly action: 'set' | 'cancel';
  readonly from: string;
  readonly authenticated: boolean;
  readonly entry: Entry;
  /** A master from Exchange or Outlook, where a new pattern ends the exceptions (MS-OXOCAL §3.1.4.7.3.5). */
  readonly resetsExceptions?: true | undefined;
  /** The times of that sender's earlier entries for it. */
  readonly history: History;
}

/** An attendee's status for the series, an occurrence or a range. */
export interface Answer extends Version, Identity {
  /** An `implied` one follows the owner's answer to the series. */
  readonly source: 'reply' | 'owner' | 'implied';
  readonly authenticated: boolean;
  readonly address: string;
  readonly name: string | null;
  readonly partstat: string;
  readonly delegatedTo: readonly string[];
  readonly comment: string | null;
  readonly percentComplete: number | null;
  readonly completed: Time | null;
  /** The times that the owner answered for, since some senders change them without raising SEQUENCE. */
  readonly times: Entry | null;
  /** The SEQUENCE that a reply named, where no such version was stored. */
  readonly claimed: number | null;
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
  readonly method: CalendarMethod;
  readonly messageId: string | null;
  readonly from: string | null;
  /** Empty for a received mail. */
  readonly to: readonly string[];
  /** When it was processed or queued. */
  readonly at: Date;
  /** Null for an outgoing mail, like `code`. */
  readonly outcome: Outcome | null;
  /** The code of the outcome's reason. */
  readonly code: Reason['code'] | null;
}

export interface StateParts {
  readonly authority: Authority | null;
  readonly revisions: readonly Revision[];
  readonly answers: readonly Answer[];
  readonly resets: readonly Reset[];
  /** Attendees whose invitation bounced. */
  readonly undelivered: readonly string[];
  readonly held: readonly HeldMessage[];
  /** The ids of messages that were answered, approved or dismissed, and of removed entries, so that a copy does nothing. */
  readonly handled: readonly string[];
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
  handled: [],
  mails: [],
  lastStamp: 0,
  statedExceptions: false,
};

export const MOST_MAILS = 200;

/** The first mail stays, since later ones are threaded under it. */
export function latestMails(mails: readonly MailRecord[]): readonly MailRecord[] {
  return mails.length > MOST_MAILS ? mails.toSpliced(1, mails.length - MOST_MAILS) : mails;
}
