// What a mailbox asks of a store: an event's main record, only some of its sections, and the digests of its times.
// The built-in stores keep these apart. Any other is served by `PlainEventTable`.
import type { Span } from './span-tree.js';
import type { EventRecord, MailboxReader } from './store.js';

/** A share of an event's state, named `kind/name`. */
export interface Section {
  readonly name: string;
  readonly json: string;
  /** Set if it is a held mail. */
  readonly held?: { readonly sender: string; readonly receivedAt: number; readonly expiresAt: number } | undefined;
}

/** Some sections of one kind, or without names all of them. */
export interface SectionQuery {
  readonly kind: string;
  readonly names?: readonly string[] | undefined;
}

/** The digest of an event's times, or of one of its dates, with what it is searched by. */
export interface Timing {
  /** Empty for the event's own. */
  readonly name: string;
  readonly span: Span;
  /** The weekdays and hours that it can touch. See {@link meets}. */
  readonly hours: number;
  /** One bit for each way in which it takes the owner's time. */
  readonly uses: number;
  /** Empty for a record that came through `put`. */
  readonly digest: string;
}

export interface TimingQuery {
  readonly from: number;
  readonly to: number;
  readonly hours: number;
  readonly uses: number;
  readonly limit: number;
  /** Asks for `state` too. */
  readonly withStates?: boolean;
}

export interface FoundTiming {
  readonly uid: string;
  readonly digest: string;
  /** The event's main record, where the store has it at hand and as it was written. */
  readonly state?: (() => string) | undefined;
}

export interface MainRecord extends Pick<EventRecord, 'state' | 'span'> {
  /** Those that were asked for, as of the same moment. */
  readonly sections: readonly Section[];
}

export interface HeldUsage {
  readonly senderBytes: number;
  readonly mailboxBytes: number;
  readonly eventMails: number;
  readonly eventBytes: number;
}

export interface EventChange extends Omit<EventRecord, 'held'> {
  /** Whose mail a tombstone is left of. It is empty for a record that expires at `updatedAt`, with its held mail. */
  readonly tombstoneOf?: string | undefined;
  /** `replaced` deletes all that was kept beside the main record. */
  readonly was: 'absent' | 'replaced' | 'changed';
  readonly sections: readonly Section[];
  readonly removedSections: readonly string[];
  readonly timings: readonly Timing[];
  readonly removedTimings: readonly string[] | 'all';
}

export interface EventTable {
  /** The reader that this is the table of. A caller's proxy of it is not, and gets to see every record. */
  readonly reader: MailboxReader;
  /** The most bytes that a record or a section can hold, where the database has such a limit. */
  readonly longestValue?: number | undefined;
  read(uid: string, sections?: readonly SectionQuery[]): Promise<MainRecord | undefined>;
  /** Every UID, in any order, where that is quicker than reading every record. */
  uids?(): Promise<string[]>;
  timings(query: TimingQuery): Promise<FoundTiming[]>;
  /** What the mails take that were held at or after `since`. */
  heldUsage(uid: string, sender: string, since: number): Promise<HeldUsage>;
  /** Deletes the held mail that has expired, and the records that were there for nothing else. */
  removeExpired(now: number): Promise<void>;
  /**
   * Deletes the oldest tombstones of that sender, then of the mailbox, until they fit. Those with held mail stay. Gives
   * the bytes that it had to add up.
   */
  trimTombstones(sender: string, now: number, senderBytes: number, mailboxBytes: number): Promise<number>;
  write(change: EventChange): Promise<void>;
}

/** The lower 24 bits are the hours of a day in UTC, and the next seven the days of a week. */
export const HOUR_BITS = 2 ** 24 - 1;
export const WEEKDAY_BITS = 2 ** 31 - 2 ** 24;

export function meets(timing: Timing, { hours, uses }: TimingQuery): boolean {
  const shared = timing.hours & hours;
  return (timing.uses & uses) !== 0 && (shared & HOUR_BITS) !== 0 && (shared & WEEKDAY_BITS) !== 0;
}

/** A record that is known only by its span is found by every query. */
export function timingsOfSpan(span: Span | null): Timing[] {
  return span ? [{ name: '', span, hours: HOUR_BITS + WEEKDAY_BITS, uses: -1, digest: '' }] : [];
}

/** {@link EventTable.heldUsage} for a store that has to go through its held mail. */
export function usageOf(
  all: Iterable<EventRecord['held'][number] & { readonly uid: string; readonly bytes: number }>,
  [uid, sender, since]: Parameters<EventTable['heldUsage']>,
): HeldUsage {
  const usage = { senderBytes: 0, mailboxBytes: 0, eventMails: 0, eventBytes: 0 };
  for (const mail of all) {
    if (mail.receivedAt < since) continue;
    usage.mailboxBytes += mail.bytes;
    if (mail.sender === sender) usage.senderBytes += mail.bytes;
    if (mail.uid !== uid) continue;
    usage.eventMails++;
    usage.eventBytes += mail.bytes;
  }
  return usage;
}

/** What `put` does. */
export function replacementBy(record: Omit<EventRecord, 'held'>): EventChange {
  const timings = timingsOfSpan(record.span);
  return { ...record, was: 'replaced', sections: [], removedSections: [], timings, removedTimings: 'all' };
}

/** The record as the `Store` interface has it: one JSON text with all its sections in it. */
export function wholeRecord(main: EventRecord, sections: readonly Section[]): EventRecord {
  if (sections.length === 0) return main;
  const members = sections.map(
    ({ name, json }) => `${JSON.stringify(name)}:${isJson(json) ? json : JSON.stringify(json)}`,
  );
  const held = sections.flatMap(({ held }) => (held ? { sender: held.sender, receivedAt: held.receivedAt } : []));
  return { ...main, state: `${main.state.slice(0, -1)},"sections":{${members}}}`, held: [...main.held, ...held] };
}

/** A damaged section must not make the others unreadable. */
function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
