import { ImipError } from '../errors.js';
import {
  civilFromDays,
  DAY,
  daysFromCivil,
  daysInMonth,
  HOUR,
  MINUTE,
  modulo,
  SECOND,
  weekdayFromDays,
  weekdayOnOrAfter,
} from './civil.js';

/** The Julian day number of 1 January 1970. */
export const JULIAN_DAY_OF_EPOCH = 2_440_588;

/** What a date, a floating time and a zoned time share: a reading of the calendar and the clock. */
export abstract class WallClock<Self> {
  /** The date and time of day as milliseconds since 1970, read as if they were UTC. */
  abstract readonly localMilliseconds: number;

  /** A time of the same kind, and in the same zone, at another reading of the clock. */
  abstract withLocal(localMs: number): Self;

  /** `2027-02-02` for a date, `2027-02-02T10:00:00` for a floating time, RFC 3339 for a zoned one. */
  abstract toString(): string;

  /** The year of the Gregorian calendar. */
  get year(): number {
    return civilFromDays(daysOf(this)).year;
  }

  /** From 1 for January. */
  get month(): number {
    return civilFromDays(daysOf(this)).month;
  }

  /** The day of the month, from 1. */
  get day(): number {
    return civilFromDays(daysOf(this)).day;
  }

  /** From 0 to 23; 0 for a date. */
  get hour(): number {
    return Math.floor(modulo(this.localMilliseconds, DAY) / HOUR);
  }

  /** From 0 to 59. */
  get minute(): number {
    return Math.floor(modulo(this.localMilliseconds, HOUR) / MINUTE);
  }

  /** From 0 to 59. */
  get second(): number {
    return Math.floor(modulo(this.localMilliseconds, MINUTE) / SECOND);
  }

  /** From 1 for Monday to 7 for Sunday. */
  get weekday(): number {
    return weekdayFromDays(daysOf(this));
  }

  /** 1 for days 1 to 7 of the month, 2 for days 8 to 14, and so on: the 2 of "the second Tuesday". */
  get weekOfMonth(): number {
    return Math.ceil(this.day / 7);
  }

  /** The Julian day number of the date: 2451545 for 1 January 2000. */
  get julianDay(): number {
    return daysOf(this) + JULIAN_DAY_OF_EPOCH;
  }

  /**
   * The same time of day on this month's `nth` such weekday (1 for Monday). A negative `nth` counts from the end,
   * so -1 is the last. Gives null if the month has too few.
   */
  nthWeekdayOfMonth(nth: number, weekday: number): Self | null {
    if (!Number.isInteger(nth) || nth === 0 || !Number.isInteger(weekday) || weekday < 1 || weekday > 7) {
      const expected = 'Give a whole number other than 0, and a weekday from 1 for Monday to 7';
      throw new ImipError('invalid-argument', `${expected}, not ${nth} and ${weekday}.`);
    }
    const first = daysFromCivil(this.year, this.month, 1);
    const end = first + daysInMonth(this.year, this.month);
    const days = weekdayOnOrAfter(nth > 0 ? first + (nth - 1) * 7 : end + nth * 7, weekday);
    return days >= first && days < end ? this.withLocal(days * DAY + modulo(this.localMilliseconds, DAY)) : null;
  }

  /** The same text as `toString()`. */
  toJSON(): string {
    return this.toString();
  }

  /** @internal What `console.log` shows. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }
}

function daysOf(time: { readonly localMilliseconds: number }): number {
  return Math.floor(time.localMilliseconds / DAY);
}
