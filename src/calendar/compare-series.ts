import type { Entry } from '../ical/index.js';
import { defaultLimits, LimitError } from '../limits.js';
import { alignTime } from '../recurrence/index.js';
import { DAY, type Time } from '../time/index.js';
import type { Change, Difference } from './change.js';
import { compareDetails } from './compare-entries.js';
import { endAfter, isCancelled, lengthOf, type Occurrence, startOf } from './occurrence.js';
import { keyOf } from './revisions.js';
import type { Series } from './series.js';

/** Details of single occurrences are listed until they have named this many values and people. */
const MOST_DETAILS = 10_000;
const COMPARISON_WORK = defaultLimits.work / 5;

/** One occurrence as it was and as it is; null where there is none, or a cancelled one. */
interface Pair {
  readonly recurrenceId: Time;
  readonly old: Occurrence | null;
  readonly now: Occurrence | null;
  readonly isRange: boolean;
}

/**
 * What a person would say has changed between two versions of a series. An override is compared with what that
 * occurrence was, and a change of the whole series is not repeated for each override.
 */
export function compareSeries(before: Series, after: Series): Change[] {
  const ofSeries = compareMasters(before.master, after.master);
  const changes: Change[] = ofSeries.map((difference) => ({ recurrenceId: null, ...difference }));
  const shift = shiftBetween(before.master, after.master);
  const pairs = pairOccurrences(before, after, shift);
  const singles = pairs.filter(({ isRange }) => !isRange);
  changes.push(...comings(singles).map((difference) => ({ recurrenceId: null, ...difference })));

  const said = new Set(ofSeries.map((difference) => JSON.stringify(difference)));
  let details = 0;
  for (const pair of pairs) {
    const { recurrenceId, old, now, isRange } = pair;
    const differences = old && now ? compareOccurrences(old, now, shift) : isRange ? comings([pair]) : [];
    for (const difference of differences) {
      if (said.has(JSON.stringify(difference))) continue;
      changes.push({ recurrenceId, ...(isRange && { thisAndFuture: true }), ...difference });
      details += difference.kind === 'people' ? difference.added.length + difference.removed.length : 1;
    }
    if (details >= MOST_DETAILS) break;
  }
  return changes;
}

function compareMasters(before: Entry | null, after: Entry | null): Difference[] {
  const differences: Difference[] = [];
  if (before === after) return differences;
  if (!haveSameTimes(before, after)) {
    const times = (entry: Entry | null) => ({ start: entry?.start ?? null, end: entry?.end ?? null });
    differences.push({ kind: 'time', before: times(before), after: times(after) });
  }
  if (!haveSameRules(before, after)) differences.push({ kind: 'rule', before: ruleOf(before), after: ruleOf(after) });
  return before && after ? differences.concat(compareDetails(before, after)) : differences;
}

function haveSameTimes(before: Entry | null, after: Entry | null): boolean {
  const [old, now] = [before && startOf(before), after && startOf(after)];
  if (!before || !after || !old || !now) return old === now;
  const endOf = (entry: Entry, start: Time) => endAfter(start, lengthOf(entry, start), entry);
  if (!old.equals(now) || !endOf(before, old).equals(endOf(after, now))) return false;
  if (old.kind !== 'zoned' || now.kind !== 'zoned' || old.zone === now.zone || !after.recurrence) return true;
  // The same start in a zone with other rules moves later occurrences; another name for the same rules does not.
  return [91, 182, 273].every((days) => old.plus({ days }).equals(now.plus({ days })));
}

function haveSameRules(before: Entry | null, after: Entry | null): boolean {
  if (ruleOf(before) === ruleOf(after)) return true;
  const [old, now] = [before?.recurrence, after?.recurrence];
  if (!old || !now || old.rules.length !== now.rules.length) return false;
  return old.rules.every((rule, index) => rule.equals(now.rules[index] ?? rule, now.start));
}

function ruleOf(entry: Entry | null): string | null {
  return entry?.recurrence?.rules.join('\n') || null;
}

/** Takes a time of the old series to where the move of the whole series has put it. */
type Shift = (time: Time) => Time;

