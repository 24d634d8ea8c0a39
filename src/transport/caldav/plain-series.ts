import { isCancelled, type Series } from '../../calendar/index.js';
import type { Entry } from '../../ical/index.js';
import { Recurrence } from '../../recurrence/index.js';
import { DAY, durationBetween, type Time, utc } from '../../time/index.js';

const HORIZON = 2 * 366 * DAY;
const MOST_SPELLED_OUT = 500;

/**
 * The same occurrences in the one form that every calendar program and server reads: a master with rules, dates and
 * EXDATEs, and an override for each occurrence that differs.
 */
export function plainSeries(series: Series, now: number): Entry[] {
  const { master } = series;
  if (master === null) return withStandInMaster(series.overrides.filter((entry) => !isCancelled(entry)));
  if (master.recurrence === null) return [...series.entries];

  const periods = master.recurrence.periods.map(({ start }) => start);
  const overrides = [
    ...series.overrides.filter((entry) => !entry.thisAndFuture),
    ...periods.flatMap((start) => series.instance(start) ?? []),
  ];
  let recurrence = master.recurrence.with({ dates: [...master.recurrence.dates, ...periods], periods: [] });
  const excluded = overrides.filter(isCancelled).flatMap(({ recurrenceId }) => recurrenceId ?? []);

  const ranges = series.overrides.filter((entry) => entry.thisAndFuture).sort(byRecurrenceId);
  const last = ranges.at(-1);
  if (last?.recurrenceId && isCancelled(last)) recurrence = recurrence.splitAt(last.recurrenceId)[0] ?? recurrence;
  const spelled = spellOut(ranges, series, recurrence, now);

  const exceptions = [
    ...recurrence.exceptions,
    ...[...excluded, ...spelled.excluded].map((time) => recurrence.align(time)),
  ];
  const isUntouched = ranges.length + periods.length + excluded.length === 0;
  return [
    isUntouched ? master : master.with({ recurrence: recurrence.with({ exceptions }) }),
    ...onceEach([...overrides.filter((entry) => !isCancelled(entry)), ...spelled.overrides]),
  ];
}

/** Names one occurrence, whatever the zone in which its original start is written. */
export function keyOf(recurrenceId: Time | null): number | null {
  return recurrenceId?.instantIn(utc) ?? null;
}

/**
 * Few programs know RANGE=THISANDFUTURE, and one resource cannot hold a series split in two. So each occurrence in a
 * range gets an override, up to a horizon. From there on the range is left to the programs that do know it.
 */
function spellOut(ranges: readonly Entry[], series: Series, recurrence: Recurrence, now: number) {
  const overrides: Entry[] = [];
  const excluded: Time[] = [];
  const from = keyOf(ranges[0]?.recurrenceId ?? null);
  if (from === null) return { overrides, excluded };
  for (const time of recurrence.from(new Date(from), utc)) {
    const instant = time.instantIn(utc);
    const instance = series.instance(time);
    const isPastHorizon = !recurrence.isFinite && instant > Math.max(now, from) + HORIZON;
    const isLast = isPastHorizon || overrides.length + excluded.length >= MOST_SPELLED_OUT;
    if (instance === null || isCancelled(instance)) excluded.push(time);
    else if (!isLast) overrides.push(instance);
    else if (series.overrides.some((entry) => !entry.thisAndFuture && keyOf(entry.recurrenceId) === instant)) continue;
    else overrides.push(instance.with({ thisAndFuture: true }));
    if (!isLast) continue;
    overrides.push(...ranges.filter((range) => !isCancelled(range) && (keyOf(range.recurrenceId) ?? 0) > instant));
    break;
  }
  return { overrides, excluded };
}

/** Someone invited to single occurrences has no master, and Radicale refuses a resource without one. */
function withStandInMaster(overrides: Entry[]): Entry[] {
  const [first] = overrides.sort(byRecurrenceId);
  if (!first?.recurrenceId) return [];
  const start = first.recurrenceId;
  const dates = overrides.flatMap(({ recurrenceId }) => recurrenceId ?? []);
  const end = first.start && first.end && start.plus(durationBetween(first.start, first.end));
  const master = first.with({ recurrenceId: null, start, end, recurrence: new Recurrence({ start, dates }) });
  return [master, ...overrides.map((entry) => entry.with({ thisAndFuture: false }))];
}

function onceEach(overrides: readonly Entry[]): Entry[] {
  const byKey = new Map(overrides.toReversed().map((entry) => [keyOf(entry.recurrenceId), entry]));
  return [...byKey.values()].sort(byRecurrenceId);
}

function byRecurrenceId(one: Entry, other: Entry): number {
  return (keyOf(one.recurrenceId) ?? 0) - (keyOf(other.recurrenceId) ?? 0);
}
