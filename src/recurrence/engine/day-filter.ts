import { civilFromDays, daysFromCivil, daysInMonth, isLeapYear } from '../../time/index.js';
import type { DayParts } from '../implied.js';
import { type Skip, WEEKDAYS } from '../parts.js';
import { weekdayIndex } from './arithmetic.js';
import type { Budget } from './budget.js';
import { ascending } from './offsets.js';

/** Each of the fourteen kinds of year comes round within this many years. */
const YEARS_OF_EVERY_KIND = 40;

/** The days from `first` on. */
interface Stretch {
  readonly first: number;
  readonly length: number;
}

/** Tells which days BYMONTH, BYYEARDAY, BYMONTHDAY and BYDAY let through. */
export class DayFilter {
  /** Whether it looks at more than the weekday. */
  readonly readsDates: boolean;
  readonly readsWeekdays: boolean;
  readonly #parts: DayParts;
  readonly #hasOrdinals: boolean;
  readonly #ordinalsCountInYear: boolean;
  /** One bit for each weekday that can match, Monday lowest. */
  readonly #weekdays: number;
  #lastMonth: Stretch & { readonly days: readonly number[] } = { first: 0, length: 0, days: [] };

  constructor(parts: DayParts, yearly: boolean) {
    this.#parts = parts;
    this.#hasOrdinals = parts.byDay.some((day) => day.ordinal !== null);
    this.#ordinalsCountInYear = yearly && parts.byMonth.length === 0;
    this.#weekdays = parts.byDay.reduce((bits, day) => bits | (1 << WEEKDAYS.indexOf(day.weekday)), 0) || 0b1111111;
    this.readsDates = parts.byMonth.length + parts.byYearDay.length + parts.byMonthDay.length > 0;
    this.readsWeekdays = this.#weekdays !== 0b1111111;
  }

  allowsMonth(month: number): boolean {
    return this.#parts.byMonth.length === 0 || this.#parts.byMonth.includes(month);
  }

  allowsWeekday(day: number): boolean {
    return (this.#weekdays & (1 << weekdayIndex(day))) !== 0;
  }

  /** The matching days of a month. SKIP may put one of them just outside it. */
  daysIn(year: number, month: number, skip: Skip, budget: Budget): readonly number[] {
    if (!this.allowsMonth(month)) return [];
    const inMonth = { first: daysFromCivil(year, month, 1), length: daysInMonth(year, month) };
    const inYear = { first: daysFromCivil(year, 1, 1), length: isLeapYear(year) ? 366 : 365 };
    const { byYearDay } = this.#parts;
    budget.spend(inMonth.length);
    return this.#monthDays(inMonth, skip).filter(
      (day) =>
        this.allowsWeekday(day) &&
        this.#allowsOrdinal(day, this.#ordinalsCountInYear ? inYear : inMonth) &&
        (byYearDay.length === 0 || isListed(byYearDay, day - inYear.first, inYear.length)),
    );
  }

  /** The first matching day from this one on, or Infinity if no day ever matches. */
  next(from: number, budget: Budget): number {
    let day = from;
    if (!this.readsDates) {
      while (!this.allowsWeekday(day)) day++;
      return day;
    }
    while (day - from <= (YEARS_OF_EVERY_KIND + 1) * 366) {
      const { first, length, days } = this.#monthAround(day, budget);
      const found = days.find((candidate) => candidate >= from);
      if (found !== undefined) return found;
      day = first + length;
    }
    return Infinity;
  }

  #monthAround(day: number, budget: Budget): Stretch & { readonly days: readonly number[] } {
    if (day < this.#lastMonth.first || day >= this.#lastMonth.first + this.#lastMonth.length) {
      const { year, month } = civilFromDays(day);
      const days = this.daysIn(year, month, 'OMIT', budget);
      this.#lastMonth = { first: daysFromCivil(year, month, 1), length: daysInMonth(year, month), days };
    }
    return this.#lastMonth;
  }

  #monthDays({ first, length }: Stretch, skip: Skip): readonly number[] {
    const days: number[] = [];
    if (this.#parts.byMonthDay.length === 0) {
      for (let index = 0; index < length; index++) days.push(first + index);
      return days;
    }
    for (const monthDay of this.#parts.byMonthDay) {
      if (Math.abs(monthDay) <= length) days.push(first + (monthDay > 0 ? monthDay - 1 : length + monthDay));
      else if (skip !== 'OMIT') days.push(first + (monthDay > 0 ? length : 0) - (skip === 'BACKWARD' ? 1 : 0));
    }
    return ascending(days);
  }

  #allowsOrdinal(day: number, { first, length }: Stretch): boolean {
    if (!this.#hasOrdinals) return true;
    const name = WEEKDAYS[weekdayIndex(day)];
    const fromStart = Math.floor((day - first) / 7) + 1;
    const fromEnd = Math.floor((day - first - length) / 7);
    return this.#parts.byDay.some(
      ({ weekday, ordinal }) => weekday === name && (ordinal === null || ordinal === fromStart || ordinal === fromEnd),
    );
  }
}

/** Whether a list names this index, counting from 1 at the start or from -1 at the end. */
export function isListed(list: readonly number[], index: number, length: number): boolean {
  return list.includes(index + 1) || list.includes(index - length);
}
