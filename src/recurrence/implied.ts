import { CalendarDate, daysFromCivil, HOUR, MINUTE, SECOND, type Time } from '../time/index.js';
import { FREQUENCIES, type Frequency, type RuleDay, weekdayOf } from './parts.js';
import type { Rule } from './rule.js';
import { lastLocalOf } from './timeline.js';

/** The parts of a rule that select days. */
export interface DayParts {
  readonly byMonth: readonly number[];
  readonly byWeekNo: readonly number[];
  readonly byYearDay: readonly number[];
  readonly byMonthDay: readonly number[];
  readonly byDay: readonly RuleDay[];
}

/** The parts of a rule that select times of day. */
export interface ClockParts {
  readonly byHour: readonly number[];
  readonly byMinute: readonly number[];
  readonly bySecond: readonly number[];
}

/** The rule's days, with what it leaves open taken from the start (RFC 5545 §3.3.10). */
export function impliedDays(rule: Rule, start: Time): DayParts {
  const { frequency, byWeekNo, byYearDay } = rule;
  let { byMonth, byMonthDay, byDay } = rule;
  if (byYearDay.length + byMonthDay.length + byDay.length === 0) {
    if (frequency === 'WEEKLY' || byWeekNo.length > 0) byDay = [{ weekday: weekdayOf(start), ordinal: null }];
    else if (frequency === 'MONTHLY' || frequency === 'YEARLY') byMonthDay = [start.day];
  }
  if (frequency === 'YEARLY' && byMonthDay.length > 0 && !placesDaysInYear(rule)) byMonth = [start.month];
  return { byMonth, byWeekNo, byYearDay, byMonthDay, byDay };
}

/** The same rule, with the days that it takes from the start written out. */
export function withImpliedDays(rule: Rule, start: Time): Rule {
  return rule.with(impliedDays(rule, start));
}

/** The rule's times of day, with what it leaves open taken from the start. An all-day series ignores these parts. */
export function impliedClock(rule: Rule, start: Time): ClockParts {
  if (start.kind === 'date') return { byHour: [0], byMinute: [0], bySecond: [0] };
  const implied = (values: readonly number[], unit: Frequency, ofStart: number) =>
    values.length === 0 && isCoarser(rule.frequency, unit) ? [ofStart] : values;
  return {
    byHour: implied(rule.byHour, 'HOURLY', start.hour),
    byMinute: implied(rule.byMinute, 'MINUTELY', start.minute),
    bySecond: implied(rule.bySecond, 'SECONDLY', start.second),
  };
}

/** The last day on which UNTIL leaves room for the rule's first time of day. */
export function lastDayOf(rule: Rule, until: Time, start: Time): CalendarDate {
  const { byHour, byMinute, bySecond } = impliedClock(rule, start);
  const timeOfDay = (byHour[0] ?? 0) * HOUR + (byMinute[0] ?? 0) * MINUTE + (bySecond[0] ?? 0) * SECOND;
  return CalendarDate.fromLocal(lastLocalOf(until, start) - timeOfDay);
}

export function isCoarser(frequency: Frequency, than: Frequency): boolean {
  return FREQUENCIES.indexOf(frequency) > FREQUENCIES.indexOf(than);
}

/** Whether a yearly rule says by itself in which part of the year its days lie. */
export function placesDaysInYear({ byMonth, byWeekNo, byYearDay, byDay }: DayParts): boolean {
  return byMonth.length + byWeekNo.length + byYearDay.length > 0 || byDay.some((day) => day.ordinal !== null);
}

export function dayOfYear(time: Time): number {
  return daysFromCivil(time.year, time.month, time.day) - daysFromCivil(time.year, 1, 1) + 1;
}