function shiftBetween(before: Entry | null, after: Entry | null): Shift | null {
  const [old, now] = [before && startOf(before), after && startOf(after)];
  if (!old || !now || old.equals(now)) return null;
  const days = Math.floor(now.localMilliseconds / DAY) - Math.floor(old.localMilliseconds / DAY);
  const distance = old.kind === now.kind ? now.localMilliseconds - old.localMilliseconds : null;
  return (time) => {
    const local = alignTime(time, old).localMilliseconds;
    if (distance !== null) return now.withLocal(local + distance);
    return now.withLocal(
      now.localMilliseconds + (Math.floor(local / DAY) + days - Math.floor(now.localMilliseconds / DAY)) * DAY,
    );
  };
}

/** The original starts that a series spells out, in overrides, RDATEs and EXDATEs. */
function namedStarts({ master, overrides }: Series): Time[] {
  const { dates = [], periods = [], exceptions = [] } = master?.recurrence ?? {};
  const overridden = overrides.flatMap(({ recurrenceId }) => recurrenceId ?? []);
  return [...overridden, ...dates, ...periods.map(({ start }) => start), ...exceptions];
}

function pairOccurrences(before: Series, after: Series, shift: Shift | null): Pair[] {
  const [oldStarts, newStarts] = [namedStarts(before), namedStarts(after)];
  const work = Math.ceil(COMPARISON_WORK / Math.max(1, oldStarts.length + newStarts.length));
  const first = (after.master && startOf(after.master)) ?? (before.master && startOf(before.master));
  const aligned = (time: Time) => (first ? alignTime(time, first) : time);
  const named = new Set(newStarts.map((time) => keyOf(aligned(time))));
  const back = shift && shiftBetween(after.master, before.master);
  const starts = new Map<number, [was: Time, is: Time]>();
  for (const time of newStarts) {
    const was = back && !find(before, time, work) ? back(time) : time;
    starts.set(keyOf(aligned(time)), [was, aligned(time)]);
  }
  for (const time of oldStarts) {
    const stays =
      named.has(keyOf(aligned(time))) || (shift && !named.has(keyOf(shift(time))) && find(after, time, work));
    const is = shift && !stays ? shift(time) : aligned(time);
    starts.set(keyOf(is), [time, is]);
  }
  return [...starts]
    .sort(([one], [other]) => one - other)
    .map(([, [was, recurrenceId]]) => {
      const [old, now] = [find(before, was, work), find(after, recurrenceId, work)];
      const isRange = beginsRange(old, was) || beginsRange(now, recurrenceId);
      return { recurrenceId, old: live(old), now: live(now), isRange };
    });
}

/** An occurrence too costly to find counts as absent, on both sides alike. */
function find(series: Series, recurrenceId: Time, work: number): Occurrence | null {
  try {
    return series.layout.find(recurrenceId, work);
  } catch (error) {
    if (error instanceof LimitError) return null;
    throw error;
  }
}

function beginsRange(occurrence: Occurrence | null, original: Time): boolean {
  const { thisAndFuture, recurrenceId } = occurrence?.entry ?? {};
  return Boolean(thisAndFuture && recurrenceId && alignTime(recurrenceId, original).equals(original));
}

function live(occurrence: Occurrence | null): Occurrence | null {
  return occurrence && !isCancelled(occurrence.entry) ? occurrence : null;
}

/** The occurrences that have come and gone. */
function comings(pairs: readonly Pair[]): Difference[] {
  const added = pairs.flatMap(({ old, now }) => (now && !old ? [now.start] : []));
  const removed = pairs.flatMap(({ old, now }) => (old && !now ? [old.start] : []));
  return added.length + removed.length > 0 ? [{ kind: 'occurrences', added, removed }] : [];
}

function compareOccurrences(old: Occurrence, now: Occurrence, shift: Shift | null): Difference[] {
  const areGenerated = old.entry.recurrenceId === null && now.entry.recurrenceId === null;
  const details = areGenerated ? [] : compareDetails(old.entry, now.entry);
  const hasStayed = old.start.equals(now.start) && old.end.equals(now.end);
  const hasFollowed = shift?.(old.start).equals(now.start);
  if (hasStayed || hasFollowed || areGenerated) return details;
  return [
    { kind: 'time', before: { start: old.start, end: old.end }, after: { start: now.start, end: now.end } },
    ...details,
  ];
}
