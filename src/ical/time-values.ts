import type { Period } from '../recurrence/index.js';
import {
  CalendarDate,
  DAY,
  daysFromCivil,
  daysInMonth,
  FloatingTime,
  formatOffset,
  HOUR,
  MINUTE,
  parseDuration,
  SECOND,
  type Time,
  utc,
  type Zone,
  ZonedTime,
} from '../time/index.js';

/** The wall clock of `20270202`, `20270202T100000` or `20270202T100000Z`; `null` if there is no such time. */
export function readLocal(text: string): number | null {
  if (!/^\d{8}(?:T\d{6}Z?)?$/.test(text)) return null;
  const year = twoDigits(text, 0) * 100 + twoDigits(text, 2);
  const month = twoDigits(text, 4);
  const day = twoDigits(text, 6);
  if (month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month)) return null;
  const midnight = daysFromCivil(year, month, day) * DAY;
  if (text.length === 8) return midnight;
  const hour = twoDigits(text, 9);
  const minute = twoDigits(text, 11);
  const second = twoDigits(text, 13);
  return hour > 23 || minute > 59 || second > 59 ? null : midnight + hour * HOUR + minute * MINUTE + second * SECOND;
}

function twoDigits(text: string, at: number): number {
  return (text.charCodeAt(at) - 48) * 10 + text.charCodeAt(at + 1) - 48;
}

/** Without a zone, a local time floats. */
export function readTime(text: string, zone: Zone | null): Time | null {
  const local = readLocal(text);
  if (local === null) return null;
  if (text.length === 8) return CalendarDate.fromLocal(local);
  if (text.length === 16) return ZonedTime.fromLocal(local, utc);
  return zone === null ? FloatingTime.fromLocal(local) : ZonedTime.fromLocal(local, zone);
}

/** `start/end` or `start/duration`. */
export function readPeriod(text: string, zone: Zone | null): Period | null {
  const [from = '', to = ''] = text.split('/', 2);
  const start = readTime(from, zone);
  const end = start && (readTime(to, zone) ?? addDuration(start, to));
  return start && end && { start, end };
}

/** `null` for a malformed duration, and for one that leaves the years that iCalendar can spell. */
export function addDuration(start: Time, text: string): Time | null {
  const duration = parseDuration(text);
  if (duration === null) return null;
  const local = start.localMilliseconds + duration.days * DAY + duration.seconds * SECOND;
  return local >= daysFromCivil(0, 1, 1) * DAY && local < daysFromCivil(10_000, 1, 1) * DAY
    ? start.plus(duration)
    : null;
}

/** `+0100` or `-053000` in milliseconds. */
export function readOffset(text: string | null): number | null {
  if (text === null || !/^[+-](?:[01]\d|2[0-3])[0-5]\d(?:[0-5]\d)?$/.test(text)) return null;
  const size = twoDigits(text, 1) * HOUR + twoDigits(text, 3) * MINUTE + Number(text.slice(5)) * SECOND;
  return text[0] === '-' ? 0 - size : size;
}

/** `+0100` */
export function spellOffset(offset: number): string {
  return formatOffset(offset, '');
}
