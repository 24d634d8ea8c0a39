import type { Entry } from '../../ical/index.js';
import { attendanceOf } from '../derive/event.js';
import { hidesAttendees } from '../guest-settings.js';
import type { Owner } from '../owner.js';
import type { EventState } from '../state/state.js';

/** A guest's entry with its answers. Where the list is hidden, naming another guest as delegate must not show theirs. */
export function withVisibleAnswers(entry: Entry, state: EventState, owner: Owner): Entry {
  const answered = attendanceOf(state, owner).applyTo(entry);
  const { length } = entry.attendees;
  const showsMore = answered.attendees.length > length && hidesAttendees({ entries: [entry] });
  return showsMore ? answered.with({ attendees: answered.attendees.slice(0, length) }) : answered;
}
