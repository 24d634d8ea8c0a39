import { sha256 } from '#runtime';
import { Series } from '../../calendar/index.js';
import type { Entry } from '../../ical/index.js';
import type { Time } from '../../time/index.js';
import type { Attendance } from '../derive/attendance.js';
import { attendanceOf } from '../derive/event.js';
import { planOf } from '../derive/plan.js';
import { hidesAttendees } from '../guest-settings.js';
import type { Owner } from '../owner.js';
import type { EventState } from '../state/state.js';
import { currentVersion } from './version.js';
import { Views } from './views.js';

interface GuestViews {
  readonly version: Series;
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
  const made = { version, views: new Views(version, hidesAttendees(version), owner), cancelled: ending !== undefined };
  viewsByAttendance.set(attendance, made);
  return made;
}

/** What a guest is invited to, of the whole event or of one occurrence. */
export function entriesFor(
  state: EventState,
  address: string,
  occurrence: Time | null,
  owner: Owner,
): readonly Entry[] {
  const view = guestViews(state, owner).views.of(address);
  if (occurrence === null) return view.entries;
  const instance = view.instance(occurrence);
  return instance && instance.status !== 'CANCELLED' ? [instance] : [];
}

/** The same text for as long as the times stay. An override counts only if its series would give it others. */
export function timesMarkOf(entries: readonly Entry[]): string {
  const series = new Series(entries.filter(({ recurrenceId }) => recurrenceId === null));
  const timesOf = (entry: Entry | null) => JSON.stringify([entry?.start, entry?.end, entry?.recurrence]);
  const differs = (entry: Entry) =>
    !entry.recurrenceId || timesOf(series.instance(entry.recurrenceId)) !== timesOf(entry);
  return sha256(entries.filter(differs).map(timesOf), 'base64url').slice(0, 11);
}
