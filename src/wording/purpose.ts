import type { Attendee, Entry, Person } from '../ical/index.js';
import type { Time } from '../time/index.js';
import type { Answer, Purpose, Topic } from './card-phrases.js';

const ANSWERS: readonly Answer[] = ['ACCEPTED', 'DECLINED', 'TENTATIVE', 'DELEGATED', 'IN-PROCESS', 'COMPLETED'];
export const ATTENDEE_METHODS = ['REPLY', 'COUNTER', 'REFRESH'];

/** Who speaks in a message. */
export type Author = Pick<Person, 'address' | 'name'>;

/** What is known about a message besides its entries. */
export interface Circumstances {
  readonly method: string | null;
  /** By default the organizer, or the attendee who answers. */
  readonly from?: Author;
  /** The reader has had an earlier version. */
  readonly update: boolean;
  /** A CANCEL takes the reader off an event that still takes place. */
  readonly uninvites?: boolean;
  /** What else there is to say of an override. */
  readonly notesOn?: (override: Entry) => string[];
  /** The busy periods of a VFREEBUSY. */
  readonly busy?: readonly { readonly start: Time; readonly end: Time; readonly type: string }[];
}

export function purposeOf(entry: Entry, circumstances: Circumstances): Purpose {
  const { method, from, update, uninvites } = circumstances;
  if (entry.type === 'VFREEBUSY') return method === 'REQUEST' ? 'freeBusyRequest' : 'freeBusy';
  switch (method) {
    case 'REPLY':
      return answerOf(replierOf(entry, from));
    case 'COUNTER':
      return 'proposal';
    case 'DECLINECOUNTER':
      return 'proposalDeclined';
    case 'REFRESH':
      return 'refresh';
    case 'ADD':
      return 'addition';
    case 'CANCEL':
      return uninvites ? 'uninvitation' : 'cancellation';
  }
  if (entry.status === 'CANCELLED') return 'cancellation';
  if (method === 'REQUEST' && isPassedOn(entry, from)) return 'delegation';
  if (update) return 'update';
  if (method !== 'REQUEST') return 'publication';
  return entry.type === 'VTODO' ? 'assignment' : 'invitation';
}

export function topicOf(entry: Entry): Topic {
  if (entry.recurrenceId !== null) return entry.thisAndFuture ? 'following' : 'occurrence';
  if (entry.type === 'VTODO') return 'task';
  return entry.type === 'VJOURNAL' ? 'journal' : 'event';
}

/** The author, under the name that the calendar data gives them where the mail gives none. */
export function authorOf(entry: Entry, { method, from }: Circumstances): Author | null {
  if (from === undefined) {
    const person = ATTENDEE_METHODS.includes(method ?? '') ? replierOf(entry, from) : entry.organizer;
    return person && { name: person.name, address: person.email ?? person.address };
  }
  const listed = [entry.organizer, ...entry.attendees].find((person) => isSame(person, from));
  return { address: from.address, name: from.name ?? listed?.name ?? null };
}

/** The attendee who answers. A reply about a delegation lists the delegator and the delegate (RFC 5546 §3.2.2.3). */
export function replierOf({ attendees }: Entry, from: Author | undefined): Attendee | null {
  return (
    attendees.find((attendee) => isSame(attendee, from)) ??
    attendees.find(({ partstat }) => partstat !== 'NEEDS-ACTION' && partstat !== 'DELEGATED') ??
    attendees.find(({ partstat }) => partstat === 'DELEGATED') ??
    attendees[0] ??
    null
  );
}

/** An unknown PARTSTAT counts as NEEDS-ACTION (RFC 5545 §3.2.12). */
export function answerOf(attendee: Attendee | null): Answer {
  return ANSWERS.find((answer) => answer === attendee?.partstat) ?? 'NEEDS-ACTION';
}

function isPassedOn(entry: Entry, from: Author | undefined): boolean {
  if (isSame(entry.organizer, from)) return false;
  return entry.attendees.some((attendee) => attendee.partstat === 'DELEGATED' && isSame(attendee, from));
}

function isSame(person: Author | null, other: Author | undefined): boolean {
  return person !== null && person.address.toLowerCase() === other?.address.toLowerCase();
}
