import { busyType, type Occurrence, type Series } from '../calendar/index.js';
import type { Entry } from '../ical/index.js';
import { LimitError } from '../limits.js';
import { DAY, type Zone } from '../time/index.js';
import type { CalendarReader } from './calendar-reader.js';
import type { Settings } from './options.js';

const MOST_REPORTED = 10;
const MOST_COMPARED = 100;
const HORIZON_DAYS = 365;
/** The work that one other series may cost. A rule that needs more is no meeting. */
const WORK_PER_SERIES = 20_000;

/** An occurrence that another overlaps. */
export interface Clash {
  readonly occurrence: Occurrence;
  readonly other: Occurrence;
}

interface Slot {
  readonly occurrence: Occurrence;
  readonly from: number;
  readonly to: number;
}

/** Occurrences of other events that take the owner's time where this one now does, and before did not. */
export async function newClashes(
  before: Series,
  series: Series,
  since: Date,
  calendar: CalendarReader,
): Promise<Occurrence[]> {
  const { settings } = calendar;
  const takesTime = (entry: Entry) => busyType(entry, (address) => settings.owner.is(address)) !== 'FREE';
  const isNew = ({ recurrenceId, start, end, entry }: Occurrence) => {
    const old = before.entries.length > 0 ? before.occurrence(recurrenceId ?? start) : null;
    return takesTime(entry) && !(old?.start.equals(start) && old.end.equals(end));
  };
  if (!series.entries.some(takesTime)) return [];
  const own = comingOccurrences(series, since, { days: HORIZON_DAYS, most: MOST_COMPARED }, settings).filter(isNew);
  const others = new Set<Occurrence>();
  for await (const { other } of clashesOf(own, takesTime, calendar)) {
    if (others.add(other).size === MOST_REPORTED) break;
  }
  return [...others].sort(byStart(settings.zone));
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
  const overridden = series.overrides.flatMap(
    ({ recurrenceId }) => (recurrenceId && series.occurrence(recurrenceId)) ?? [],
  );
  const later = overridden.filter((occurrence) => last !== undefined && byStart(zone)(occurrence, last) > 0);
  return [...near, ...later.sort(byStart(zone))];
}

export function byStart(zone: Zone): (one: Occurrence, other: Occurrence) => number {
  return (one, other) => one.start.instantIn(zone) - other.start.instantIn(zone);
}

/** Each of the occurrences, which are in order and of one event, with the first of every other event that overlaps it. */
export async function* clashesOf(
  occurrences: readonly Occurrence[],
  counts: (entry: Entry) => boolean,
  calendar: CalendarReader,
): AsyncGenerator<Clash> {
  const { zone } = calendar.settings;
  const slots = occurrences.map((occurrence) => ({
    occurrence,
    from: occurrence.start.instantIn(zone),
    to: occurrence.end.instantIn(zone),
  }));
  const [first] = slots;
  if (first === undefined) return;
  const end = new Date(slots.reduce((latest, { to }) => Math.max(latest, to), first.from + 1));
  for await (const series of calendar.overlapping(new Date(first.from), end)) {
    if (series.uid !== first.occurrence.uid && series.entries.some(counts))
      yield* overlaps(slots, series, end, counts, calendar.settings);
  }
}

/** The series is asked for its next occurrence only when the slots have passed the last, so a dense rule costs no more. */
function* overlaps(
  slots: readonly Slot[],
  series: Series,
  to: Date,
  counts: (entry: Entry) => boolean,
  settings: Settings,
): Generator<Clash> {
  const { zone } = settings;
  const limits = { ...settings.limits, work: WORK_PER_SERIES };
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
