import type { CalendarDate } from './calendar-date.js';
import { DAY, SECOND } from './civil.js';
import type { Duration } from './duration.js';
import type { FloatingTime } from './floating-time.js';
import { utc } from './zone.js';
import type { ZonedTime } from './zoned-time.js';

/** A date, a floating time or a zoned time; `kind` tells which. */
export type Time = CalendarDate | FloatingTime | ZonedTime;

/** Days between two dates, and exact seconds otherwise. A time without a zone is read in the other's zone. */
export function durationBetween(start: Time, end: Time): Duration {
  if (start.kind === 'date' && end.kind === 'date') {
    return { days: (end.localMilliseconds - start.localMilliseconds) / DAY, seconds: 0 };
  }
  const zone = start.kind === 'zoned' ? start.zone : end.kind === 'zoned' ? end.zone : utc;
  return { days: 0, seconds: (end.instantIn(zone) - start.instantIn(zone)) / SECOND };
}
