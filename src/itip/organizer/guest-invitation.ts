// What the RSVP page needs of an event. A Mailbox reaches none of it, so that its bundle is without it.
import type { Entry } from '../../ical/index.js';
import { type Time, utc } from '../../time/index.js';
import { isOrganizedBy } from '../derive/attendance.js';
import { eventOf } from '../derive/event.js';
import { SUCCESSOR } from '../guest-settings.js';
import { isSameAddress, type Owner } from '../owner.js';
import type { EventState } from '../state/state.js';
import { entriesFor, guestViews, timesMarkOf } from './invitation.js';
import { withVisibleAnswers } from './visible-answers.js';

/** The owner's event as one guest may know it. */
export interface GuestInvitation {
  /** With the answers that they may see. Empty if they are not invited, or if that occurrence is gone. */
  readonly entries: readonly Entry[];
  /** The whole event is called off. The entries then tell what it was. */
  readonly cancelled: boolean;
  /** The same text for as long as the entries' times stay. */
  readonly times: string;
  /** Their answer to each occurrence or range of the series that may have one of its own. */
  readonly dates: readonly DateAnswer[];
  /** The UID of the series that goes on where this one was split. For an occurrence, only if it lies past this one's end. */
  readonly successor: string | null;
}

export interface DateAnswer extends Pick<Entry, 'start' | 'end' | 'thisAndFuture'> {
  readonly recurrenceId: Time;
  readonly partstat: string;
}

/** What a guest is invited to, of the whole event or of one occurrence. */
export function invitationOf(
  state: EventState,
  address: string,
  occurrence: Time | null,
  owner: Owner,
): GuestInvitation {
  if (!isOrganizedBy(owner, state.parts))
    return { entries: [], cancelled: false, times: '', dates: [], successor: null };
  const { version, views, cancelled } = guestViews(state, owner);
  const shown = entriesFor(state, address, occurrence, owner);
  const { master } = version;
  const leadsOn = occurrence === null || (shown.length === 0 && master !== null && endsBefore(master, occurrence));
  return {
    entries: cancelled ? views.of(address).entries : shown.map((entry) => withVisibleAnswers(entry, state, owner)),
    cancelled,
    times: timesMarkOf(shown),
    dates: occurrence === null ? dateAnswers(eventOf(state, owner).series.overrides, address) : [],
    successor: (leadsOn && master?.component.text(SUCCESSOR)) || null,
  };
}

/** Whether the series has no occurrence at that time or later, be it a cancelled one. */
export function endsBefore({ recurrence, start, end }: Entry, time: Time): boolean {
  const first = start ?? end;
  if (recurrence === null)
    return first !== null && first.instantIn(utc) < time.instantIn(first.kind === 'zoned' ? first.zone : utc);
  const whole = recurrence.with({ exceptions: [] });
  return !whole.includes(time) && whole.after(time) === null;
}

function dateAnswers(overrides: readonly Entry[], address: string): DateAnswer[] {
  return overrides.flatMap(({ recurrenceId, thisAndFuture, start, end, status, attendees }) => {
    const guest = attendees.find((one) => isSameAddress(one.address, address));
    if (!guest || recurrenceId === null || status === 'CANCELLED') return [];
    return { recurrenceId, thisAndFuture, start, end, partstat: guest.partstat };
  });
}
