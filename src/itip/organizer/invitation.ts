import { sha256 } from '#runtime';
import { Series } from '../../calendar/index.js';
import type { Entry } from '../../ical/index.js';
import type { Time } from '../../time/index.js';
import { type Attendance, isOrganizedBy } from '../derive/attendance.js';
import { attendanceOf } from '../derive/event.js';
import { planOf } from '../derive/plan.js';
import { hidesAttendees } from '../guest-settings.js';
import type { Owner } from '../owner.js';
import type { EventState } from '../state/state.js';
import { currentVersion } from './version.js';
import { Views } from './views.js';
import { withVisibleAnswers } from './visible-answers.js';

/** The owner's event as one guest may know it. */
export interface GuestInvitation {
  /** With the answers that they may see. Empty if they are not invited, or if that occurrence is gone. */
  readonly entries: readonly Entry[];
  /** The whole event is called off. The entries then tell what it was. */
  readonly cancelled: boolean;
  /** The same text for as long as the entries' times stay. */
  readonly times: string;
}

interface GuestViews {
  readonly views: Views;
  readonly cancelled: boolean;
}

/** Each guest's links ask for them. */
const viewsByAttendance = new WeakMap<Attendance, GuestViews>();

/** The version that guests have: the current one, or what a cancellation ended. */
export function guestViews(state: EventState, owner: Owner): GuestViews {
  const attendance = attendanceOf(state, owner);
  const known = viewsByAttendance.get(attendance);
  if (known) return known;
  const ending = planOf(state).replay.cancellation?.entry;
  const version = ending ? new Series([ending]) : currentVersion(state, owner);
  const made = { views: new Views(version, hidesAttendees(version), owner), cancelled: ending !== undefined };
  viewsByAttendance.set(attendance, made);
  return made;
}

/** What a guest is invited to, of the whole event or of one occurrence. */
export function invitationOf(
  state: EventState,
  address: string,
  occurrence: Time | null,
  owner: Owner,
): GuestInvitation {
  if (!isOrganizedBy(owner, state.parts)) return { entries: [], cancelled: false, times: '' };
  const { views, cancelled } = guestViews(state, owner);
  const view = views.of(address);
  const instance = occurrence && view.instance(occurrence);
  const shown = occurrence === null ? view.entries : instance && instance.status !== 'CANCELLED' ? [instance] : [];
  return {
    // A link needs only the times, and every guest's mail has one.
    get entries() {
      return cancelled ? view.entries : shown.map((entry) => withVisibleAnswers(entry, state, owner));
    },
    cancelled,
    times: timesMarkOf(shown),
  };
}

/** An override counts only if it has other times than its series would give it. */
function timesMarkOf(entries: readonly Entry[]): string {
  const series = new Series(entries.filter(({ recurrenceId }) => recurrenceId === null));
  const timesOf = (entry: Entry | null) => JSON.stringify([entry?.start, entry?.end, entry?.recurrence]);
  const differs = (entry: Entry) =>
    !entry.recurrenceId || timesOf(series.instance(entry.recurrenceId)) !== timesOf(entry);
  return sha256(entries.filter(differs).map(timesOf), 'base64url').slice(0, 11);
}
