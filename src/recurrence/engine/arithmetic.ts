// The engine counts days from 1970-01-01, and local times in milliseconds from its midnight.

/** The first local time after the year 9999, where iCalendar's dates end. */
export const END_OF_TIME = 253_402_300_800_000;
/** The Gregorian calendar, weekdays included, repeats after 400 years. */
export const CYCLE_YEARS = 400;
export const CYCLE_DAYS = 146_097;

/** The remainder that is never negative. */
export function modulo(value: number, divisor: number): number {
  return value - Math.floor(value / divisor) * divisor;
}

export function greatestCommonDivisor(first: number, second: number): number {
  return second === 0 ? first : greatestCommonDivisor(second, first % second);
}

/** How many steps of this size lead back to the same place on a circle of this length. */
export function stepsAround(length: number, step: number): number {
  return length / greatestCommonDivisor(length, step);
}

/** 0 for Monday to 6 for Sunday. */
export function weekdayIndex(day: number): number {
  return modulo(day + 3, 7);
}
