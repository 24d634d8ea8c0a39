import {
  DAY,
  daysFromCivil,
  FloatingTime,
  type Transition,
  yearOf,
  type Zone,
  zoneFromTransitions,
} from '../../time/index.js';
import type { Component } from '../component.js';
import { readLocal, readOffset } from '../time-values.js';
import { type Onsets, onsetsByRule, readOnsetRule } from './onsets.js';

/** No real zone comes near this, and it bounds the work for one year. */
const MOST_SOURCES_A_YEAR = 12;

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
    const rule = readOnsetRule(value);
    if (rule === null) return null;
    sources.push(onsetsByRule(rule, start, offsetBefore, change));
  }
  return sources;
}
