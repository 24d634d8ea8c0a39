import type { Occurrence, Series } from '../calendar/index.js';
import type { Entry } from '../ical/index.js';
import { LimitError } from '../limits.js';
import { DAY, type Zone } from '../time/index.js';
import type { Commit } from './commit.js';
import type { Settings } from './options.js';
import type { Interval, Timetable } from './timetable.js';

const MOST_REPORTED = 10;
const MOST_COMPARED = 100;
const HORIZON_DAYS = 365;

/** An occurrence that another overlaps. */
export interface Clash {
  readonly occurrence: Occurrence;
  readonly other: Occurrence;
}

/** Whether an entry of another event is in the way. */
type Counts = (entry: Entry) => boolean;

interface Slot extends Interval {
  readonly occurrence: Occurrence;
}

/** Occurrences of other events that take the owner's time where this one now does, and before did not. */
export async function newClashes(before: Series, series: Series, since: Date, calendar: Commit): Promise<Occurrence[]> {
  const { settings } = calendar;
  const { takesTime } = settings;
  const isNew = ({ recurrenceId, start, end, entry }: Occurrence) => {
    const old = before.entries.length > 0 ? before.occurrence(recurrenceId ?? start) : null;
    return takesTime(entry) && !(old?.start.equals(start) && old.end.equals(end));
  };
  if (!series.entries.some(takesTime)) return [];
  const own = comingOccurrences(series, since, { days: HORIZON_DAYS, most: MOST_COMPARED }, settings).filter(isNew);
  const others: Occurrence[] = [];
  for await (const { other } of clashesOf(own, takesTime, calendar)) {
    const isListed = others.some((listed) => isSameOccurrence(listed, other));
    if (!isListed && others.push(other) === MOST_REPORTED) break;
  }
  return others.sort(byStart(settings.zone));
}

function isSameOccurrence(one: Occurrence, other: Occurrence): boolean {
  return one.entry === other.entry && one.start.equals(other.start);
}

/** The occurrences within so many days of the next one, or if all are past, of the first; then any later overrides. */
export function comingOccurrences(
  series: Series,
  since: Date,
  bounds: { days: number; most: number },
  { zone, limits }: Settings,
): Occurrence[] {
  const near: Occurrence[] = [];
  for (const from of [since, undefined]) {
    let end = Infinity;
    for (const occurrence of untilSpent(series.occurrences({ from, zone, limits }))) {
      const start = occurrence.start.instantIn(zone);
      end = Math.min(end, start + bounds.days * DAY);
      if (start > end || near.push(occurrence) === bounds.most) break;
    }
    if (near.length > 0) break;
  }
  const last = near.at(-1);
  if (last === undefined || series.overrides.length === 0) return near;
  const overridden = series.overrides.flatMap(
    ({ recurrenceId }) => (recurrenceId && series.occurrence(recurrenceId)) ?? [],
  );
  const later = overridden.filter((occurrence) => byStart(zone)(occurrence, last) > 0);
  return [...near, ...later.sort(byStart(zone))];
}

export function byStart(zone: Zone): (one: Occurrence, other: Occurrence) => number {
  return (one, other) => one.start.instantIn(zone) - other.start.instantIn(zone);
}

/** Each of the occurrences, which are in order and of one event, with the first of every other event that overlaps it. */
export function clashesOf(occurrences: readonly Occurrence[], counts: Counts, calendar: Commit): AsyncIterable<Clash> {
  const { settings, timetable } = calendar;
  const slots = occurrences.map((occurrence) => ({
    occurrence,
    from: occurrence.start.instantIn(settings.zone),
    to: occurrence.end.instantIn(settings.zone),
  }));
  return timetable && slots.every((slot) => timetable.serves(slot))
    ? clashesInTimetable(slots, counts, timetable, settings)
    : clashesInStore(slots, counts, calendar);
}

async function* clashesInStore(slots: readonly Slot[], counts: Counts, calendar: Commit): AsyncGenerator<Clash> {
  const [first] = slots;
  if (first === undefined) return;
  const end = new Date(slots.reduce((latest, { to }) => Math.max(latest, to), first.from + 1));
  for await (const series of calendar.overlapping(new Date(first.from), end)) {
    if (series.uid === first.occurrence.uid || !series.entries.some(counts)) continue;
    for (const clash of overlaps(slots, series, end, counts, calendar.settings)) yield clash;
  }
}

async function* clashesInTimetable(
  slots: readonly Slot[],
  counts: Counts,
  timetable: Timetable,
  settings: Settings,
): AsyncGenerator<Clash> {
  for (const slot of slots) {
    const { occurrence } = slot;
    const met = new Set([occurrence.uid]);
    for await (const { series, occurrence: other } of timetable.during(slot)) {
      if (met.has(series.uid) || (other && !counts(other.entry))) continue;
      met.add(series.uid);
      if (other) yield { occurrence, other };
      else yield* overlaps([slot], series, new Date(slot.to + 1), counts, settings);
    }
  }
}

/** The series is asked for its next occurrence only when the slots have passed the last, so a dense rule costs no more. */
function* overlaps(
  slots: readonly Slot[],
  series: Series,
  to: Date,
  counts: Counts,
  settings: Settings,
): Generator<Clash> {
  const { zone, searchLimits: limits } = settings;
  const nextFrom = (from: number) => {
    for (const other of untilSpent(series.occurrences({ from: new Date(from), to, zone, limits }))) {
      if (counts(other.entry) && other.end.instantIn(zone) > from) return other;
    }
    return undefined;
  };
  let other: Occurrence | undefined;
  for (const slot of slots) {
    if (other === undefined || other.end.instantIn(zone) <= slot.from) other = nextFrom(slot.from);
    if (other === undefined) return;
    if (other.start.instantIn(zone) < slot.to) yield { occurrence: slot.occurrence, other };
  }
}

/** One series that runs out of work must not stop the mail about another. */
function* untilSpent(occurrences: Iterable<Occurrence>): Generator<Occurrence> {
  try {
    yield* occurrences;
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
  }
}
