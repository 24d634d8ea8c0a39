import type { Notices } from '../../notices.js';
import { HOUR, MINUTE, SECOND, utc, ZonedTime } from '../../time/index.js';
import { type Property, parameterOf, withParameters } from '../property.js';
import { quote } from '../reading.js';
import { readLocal } from '../time-values.js';

const WELL_FORMED = /^\d{8}(?:T(?:[01]\d|2[0-3])[0-5]\d[0-5]\dZ?)?$/;
const LONGEST_PERIOD = 100;
const LOOSE =
  /^(\d{4})-?(\d\d)-?(\d\d)(?:[T ]?(\d\d):?(\d\d)(?::?(\d\d)(?:\.\d+)?)?|T)? ?(Z{1,2}|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$/;

/** Repairs a time, or a list of times or periods, and makes VALUE and TZID agree with it. */
export function repairTimes(property: Property, notices: Notices, line: number): Property {
  const respelled = WELL_FORMED.test(property.value) ? property : respell(property, notices, line);
  return matchZone(matchType(respelled, notices, line), notices, line);
}

function respell(property: Property, notices: Notices, line: number): Property {
  // `DTSTART:TZID=Europe/Berlin:2027…`, with a colon for the semicolon.
  const [, name, parameter, times = property.value] = /^(TZID|VALUE)=(.{1,200}):(\d{8}.*)$/i.exec(property.value) ?? [];
  const value = times
    .toUpperCase()
    .split(/\\?[,;]/)
    .filter((item) => item.trim() !== '')
    .map((item) => (item.length > LONGEST_PERIOD ? item : item.split('/').map(respellTime).join('/')))
    .join(',');
  if (value === property.value) return property;
  notices.add('malformed-time', `${property.name} ${quote(property.value)} was read as ${quote(value)}.`, line);
  return { ...(name ? withParameters(property, { [name.toLowerCase()]: parameter }) : property), value };
}

/** ISO 8601's other spellings: separators, no seconds, fractions, an offset, 24:00 and leap seconds. */
function respellTime(written: string): string {
  const text = written.trim();
  const match = WELL_FORMED.test(text) ? null : LOOSE.exec(text);
  if (match === null) return text;
  const [, year, month, day, hour, minute, second = '0', zone] = match;
  const date = `${year}${month}${day}`;
  if (hour === undefined) return date;
  const midnight = readLocal(date);
  const clock = Number(hour) * HOUR + Number(minute) * MINUTE + Math.min(Number(second), 59) * SECOND;
  if (midnight === null || clock > 24 * HOUR || Number(minute) > 59 || Number(second) > 60) return text;
  const inUtc = ZonedTime.fromInstant(midnight + clock - offsetOf(zone), utc).toICalendar();
  return zone === undefined ? inUtc.slice(0, -1) : inUtc;
}

function offsetOf(zone = ''): number {
  const [, sign, hours = 0, minutes = 0] = /^([+-])(\d\d):?(\d\d)?$/.exec(zone) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * MINUTE);
}

function matchType(property: Property, notices: Notices, line: number): Property {
  const { name, value } = property;
  const declared = parameterOf(property, 'value');
  if (value.length === 8 || value[8] === ',') {
    if (declared === 'DATE' || !/^\d{8}/.test(value)) return property;
    notices.add('date-without-type', `${name} is a date without VALUE=DATE.`, line);
    return withParameters(property, { value: 'DATE' });
  }
  if (name === 'RDATE' && declared !== 'PERIOD' && value.includes('/')) {
    notices.add('wrong-value-type', 'RDATE holds periods without VALUE=PERIOD.', line);
    return withParameters(property, { value: 'PERIOD' });
  }
  if (declared !== 'DATE' || value[8] !== 'T') return property;
  const dates = value.replace(/T000000Z?/g, '');
  const isDate = !dates.includes('T');
  notices.add(
    'wrong-value-type',
    `${name} has VALUE=DATE and a time; it was read as a ${isDate ? 'date' : 'time'}.`,
    line,
  );
  return isDate ? { ...property, value: dates } : withParameters(property, { value: null });
}

function matchZone(property: Property, notices: Notices, line: number): Property {
  if (property.parameters.tzid === undefined) return property;
  const { name, value } = property;
  if (/T\d{6}(?!Z)/.test(value)) return property;
  if (value.endsWith('Z')) notices.add('zone-on-utc', `${name} has a TZID but ends in Z; it was read as UTC.`, line);
  return withParameters(property, { tzid: null });
}
