/** Milliseconds in a second. */
export const SECOND = 1000;
/** Milliseconds in a minute. */
export const MINUTE = 60_000;
/** Milliseconds in an hour. */
export const HOUR = 3_600_000;
/** Milliseconds in a day on which the clocks do not change. */
export const DAY = 86_400_000;

/** A day of the proleptic Gregorian calendar; January is month 1. */
export interface Civil {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

// The arithmetic counts years from 1 March, which puts the leap day last, and eras of 400 years, which repeat exactly.
const DAYS_PER_ERA = 146_097;
const MARCH_OF_YEAR_ZERO = -719_468;

/** Whether February has 29 days in that year. */
export function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

/** The length of a month; January is 1. */
export function daysInMonth(year: number, month: number): number {
  if (month === 2) return isLeapYear(year) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

/** Days since 1 January 1970. A day outside its month runs over into the neighbouring ones. */
export function daysFromCivil(year: number, month: number, day: number): number {
  const marchYear = month > 2 ? year : year - 1;
  const era = Math.floor(marchYear / 400);
  const daysBeforeMonth = daysBeforeMarchMonth(month > 2 ? month - 3 : month + 9);
  return MARCH_OF_YEAR_ZERO + era * DAYS_PER_ERA + daysBeforeYear(marchYear - era * 400) + daysBeforeMonth + day - 1;
}

/** The date that lies so many days after 1 January 1970. */
export function civilFromDays(days: number): Civil {
  const era = Math.floor((days - MARCH_OF_YEAR_ZERO) / DAYS_PER_ERA);
  const dayOfEra = (days - MARCH_OF_YEAR_ZERO - era * DAYS_PER_ERA) | 0;
  const leapDays = ((dayOfEra / 1460) | 0) - ((dayOfEra / 36_524) | 0) + ((dayOfEra / 146_096) | 0);
  const yearOfEra = ((dayOfEra - leapDays) / 365) | 0;
  const dayOfYear = dayOfEra - daysBeforeYear(yearOfEra);
  const marchMonth = ((5 * dayOfYear + 2) / 153) | 0;
  return {
    year: era * 400 + yearOfEra + (marchMonth < 10 ? 0 : 1),
    month: marchMonth < 10 ? marchMonth + 3 : marchMonth - 9,
    day: dayOfYear - daysBeforeMarchMonth(marchMonth) + 1,
  };
}

function daysBeforeYear(yearOfEra: number): number {
  return yearOfEra * 365 + (yearOfEra >> 2) - ((yearOfEra / 100) | 0);
}

function daysBeforeMarchMonth(marchMonth: number): number {
  return ((153 * marchMonth + 2) / 5) | 0;
}

/** The weekday, from 1 for Monday to 7, of a day counted from 1 January 1970. */
export function weekdayFromDays(days: number): number {
  return modulo(days + 3, 7) + 1;
}

/** The first day with that weekday from `days` on. */
export function weekdayOnOrAfter(days: number, weekday: number): number {
  return days + modulo(weekday - weekdayFromDays(days), 7);
}

/** The year in which a count of milliseconds since 1970 falls. */
export function yearOf(milliseconds: number): number {
  return civilFromDays(Math.floor(milliseconds / DAY)).year;
}

/** The remainder that is never negative, as times before 1970 need it. */
export function modulo(value: number, divisor: number): number {
  return value - Math.floor(value / divisor) * divisor;
}

/** Whether the calendar has such a day. */
export function isRealDate(year: number, month: number, day: number): boolean {
  const whole = Number.isInteger(year) && Number.isInteger(month) && Number.isInteger(day);
  return whole && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
}
