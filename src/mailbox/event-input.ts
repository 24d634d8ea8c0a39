import { demand, ImipError } from '../errors.js';
import { Entry, quote, type ReadOptions } from '../ical/index.js';
import { readMail } from '../imip/index.js';
import { checkAddress, type EventFields, type Owner, withFields } from '../itip/index.js';
import type { Notice } from '../notices.js';
import { toLanguageTag } from '../wording/index.js';
import type { Settings } from './options.js';

/** A whole event as a plain object. */
export interface NewEvent extends EventFields {
  /** By default a random one. */
  readonly uid?: string | undefined;
  /** `VTODO` makes it a task. */
  readonly type?: 'VEVENT' | 'VTODO' | undefined;
  /** The owner by default. Anyone else is a host for whom the owner sends, with SENT-BY and Reply-To. */
  readonly organizer?: string | { readonly address: string; readonly name?: string | null | undefined } | undefined;
}

/** One event: a plain object, iCalendar text or bytes, or entries that were read before. */
export type EventInput = NewEvent | Entry | readonly Entry[] | string | Uint8Array;

export function entriesOfEvent(event: EventInput, settings: Settings): readonly Entry[] {
  const entries = toEntries(event, settings);
  const uids = [...new Set(entries.map(({ uid }) => uid))];
  if (uids.length === 1) return entries;
  const [one, other] = uids.map((uid) => quote(uid ?? ''));
  throw new ImipError(
    'invalid-data',
    other ? `An invitation is about one event, and this has ${one} and ${other}.` : 'There is no event in it.',
  );
}

/** The entries of a calendar that the owner hands in. Unlike mail, one that cannot be read is an error. */
export function entriesOfCalendar(
  input: string | Uint8Array,
  settings: ReadOptions,
): { entries: Entry[]; notices: Notice[] } {
  const { invitations, notices, fault } = readMail(input, settings);
  if (fault) throw new ImipError(fault.code === 'limit-exceeded' ? fault.code : 'invalid-data', fault.message);
  if (invitations.length === 0) throw new ImipError('invalid-data', 'There is no calendar data in it.');
  const cancelled = (entry: Entry) => entry.with({ status: 'CANCELLED' });
  const entries = invitations.flatMap(({ method, components }) =>
    method === 'CANCEL' ? components.map(cancelled) : components,
  );
  return { entries, notices };
}

function toEntries(event: EventInput, settings: Settings): readonly Entry[] {
  if (typeof event === 'string' || event instanceof Uint8Array) {
    const { entries, notices } = entriesOfCalendar(event, settings);
    // The owner can say what they meant, so no guess is mailed in their name.
    const early = notices.find(({ code }) => code === 'end-before-start');
    if (early) throw new ImipError('invalid-data', 'The event ends before it starts. Correct its start or its end.');
    return entries;
  }
  if (event instanceof Entry) return [event];
  if (Array.isArray(event) && event.every((entry) => entry instanceof Entry)) return event;
  if (typeof event !== 'object' || event === null || Array.isArray(event)) {
    throw new ImipError(
      'invalid-argument',
      'Give the event as an object such as { summary, start, attendees }, or as iCalendar.',
    );
  }
  const { uid, type, organizer, ...fields } = event as NewEvent;
  // Readers trim a value and drop control characters, and their replies would then name another UID.
  demand(!/^\s|\s$|\p{Cc}/u.test(uid ?? ''), 'A UID has no blank at its ends, and no control character.');
  checkLanguages(fields);
  return [withFields(sentBy(settings.owner, Entry.create({ uid, type, organizer })), fields, settings.zone)];
}

/** A wrong one would else show only in the next mail to that attendee. */
export function checkLanguages(fields: EventFields): void {
  const attendees = Array.isArray(fields?.attendees) ? fields.attendees : [];
  for (const attendee of attendees) toLanguageTag(attendee?.language ?? 'en');
}

function sentBy(owner: Owner, entry: Entry): Entry {
  const { organizer } = entry;
  if (organizer === null || owner.sendsFor(organizer)) return entry;
  checkAddress(organizer.address);
  return entry.with({ organizer: { ...organizer, sentBy: owner.address } });
}
