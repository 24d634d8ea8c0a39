import { comingOccurrences, findClashes, type TimedOccurrence, USES } from '../../availability/index.js';
import type { Occurrence } from '../../calendar/index.js';
import type { Entry } from '../../ical/index.js';
import { type Context, eventOf, type IncomingMessage } from '../../itip/index.js';
import type { Timetables } from '../events/timetables.js';
import { busyTypeFor } from '../events/uses.js';
import type { Decided } from './decide.js';

const MOST_REPORTED = 10;
export const COMPARED = { days: 365, most: 100 };

/** Occurrences of other events that take the owner's time where this one now does, and before did not. */
export async function clashesAfter(
  { open, decision }: Decided,
  { date }: IncomingMessage,
  timetables: Timetables,
  { now, owner }: Context,
): Promise<Occurrence[]> {
  const { state, outcome, reason } = decision;
  if (outcome !== 'created' && reason.code !== 'rescheduled' && reason.code !== 'occurrences-changed') return [];
  const [before, after] = [eventOf(open.slice.state, owner).series, eventOf(state, owner).series];
  const busy = new Set<Entry>(after.entries.filter((entry) => busyTypeFor(entry, owner) !== 'FREE'));
  if (busy.size === 0) return [];
  const isNew = ({ occurrence: { recurrenceId, start, end, entry } }: { occurrence: Occurrence }) => {
    const old = before.entries.length > 0 ? before.occurrence(recurrenceId ?? start) : null;
    return busy.has(entry) && !(old?.start.equals(start) && old.end.equals(end));
  };
  // They are reckoned from when the mail was written, so that old mail gives the result that it gave then.
  const since = date && date < now.getTime() ? new Date(date) : now;
  const { zone, searchLimits: limits, budget } = timetables;
  const slots = budget.run(() => comingOccurrences(after, since, COMPARED, { zone, limits }).filter(isNew));
  return clashesWith(slots, state.uid, timetables);
}

/** Up to ten occurrences of other events that take the owner's time in these slots, by start. */
export async function clashesWith(
  slots: ReturnType<typeof comingOccurrences>,
  uid: string,
  timetables: Timetables,
): Promise<Occurrence[]> {
  const { zone } = timetables;
  const others: TimedOccurrence[] = [];
  await findClashes(slots, { uid, uses: USES.tentative | USES.busy, withStates: true }, timetables, (_, other) => {
    if (!others.some((one) => one.uid === other.uid && one.start.equals(other.start))) others.push(other);
    return others.length < MOST_REPORTED ? 'more' : 'enough';
  });
  return timetables.report(others.sort((one, other) => one.start.instantIn(zone) - other.start.instantIn(zone)));
}
