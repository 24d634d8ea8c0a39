import type { Change, FreeBusy } from '../calendar/index.js';
import type { CalendarMethod, Entry } from '../ical/index.js';
import type { Limits } from '../limits.js';
import type { Address } from '../mime/index.js';
import { DAY, utc } from '../time/index.js';
import type { MailAttachment } from './attachments.js';
import type { Owner } from './owner.js';

/** What one mail says about one UID, and who says it. */
export interface IncomingMessage {
  /** METHOD in upper case. Without one, it is read as PUBLISH. */
  readonly method: CalendarMethod | null;
  readonly entries: readonly Entry[];
  /** The mail's outermost From; null for a calendar file, which has no sender. */
  readonly from: Address | null;
  /** The address in the mail's Sender header. */
  readonly sender?: string | null;
  /** What DMARC or DKIM say about From. Leave it out where neither is checked. */
  readonly authentication?: 'pass' | 'fail' | 'none' | undefined;
  /** The mail names the owner as a recipient, which admits it even if the event does not list them. */
  readonly addressed?: boolean;
  /** Other addresses by which the mail reached the owner, such as a list's, in lower case. */
  readonly aliases?: readonly string[] | undefined;
  /** The addresses in the mail's Reply-To. */
  readonly replyTo?: readonly string[] | undefined;
  readonly messageId?: string | null;
  /** The mail's Date, in milliseconds since 1970. It orders what SEQUENCE and DTSTAMP do not. */
  readonly date?: number | null;
  /** @internal The calendar's PRODID, where the entries no longer know it. */
  readonly producer?: string | undefined;
}

/** A scheduling message about one UID, ready to be written as mail. */
export interface OutgoingMessage {
  readonly method: CalendarMethod;
  /** The calendar data, as RFC 5546's table for the method allows it. */
  readonly entries: readonly Entry[];
  /** The event to describe to the reader, where the method allows too little in `entries`. */
  readonly about?: Entry | undefined;
  readonly from: Address;
  readonly to: readonly string[];
  readonly changes: readonly Change[];
  /** The recipients have had an earlier version. */
  readonly update: boolean;
  readonly comment: string | null;
  readonly inReplyTo: string | null;
  readonly references: readonly string[];
  /** Written by a policy or a protocol rule, not at a person's request. */
  readonly automatic: boolean;
  /** The files that the entries name by `cid:`. */
  readonly attachments?: readonly MailAttachment[] | undefined;
  /** The recipients' own language tag and zone, where the organizer has noted them. */
  readonly language?: string | undefined;
  readonly zone?: string | undefined;
}

/** What scheduling needs to know besides the state and the message. */
export interface Context {
  readonly owner: Owner;
  readonly now: Date;
  /** Bounds other than the default ones. */
  readonly limits?: Partial<Limits>;
  /** The owner's busy time in the window that a free/busy request asks for. Without it, such a request is held. */
  readonly freeBusy?: FreeBusy | undefined;
  /** @internal How many attendees the event has, rounded up to a power of two, if the state has only some of them. */
  readonly crowd?: number | undefined;
  /** @internal A new event is held, unless it is from `knownSender`. */
  readonly holdsStrangers?: boolean;
  /** @internal A sender whom the owner was found to know. */
  readonly knownSender?: Pick<IncomingMessage, 'from' | 'authentication'> | undefined;
}

/** When the message was written, as far as can be told. One stamp for all its entries keeps them together. */
export function stampOf({ entries, date }: IncomingMessage): number {
  return entries.reduce((latest, entry) => Math.max(latest, believedStamp(entry.stamp, entry, date)), 0);
}

/** Link generators copy the start into DTSTAMP. A local time that is written as UTC is off by less than a day. */
export function believedStamp(stamp: number | null, { start }: Entry, date: number | null | undefined): number {
  if (stamp === null || !date) return stamp ?? date ?? 0;
  const copiesStart = stamp === start?.instantIn(utc) || stamp === start?.localMilliseconds;
  return stamp > date + (copiesStart ? 0 : DAY) ? date : stamp;
}
