// Where things stand for a link's guest. The links that are made here expire with the one that was followed.
import type { Attendee, Entry } from '../../ical/index.js';
import {
  type DateAnswer,
  type EventState,
  entriesFor,
  type GuestInvitation,
  invitationOf,
  isSameAddress,
  type Owner,
  timesMarkOf,
  toTime,
} from '../../itip/index.js';
import { type Mailbox, type RsvpLink, type RsvpOptions, writeLinks } from '../../mailbox/index.js';

/** Each is an event to read. */
const MOST_SUCCESSORS = 20;
const MOST_DATES = 30;

/** A series that took over later occurrences. */
export interface Continuation {
  readonly entry: Entry;
  readonly url: string;
}

export interface Standing {
  readonly invitation: GuestInvitation;
  /** The coming dates on which their answer is not the one to the series. A range has no page of its own. */
  readonly dates: readonly (DateAnswer & { readonly url: string | null })[];
  /** How many more of them there are. */
  readonly omitted: number;
  /** Those that the guest is invited to, in order. */
  readonly continuations: readonly Continuation[];
}

export function guestIn({ attendees }: Entry, { attendee }: RsvpLink): Attendee | undefined {
  return attendees.find(({ address }) => isSameAddress(address, attendee));
}

export function invitationIn(
  { state, owner }: { state: EventState; owner: Owner },
  { attendee, occurrence }: RsvpLink,
): GuestInvitation {
  return invitationOf(state, attendee, occurrence === null ? null : toTime(occurrence), owner);
}

/** What the guest can answer. */
export function liveEntries({ entries, cancelled }: GuestInvitation, link: RsvpLink): Entry[] {
  return cancelled ? [] : entries.filter((entry) => entry.status !== 'CANCELLED' && guestIn(entry, link));
}

export async function standingOf(mailbox: Mailbox, link: RsvpLink, rsvp: RsvpOptions): Promise<Standing> {
  const { state, owner } = await mailbox.stateOf(link.uid);
  const invitation = invitationIn({ state, owner }, link);
  const [first] = liveEntries(invitation, link);
  const usual = first && guestIn(first, link)?.partstat;
  const now = mailbox.clock().getTime();
  const endOf = ({ start, end, recurrenceId }: DateAnswer) => (end ?? start ?? recurrenceId).instantIn(mailbox.zone);
  const differing = invitation.dates
    .filter((date) => first && date.partstat !== usual && (date.thisAndFuture || endOf(date) >= now))
    .sort((one, other) => endOf(one) - endOf(other));
  const withUrl = async (date: DateAnswer) => {
    if (date.thisAndFuture) return { ...date, url: null };
    const times = timesMarkOf(entriesFor(state, link.attendee, date.recurrenceId, owner));
    return {
      ...date,
      url: (await writeLinks({ ...link, occurrence: date.recurrenceId.toString(), times }, rsvp)).page,
    };
  };
  const dates = await Promise.all(differing.slice(0, MOST_DATES).map(withUrl));
  const continuations = await continuationsOf(mailbox, link, invitation.successor, rsvp);
  return { invitation, dates, omitted: differing.length - dates.length, continuations };
}

async function continuationsOf(
  mailbox: Mailbox,
  link: RsvpLink,
  first: string | null,
  rsvp: RsvpOptions,
): Promise<Continuation[]> {
  const continuations: Continuation[] = [];
  const seen = new Set([link.uid]);
  for (let uid = first; uid !== null && !seen.has(uid) && seen.size <= MOST_SUCCESSORS; ) {
    seen.add(uid);
    const later: RsvpLink = { ...link, uid, occurrence: null };
    const invitation = invitationIn(await mailbox.stateOf(uid), later);
    const [entry] = liveEntries(invitation, later);
    if (entry) continuations.push({ entry, url: (await writeLinks({ ...later, times: invitation.times }, rsvp)).page });
    uid = invitation.successor;
  }
  return continuations;
}
