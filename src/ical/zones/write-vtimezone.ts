import { WEEKDAYS } from '../../recurrence/index.js';
import {
  DAY,
  daysInMonth,
  FloatingTime,
  type Transition,
  transitionsBetween,
  utc,
  type Zone,
  ZonedTime,
} from '../../time/index.js';
import { Component } from '../component.js';
import { spellOffset } from '../time-values.js';
import { startOfYear } from './onsets.js';

/** The years in which a zone is needed. */
export interface Years {
  /** The year of the earliest time. */
  readonly first: number;
  /** The year of the latest time; `null` for a series without an end. */
  readonly last: number | null;
}

/** Transitions of consecutive years that one yearly rule describes. */
interface Run {
  readonly name: 'STANDARD' | 'DAYLIGHT';
  readonly first: Transition;
  latest: Transition;
  /** The BYDAY values that fit all of them: the fourth Sunday is often the last one too. */
  days: string[];
}

/** Within this many years, "the fourth" and "the last" weekday of a month fall on different days. */
const LOOK_AHEAD = 11;
/** A series without an end gets exact rules at least this far; the rules then in force carry on. */
const OPEN_END = 2037;
const EARLIEST = 1900;
const LATEST = 2100;

/**
 * Any zone as a VTIMEZONE. Outlook reads one STANDARD and one DAYLIGHT part, each with a yearly rule of the form
 * "nth weekday of a month" (MS-OXCICAL §2.1.3.1.1.19), so only the years needed are written, and in that form.
 */
export function writeVTimezone(zone: Zone, years: Years, id: string = zone.id): Component {
  const { first, last } = boundedYears(years);
  const from = startOfYear(first) - DAY;
  const to = startOfYear(last + 1) + DAY;
  const transitions = transitionsBetween(zone, startOfYear(first - 1), startOfYear(last + LOOK_AHEAD));
  const changes = transitions.some(({ at }) => at >= from && at < to);
  const runs = changes ? groupRuns(transitions).filter((run) => run.first.at < to) : [];
  const observances = runs.map((run) => writeRun(run, to));
  if ((runs[0]?.first.at ?? to) > from) observances.unshift(writeSteadyOffset(zone.offsetAt(from)));
  return new Component('VTIMEZONE', [], observances).with('TZID', id);
}

/** The years that are written out exactly. */
export function boundedYears(years: Years): { readonly first: number; readonly last: number } {
  const first = Math.min(Math.max(years.first, EARLIEST), LATEST);
  return { first, last: Math.min(Math.max(years.last ?? Math.max(first + 10, OPEN_END), first), LATEST) };
}

function onsetOf({ at, offsetBefore }: Transition): FloatingTime {
  return FloatingTime.fromLocal(at + offsetBefore);
}

function groupRuns(transitions: readonly Transition[]): Run[] {
  const runs: Run[] = [];
  for (const [index, transition] of transitions.entries()) {
    const days = daysOf(onsetOf(transition));
    const run = runs.findLast((one) => follows(one.latest, transition) && one.days.some((day) => days.includes(day)));
    if (run === undefined) {
      runs.push({ name: nameOf(transition, transitions[index + 1]), first: transition, latest: transition, days });
    } else {
      run.latest = transition;
      run.days = run.days.filter((day) => days.includes(day));
    }
  }
  return runs;
}

function daysOf({ year, month, day, weekday }: FloatingTime): string[] {
  const isLast = day + 7 > daysInMonth(year, month);
  const ordinals = [...(isLast ? [-1] : []), ...(day <= 28 ? [Math.ceil(day / 7)] : [])];
  return ordinals.map((ordinal) => `${ordinal}${WEEKDAYS[weekday - 1]}`);
}

function follows(earlier: Transition, later: Transition): boolean {
  if (earlier.offsetBefore !== later.offsetBefore || earlier.offsetAfter !== later.offsetAfter) return false;
  const [one, next] = [onsetOf(earlier), onsetOf(later)];
  const sameClock = (next.localMilliseconds - one.localMilliseconds) % DAY === 0;
  return sameClock && next.year === one.year + 1 && next.month === one.month;
}

/** A step forward is daylight time if it is taken back within a year. */
function nameOf(transition: Transition, next: Transition | undefined): Run['name'] {
  const isTakenBack = next !== undefined && next.offsetAfter < next.offsetBefore && next.at - transition.at < 366 * DAY;
  return transition.offsetAfter > transition.offsetBefore && isTakenBack ? 'DAYLIGHT' : 'STANDARD';
}

function writeRun({ name, first, latest, days }: Run, to: number): Component {
  const onset = onsetOf(first);
  const observance = writeObservance(name, onset.toICalendar(), first.offsetBefore, first.offsetAfter);
  if (latest === first) return observance;
  const until = latest.at >= to ? '' : `;UNTIL=${ZonedTime.fromInstant(latest.at, utc).toICalendar()}`;
  return observance.with('RRULE', `FREQ=YEARLY;BYMONTH=${onset.month};BYDAY=${days[0]}${until}`);
}

function writeSteadyOffset(offset: number): Component {
  return writeObservance('STANDARD', '16010101T000000', offset, offset);
}

export function writeObservance(name: string, onset: string, offsetBefore: number, offsetAfter: number): Component {
  return new Component(name)
    .with('DTSTART', onset)
    .with('TZOFFSETFROM', spellOffset(offsetBefore))
    .with('TZOFFSETTO', spellOffset(offsetAfter));
}
