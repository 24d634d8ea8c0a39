import { type EventTimes, USES } from '../../availability/index.js';
import { busyType } from '../../calendar/index.js';
import type { Entry } from '../../ical/index.js';
import { type EventState, eventOf, type Owner, ownTimesOf } from '../../itip/index.js';

const BY_BUSY_TYPE = { FREE: 0, 'BUSY-TENTATIVE': USES.tentative, BUSY: USES.busy };

/** An event's times, and how each entry takes the owner's. */
export function timesOf(state: EventState, owner: Owner): EventTimes {
  const { series, recurrence, dates } = ownTimesOf(state, owner);
  const usesOf = (entry: Entry) =>
    USES.listed | BY_BUSY_TYPE[busyTypeFor(entry, owner)] | (isBooked(entry, state, owner) ? USES.booked : 0);
  return { series, recurrence, dates, usesOf };
}

export function busyTypeFor(entry: Entry, owner: Owner): ReturnType<typeof busyType> {
  return busyType(entry, (address) => owner.is(address));
}

/** Whether the owner has accepted an entry, tentatively too, or it is their own. */
function isBooked(entry: Entry, state: EventState, owner: Owner): boolean {
  const listed = owner.attendeeIn(entry);
  const isNamed = entry.organizer === null ? entry.attendees.length === 0 : owner.is(entry.organizer.address);
  // What the owner sends for a host is their own too.
  const isOwn = isNamed || (state.parts.authority?.local && owner.sendsFor(entry.organizer));
  const isAccepted = listed?.partstat === 'ACCEPTED' || listed?.partstat === 'TENTATIVE';
  if (entry.type !== 'VEVENT' || !(isAccepted || (isOwn && !entry.transparent))) return false;
  // Anyone can mail an event without an organizer, or with the owner as one. That does not make it the owner's.
  const { role, verified } = eventOf(state, owner);
  if (role === 'attendee') return listed !== undefined;
  return verified || state.parts.revisions.every(({ from }) => from === '' || owner.is(from));
}
