import { ImipError } from '../errors.js';
import { type Entry, type Parameters, type Property, parameterOf } from '../ical/index.js';
import type { OpenUnion } from '../open-union.js';
import {
  type Duration,
  durationBetween,
  findZone,
  formatDuration,
  parseDuration,
  readTime,
  type Time,
  toDuration,
  utc,
  type Zone,
  ZonedTime,
} from '../time/index.js';
import type { Interval } from './intervals.js';
import { instantOf } from './window.js';

/** FBTYPE. Any other name counts as `BUSY` (RFC 5545 §3.2.9). */
export type FreeBusyType = OpenUnion<'FREE' | 'BUSY' | 'BUSY-TENTATIVE' | 'BUSY-UNAVAILABLE'>;

/** One period of a FREEBUSY line. */
export interface FreeBusyPeriod {
  /** In UTC. */
  readonly start: ZonedTime;
  /** In UTC, and not part of the period. */
  readonly end: ZonedTime;
  /** In upper case. */
  readonly type: FreeBusyType;
  /** The line's other parameters, by lower-case name. */
  readonly parameters: Parameters;
}

/** A period as a caller gives it: with an end or a duration, and `BUSY` unless it says otherwise. */
export type FreeBusyPeriodInput = {
  readonly start: Date | Time;
  readonly type?: FreeBusyType;
  readonly parameters?: Parameters;
} & ({ readonly end: Date | Time } | { readonly duration: Duration | string });

export function toPeriod(input: FreeBusyPeriodInput): FreeBusyPeriod {
  const { type = 'BUSY', parameters = {} } = input;
  const start = input.start instanceof Date ? inUtc(instantOf(input.start, 'start')) : input.start;
  const end = 'end' in input ? input.end : start.plus(toDuration(input.duration));
  const [from, to] = [start.instantIn(utc), end instanceof Date ? instantOf(end, 'end') : end.instantIn(utc)];
  if (to < from) throw new ImipError('invalid-argument', `A period ends (${inUtc(to)}) before it starts (${start}).`);
  return { start: inUtc(from), end: inUtc(to), type: type.toUpperCase(), parameters };
}

export function inUtc(instant: number): ZonedTime {
  return ZonedTime.fromInstant(instant, utc);
}

/** The last instant that iCalendar can spell. */
const END_OF_TIME = Date.UTC(10_000, 0, 1) - 1;

/** The periods of one FREEBUSY line, with null for each that cannot be read. */
export function readPeriods(line: Property, entry: Entry): (FreeBusyPeriod | null)[] {
  const zone = zoneOf(line, entry);
  const { fbtype, value: _valueType, tzid: _zoneName, ...parameters } = line.parameters;
  const type = String(fbtype ?? 'BUSY').toUpperCase();
  return line.value.split(',').map((text) => {
    const [from = '', to = ''] = text.split('/');
    const start = readTime(from, zone)?.instantIn(zone);
    const length = parseDuration(to);
    if (start === undefined) return null;
    const end = length ? start + (length.days * 86_400 + length.seconds) * 1000 : readTime(to, zone)?.instantIn(zone);
    if (end === undefined || end < start || end > END_OF_TIME) return null;
    return { start: inUtc(start), end: inUtc(end), type, parameters };
  });
}

/** RFC 5545 §3.8.2.6 allows only UTC, yet a TZID that is there means what it says. */
function zoneOf(line: Property, entry: Entry): Zone {
  const tzid = parameterOf(line, 'tzid');
  return (tzid && (entry.zones.get(tzid) ?? findZone(tzid))) || utc;
}

export function spellPeriod({ start, end }: FreeBusyPeriod, form: 'end' | 'duration'): string {
  return `${start.toICalendar()}/${form === 'end' ? end.toICalendar() : formatDuration(durationBetween(start, end))}`;
}

export function intervalOf({ start, end }: FreeBusyPeriod): Interval {
  return [start.epochMilliseconds, end.epochMilliseconds];
}
