// The engine counts days from 1970-01-01, and local times in milliseconds from its midnight.

/** The first local time after the year 9999, where iCalendar's dates end. */
export const END_OF_TIME = 253_402_300_800_000;
/** The Gregorian calendar, weekdays included, repeats after 400 years. */
export const CYCLE_YEARS = 400;
export const CYCLE_DAYS = 146_097;

function greatestCommonDivisor(first: number, second: number): number {
  return second === 0 ? first : greatestCommonDivisor(second, first % second);
}

/** How many steps of this size lead back to the same place on a circle of this length. */
export function stepsAround(length: number, step: number): number {
  return length / greatestCommonDivisor(length, step);
}

/** 0 for Monday to 6 for Sunday. */
export function weekdayIndex(day: number): number {
  // Whole-number division is the faster one, so the day is first moved on by whole weeks until it is positive.
  return ((day + 3 + 10 * CYCLE_DAYS) | 0) % 7;
}
