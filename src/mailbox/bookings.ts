import type { Entry } from '../ical/index.js';
import { type EventState, eventOf, type Owner } from '../itip/index.js';

/** Whether an entry says that the owner has accepted it, tentatively too, or that it is their own. */
export function looksBooked(entry: Entry, owner: Owner): boolean {
  const partstat = owner.attendeeIn(entry)?.partstat;
  const isOwn = entry.organizer === null ? entry.attendees.length === 0 : owner.is(entry.organizer.address);
  return (
    entry.type === 'VEVENT' && (partstat === 'ACCEPTED' || partstat === 'TENTATIVE' || (isOwn && !entry.transparent))
  );
}

/** Anyone can mail an event without an organizer, or with the owner as one. That does not make it the owner's. */
export function isBooked(entry: Entry, state: EventState, owner: Owner): boolean {
  if (!looksBooked(entry, owner)) return false;
  const { role, verified } = eventOf(state, owner);
  if (role === 'attendee') return owner.attendeeIn(entry) !== undefined;
  return verified || state.parts.revisions.every(({ from }) => from === '' || owner.is(from));
}
