import { civilFromDays, daysFromCivil, daysInMonth, isLeapYear, modulo, type Time } from '../../time/index.js';
import { WEEKDAYS } from '../parts.js';
import type { Rule } from '../rule.js';
import { dayOf } from '../timeline.js';
import { CYCLE_DAYS, CYCLE_YEARS, weekdayIndex } from './arithmetic.js';
import type { Budget } from './budget.js';
import { type DayFilter, isListed } from './day-filter.js';
import { ascending } from './offsets.js';

/** Weeks, months or years, numbered in a row. */
export interface Units {
  /** After this many the matching days repeat. */
  readonly cycle: number;
  /** The one that INTERVAL counts from. */
  readonly anchor: number;
  containing(day: number): number;
  firstDay(unit: number): number;
  /** Units of one shape match on the same days, counted from their first. */
  shape(unit: number, firstDay: number): number;
  days(unit: number, budget: Budget): readonly number[];
}

export function unitsOf(rule: Rule, start: Time, filter: DayFilter): Units {
  if (rule.frequency === 'WEEKLY') return weeks(rule, start, filter);
  if (rule.frequency === 'MONTHLY') return months(rule, start, filter);
  return rule.byWeekNo.length > 0 ? weekYears(rule, start, filter) : years(rule, start, filter);
}

function weeks(rule: Rule, start: Time, filter: DayFilter): Units {
  const weekZero = WEEKDAYS.indexOf(rule.weekStart) - weekdayIndex(0);
  const firstDay = (week: number) => weekZero + week * 7;
  const containing = (day: number) => Math.floor((day - weekZero) / 7);
  /** One bit for each day of the week that lies in an allowed month. */
  const shape = (week: number) => {
    if (!filter.readsDates) return 0b1111111;
    const { year, month, day } = civilFromDays(firstDay(week));
    const inFirstMonth = (1 << Math.min(7, daysInMonth(year, month) - day + 1)) - 1;
    const inNextMonth = 0b1111111 - inFirstMonth;
    return (filter.allowsMonth(month) ? inFirstMonth : 0) | (filter.allowsMonth((month % 12) + 1) ? inNextMonth : 0);
  };
  return {
    cycle: filter.readsDates ? CYCLE_DAYS / 7 : 1,
    anchor: containing(dayOf(start)),
    containing,
    firstDay,
    shape,
    days: (week) =>
      [0, 1, 2, 3, 4, 5, 6]
        .filter((index) => shape(week) & (1 << index) && filter.allowsWeekday(firstDay(week) + index))
        .map((index) => firstDay(week) + index),
  };
}

function months(rule: Rule, start: Time, filter: DayFilter): Units {
  const readsWeekdays = rule.byDay.length > 0;
  const yearOf = (unit: number) => Math.floor(unit / 12);
  const monthOf = (unit: number) => unit - yearOf(unit) * 12 + 1;
  const firstDay = (unit: number) => daysFromCivil(yearOf(unit), monthOf(unit), 1);
  return {
    cycle: CYCLE_YEARS * 12,
    anchor: start.year * 12 + start.month - 1,
    containing: (day) => {
      const { year, month } = civilFromDays(day);
      return year * 12 + month - 1;
    },
    firstDay,
    shape: (unit, first) => {
      const month = monthOf(unit);
      if (!filter.allowsMonth(month)) return 0;
      return (daysInMonth(yearOf(unit), month) - 27) * 7 + (readsWeekdays ? weekdayIndex(first) : 0);
    },
    days: (unit, budget) => filter.daysIn(yearOf(unit), monthOf(unit), rule.skip, budget),
  };
}

function years(rule: Rule, start: Time, filter: DayFilter): Units {
  return {
    cycle: CYCLE_YEARS,
    anchor: start.year,
    containing: (day) => civilFromDays(day).year,
    firstDay: (year) => daysFromCivil(year, 1, 1),
    shape: yearShape,
    days: (year, budget) => {
      const days: number[] = [];
      for (let month = 1; month <= 12; month++) days.push(...filter.daysIn(year, month, rule.skip, budget));
      return ascending(days);
    },
  };
}

/** Under BYWEEKNO a year is made of whole weeks. The first is the one with at least four days in January. */
function weekYears(rule: Rule, start: Time, filter: DayFilter): Units {
  const firstDay = (year: number) => {
    const fourth = daysFromCivil(year, 1, 4);
    return fourth - modulo(weekdayIndex(fourth) - WEEKDAYS.indexOf(rule.weekStart), 7);
  };
  const containing = (day: number) => {
    const { year } = civilFromDays(day);
    return day < firstDay(year) ? year - 1 : day < firstDay(year + 1) ? year : year + 1;
  };
  const isInListedWeek = (day: number, year: number) => {
    const [first, end] = [firstDay(year), firstDay(year + 1)];
    return day >= first && day < end && isListed(rule.byWeekNo, Math.floor((day - first) / 7), (end - first) / 7);
  };
  const startYear = containing(dayOf(start));
  return {
    cycle: CYCLE_YEARS,
    anchor: isInListedWeek(dayOf(start), startYear) ? startYear : start.year,
    containing,
    firstDay,
    shape: (year) => yearShape(year) * 4 + (isLeapYear(year - 1) ? 2 : 0) + (isLeapYear(year + 1) ? 1 : 0),
    days: (year, budget) => {
      const days = [...filter.daysIn(year - 1, 12, rule.skip, budget)];
      for (let month = 1; month <= 12; month++) days.push(...filter.daysIn(year, month, rule.skip, budget));
      days.push(...filter.daysIn(year + 1, 1, rule.skip, budget));
      return ascending(days.filter((day) => isInListedWeek(day, year)));
    },
  };
}

function yearShape(year: number): number {
  return weekdayIndex(daysFromCivil(year, 1, 1)) + (isLeapYear(year) ? 7 : 0);
}
