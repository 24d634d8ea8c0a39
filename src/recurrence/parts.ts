import { ImipError } from '../errors.js';
import type { Time } from '../time/index.js';

export const FREQUENCIES = ['SECONDLY', 'MINUTELY', 'HOURLY', 'DAILY', 'WEEKLY', 'MONTHLY', 'YEARLY'] as const;
export const WEEKDAYS = ['MO', 'TU', 'WE', 'TH', 'FR', 'SA', 'SU'] as const;
export const SKIPS = ['OMIT', 'BACKWARD', 'FORWARD'] as const;

/** The FREQ of a rule. */
export type Frequency = (typeof FREQUENCIES)[number];
/** A day of the week, as iCalendar spells it. */
export type Weekday = (typeof WEEKDAYS)[number];
/** What becomes of a date that does not exist, such as 31 April (RFC 7529). */
export type Skip = (typeof SKIPS)[number];

/** One value of BYDAY. */
export interface RuleDay {
  /** The day of the week. */
  readonly weekday: Weekday;
  /** 2 for the second in the month or year, -1 for the last, null for every one. */
  readonly ordinal: number | null;
}

/** The parts of a rule, named as the fields of {@link Rule}. Only `frequency` is needed. */
export interface RuleParts {
  readonly frequency: Frequency;
  readonly interval?: number;
  readonly count?: number | null;
  readonly until?: Time | null;
  readonly byMonth?: readonly number[];
  readonly byWeekNo?: readonly number[];
  readonly byYearDay?: readonly number[];
  readonly byMonthDay?: readonly number[];
  /** Objects, or text such as `'MO'` and `'-1FR'`. */
  readonly byDay?: readonly (RuleDay | string)[];
  readonly byHour?: readonly number[];
  readonly byMinute?: readonly number[];
  readonly bySecond?: readonly number[];
  readonly bySetPos?: readonly number[];
  readonly weekStart?: Weekday;
  readonly skip?: Skip;
}

/** The parts that list numbers, with their ranges (RFC 5545 §3.3.10). A range that runs below zero leaves zero out. */
const RANGES = {
  byMonth: [1, 12],
  byWeekNo: [-53, 53],
  byYearDay: [-366, 366],
  byMonthDay: [-31, 31],
  byHour: [0, 23],
  byMinute: [0, 59],
  bySecond: [0, 60],
  bySetPos: [-366, 366],
} as const;

type NumberList = keyof typeof RANGES;

/** The parts that select days and times, coarsest first. BYSETPOS chooses among what they select. */
export const SELECTORS = [
  'byMonth',
  'byWeekNo',
  'byYearDay',
  'byMonthDay',
  'byDay',
  'byHour',
  'byMinute',
  'bySecond',
] as const;

export type Selector = (typeof SELECTORS)[number];

const NONE: readonly never[] = [];

/** The error for a malformed rule. `part` is the RFC's name for the part at fault. */
export function faultIn(part: string, problem: string): ImipError {
  return new ImipError('invalid-data', `${part} ${problem}.`);
}

/** A value as an error quotes it: short, and with control characters escaped. */
export function quoted(value: unknown): string {
  return typeof value === 'string' ? JSON.stringify(value.slice(0, 40)) : String(value);
}

export function oneOf<Choice extends string>(part: string, choices: readonly Choice[], value: unknown): Choice {
  const choice = choices.find((candidate) => candidate === value);
  if (choice === undefined) throw faultIn(part, `must be one of ${choices.join(', ')}, not ${quoted(value)}`);
  return choice;
}

export function positiveNumber(part: string, value: number): number {
  if (Number.isSafeInteger(value) && value > 0) return value;
  throw faultIn(part, `must be a whole number from 1 up, not ${quoted(value)}`);
}

/** The values checked against the part's range, in order and without repeats. */
export function numberList(part: NumberList, values: readonly number[] | undefined): readonly number[] {
  if (values === undefined || listed(part, values).length === 0) return NONE;
  const [least, most] = RANGES[part];
  for (const value of values) {
    if (Number.isInteger(value) && value >= least && value <= most && (value !== 0 || least === 0)) continue;
    const range = least < 0 ? `1 to ${most} or -1 to ${least}` : `${least} to ${most}`;
    throw faultIn(part.toUpperCase(), `takes ${range}, not ${quoted(value)}`);
  }
  return [...new Set(values)].sort(compareOrdinals);
}

export function dayList(values: readonly (RuleDay | string)[] | undefined): readonly RuleDay[] {
  if (values === undefined || listed('byDay', values).length === 0) return NONE;
  const days = values.map(toRuleDay).sort(compareDays);
  return days.filter((day, index) => index === 0 || compareDays(day, days[index - 1] ?? day) !== 0);
}

export function formatDay({ ordinal, weekday }: RuleDay): string {
  return `${ordinal ?? ''}${weekday}`;
}

export function isTime(value: unknown): value is Time {
  return typeof value === 'object' && value !== null && 'localMilliseconds' in value;
}

export function weekdayOf(time: Time): Weekday {
  return oneOf('BYDAY', WEEKDAYS, WEEKDAYS[time.weekday - 1]);
}

export function isFinerThanDaily(frequency: Frequency): boolean {
  return frequency === 'HOURLY' || frequency === 'MINUTELY' || frequency === 'SECONDLY';
}

function listed<Value>(part: string, values: readonly Value[]): readonly Value[] {
  if (!Array.isArray(values)) throw faultIn(part.toUpperCase(), `must be a list, not ${quoted(values)}`);
  return values;
}

function toRuleDay(value: RuleDay | string): RuleDay {
  const text = typeof value === 'object' && value !== null ? formatDay(value) : String(value);
  const weekday = WEEKDAYS.find((name) => text.endsWith(name));
  const prefix = text.slice(0, -2);
  if (weekday !== undefined && prefix === '') return { weekday, ordinal: null };
  if (weekday === undefined || !/^[+-]?\d+$/.test(prefix)) {
    throw faultIn('BYDAY', `takes days such as MO, 2TU or -1FR, not ${quoted(text)}`);
  }
  const ordinal = Number(prefix);
  if (ordinal === 0 || Math.abs(ordinal) > 53) {
    throw faultIn('BYDAY', `numbers its days 1 to 53 or -1 to -53, not ${quoted(text)}`);
  }
  return { weekday, ordinal };
}

/** The order in which they come round: 1, 15, -2, -1. */
function compareOrdinals(first: number, second: number): number {
  return Number(first < 0) - Number(second < 0) || first - second;
}

function compareDays(first: RuleDay, second: RuleDay): number {
  return (
    compareOrdinals(first.ordinal ?? 0, second.ordinal ?? 0) ||
    WEEKDAYS.indexOf(first.weekday) - WEEKDAYS.indexOf(second.weekday)
  );
}
