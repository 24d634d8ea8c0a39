import { ImipError } from '../../errors.js';
import { Recurrence, type Rule, readRule } from '../../recurrence/index.js';
import {
  DAY,
  daysFromCivil,
  FloatingTime,
  type Transition,
  utc,
  yearOf,
  type Zone,
  zoneFromTransitions,
} from '../../time/index.js';
import type { Component } from '../component.js';
import { readLocal, readOffset } from '../time-values.js';

/** The changes of the clocks that one DTSTART, RDATE or RRULE brings about, by local year. */
interface Onsets {
  readonly firstYear: number;
  readonly lastYear: number;
  transitionsIn(year: number): Transition[];
}

// No real zone comes near these, and they bound the work for one year.
const MOST_SOURCES_A_YEAR = 12;
const MOST_ONSETS_A_YEAR = 2;
const RULE_LIMITS = { limits: { work: 5000 } };

/** A zone from STANDARD and DAYLIGHT parts. A year is worked out when it is asked for, and never the years before it. */
export function zoneFromObservances(id: string, observances: readonly Component[]): Zone | null {
  const read = observances.map(readObservance);
  if (!read.every((onsets) => onsets !== null)) return null;
  const sources = read.flat().sort((one, other) => one.firstYear - other.firstYear);
  const firstYear = sources[0]?.firstYear ?? 0;
  const [first] = transitionsIn(sources, firstYear);
  if (first === undefined) return null;
  return zoneFromTransitions(id, first.offsetBefore, (year) => transitionsOrCarried(sources, year), firstYear);
}

function transitionsIn(sources: readonly Onsets[], year: number): Transition[] {
  return sources
    .filter(({ firstYear, lastYear }) => firstYear <= year && year <= lastYear)
    .slice(-MOST_SOURCES_A_YEAR)
    .flatMap((source) => source.transitionsIn(year))
    .sort((one, other) => one.at - other.at);
}

/** A quiet year gets a transition that changes nothing, so that no search has to go back for the last real one. */
function transitionsOrCarried(sources: readonly Onsets[], year: number): Transition[] {
  const own = transitionsIn(sources, year);
  if (own.length > 0) return own;
  const endYears = sources
    .filter(({ firstYear }) => firstYear < year)
    .map(({ lastYear }) => Math.min(lastYear, year - 1));
  // A rule's UNTIL may lie before that year's onset.
  const candidates = [...new Set(endYears.flatMap((end) => [end, end - 1]))].sort((one, other) => other - one);
  for (const candidate of candidates.slice(0, MOST_SOURCES_A_YEAR)) {
    const offset = transitionsIn(sources, candidate).at(-1)?.offsetAfter;
    if (offset !== undefined)
      return [{ at: daysFromCivil(year, 7, 1) * DAY, offsetBefore: offset, offsetAfter: offset }];
  }
  return [];
}

function readObservance(part: Component): Onsets[] | null {
  const offsetAfter = readOffset(part.text('TZOFFSETTO'));
  if (offsetAfter === null) return null;
  const offsetBefore = readOffset(part.text('TZOFFSETFROM')) ?? offsetAfter;
  const change = (local: number): Transition => ({ at: local - offsetBefore, offsetBefore, offsetAfter });
  const onset = (text: string) => {
    const local = readLocal(text);
    return local !== null && text.endsWith('Z') ? local + offsetBefore : local;
  };
  const start = FloatingTime.fromLocal(onset(part.text('DTSTART') ?? '') ?? daysFromCivil(1601, 1, 1) * DAY);
  const dates = part.getAll('RDATE').flatMap(({ value }) => value.split(',').flatMap((text) => onset(text) ?? []));
  const sources: Onsets[] = [start.localMilliseconds, ...dates].map((local) => {
    return { firstYear: yearOf(local), lastYear: yearOf(local), transitionsIn: () => [change(local)] };
  });
  for (const { value } of part.getAll('RRULE')) {
    const rule = readOnsetRule(value, start, offsetBefore);
    if (rule === null) return null;
    const lastYear = rule.until?.year ?? Number.POSITIVE_INFINITY;
    sources.push({ firstYear: start.year, lastYear, transitionsIn: (year) => onsetsIn(year, start, rule).map(change) });
  }
  return sources;
}

function readOnsetRule(text: string, start: FloatingTime, offsetBefore: number): Rule | null {
  try {
    const rule = readRule(text, start);
    const { frequency, count, until } = rule;
    if (frequency !== 'YEARLY' && frequency !== 'MONTHLY') return null;
    // One onset comes each year, and a count would have to be walked again for every one.
    if (count !== null) return rule.with({ until: endOf(Math.min(start.year + count - 1, 9999)) });
    if (until?.kind !== 'zoned') return rule;
    // Some producers write the local time with a Z, so the later of the two readings is taken.
    return rule.with({ until: FloatingTime.fromLocal(until.epochMilliseconds + Math.max(offsetBefore, 0)) });
  } catch (error) {
    if (error instanceof ImipError) return null;
    throw error;
  }
}

function endOf(year: number): FloatingTime {
  return FloatingTime.fromLocal(daysFromCivil(year + 1, 1, 1) * DAY - 1000);
}

function onsetsIn(year: number, start: FloatingTime, rule: Rule): number[] {
  const onsets: number[] = [];
  const [from, to] = [daysFromCivil(year, 1, 1) * DAY, daysFromCivil(year + 1, 1, 1) * DAY];
  try {
    for (const time of new Recurrence({ start, rules: [rule] }, RULE_LIMITS).within(from, to, utc)) {
      if (onsets.push(time.localMilliseconds) === MOST_ONSETS_A_YEAR) break;
    }
  } catch (error) {
    // Asking a zone for its offset must not throw, and no real zone's rule runs out of work within one year.
    if (!(error instanceof ImipError)) throw error;
  }
  return onsets;
}
