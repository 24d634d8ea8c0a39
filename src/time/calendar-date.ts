import type { DateTime } from 'luxon';
import { ImipError } from '../errors.js';
import { DAY, daysFromCivil, isRealDate, SECOND } from './civil.js';
import type { Duration } from './duration.js';
import { luxonAt } from './luxon.js';
import { toZone } from './names/find-zone.js';
import { spellDate } from './spelling.js';
import type { Time } from './time.js';
import { JULIAN_DAY_OF_EPOCH, WallClock } from './wall-clock.js';
import { utc, type Zone } from './zone.js';

/** A day without a time or a zone, as an all-day event has it. */
export class CalendarDate extends WallClock<CalendarDate> {
  /** Tells the three kinds of time apart. */
  declare readonly kind: 'date';
  /** The day's midnight as milliseconds since 1970, read as if it were UTC. */
  declare readonly localMilliseconds: number;

  private constructor(localMs: number) {
    super();
    this.kind = 'date';
    this.localMilliseconds = localMs;
  }

  /** The date with these numbers; January is 1. Throws if the calendar has no such day. */
  static of(year: number, month: number, day: number): CalendarDate {
    if (!isRealDate(year, month, day)) {
      throw new ImipError('invalid-argument', `There is no day ${day} in month ${month} of ${year}.`);
    }
    return new CalendarDate(daysFromCivil(year, month, day) * DAY);
  }

  /** The day in which a wall clock, read as if it were UTC, falls. */
  static fromLocal(localMs: number): CalendarDate {
    return new CalendarDate(Math.floor(localMs / DAY) * DAY);
  }

  /** The date with that Julian day number. */
  static fromJulianDay(julianDay: number): CalendarDate {
    if (!Number.isInteger(julianDay)) {
      throw new ImipError('invalid-argument', `A Julian day number is a whole number, not ${julianDay}.`);
    }
    return new CalendarDate((julianDay - JULIAN_DAY_OF_EPOCH) * DAY);
  }

  /** The day in which another wall clock falls. */
  withLocal(localMs: number): CalendarDate {
    return CalendarDate.fromLocal(localMs);
  }

  /** The instant at which the day begins in a zone. */
  instantIn(zone: Zone | string): number {
    return toZone(zone).toInstant(this.localMilliseconds);
  }

  /** Whether the other is a date too, and the same one. */
  equals(other: Time): boolean {
    return other.kind === 'date' && other.localMilliseconds === this.localMilliseconds;
  }

  /** The date so many days later. Seconds count only as far as they make whole days. */
  plus({ days = 0, seconds = 0 }: Partial<Duration>): CalendarDate {
    return CalendarDate.fromLocal(this.localMilliseconds + (days + Math.trunc((seconds * SECOND) / DAY)) * DAY);
  }

  /** `2027-02-02` */
  toString(): string {
    return spellDate(this.localMilliseconds, '-');
  }

  /** `20270202` */
  toICalendar(): string {
    return spellDate(this.localMilliseconds, '');
  }

  /** The start of the day in a zone, by default UTC, as a Luxon `DateTime`. */
  toLuxon(zone: Zone | string = utc): DateTime {
    return luxonAt(this.instantIn(zone), toZone(zone));
  }
}
