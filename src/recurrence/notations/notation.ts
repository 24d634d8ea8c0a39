import { ImipError } from '../../errors.js';
import { type CalendarDate, parseTime, type Time } from '../../time/index.js';
import { withImpliedDays } from '../implied.js';
import { spelledOut } from '../meaning.js';
import { type Frequency, faultIn, isFinerThanDaily, quoted, SELECTORS, type Selector } from '../parts.js';
import type { Recurrence } from '../recurrence.js';
import type { Rule } from '../rule.js';
import { alignTime, dateOf } from '../timeline.js';

/** What one of the older notations can hold. None has times of day, week numbers, BYSETPOS, SKIP or WKST. */
export interface Notation {
  readonly name: string;
  /** The parts that it knows at each frequency. */
  readonly parts: Partial<Record<Frequency, readonly Selector[]>>;
  /** What else it cannot hold about a rule that has only those, or null. */
  obstacle(rule: Rule, start: Time): string | null;
}

/** The rule in a form that the notation holds, with its days written out. Throws `unsupported` if there is none. */
export function fitRule(notation: Notation, rule: Rule, start: Time): Rule {
  const asWritten = withImpliedDays(rule, start);
  if (obstacleIn(notation, asWritten, start) === null) return asWritten;
  const plain = spelledOut(rule, start);
  const obstacle = obstacleIn(notation, plain, start);
  if (obstacle !== null) throw refusal(notation, obstacle);
  return plain;
}

/** The same for a notation that holds one rule and excepted days. */
export function fitRecurrence(notation: Notation, recurrence: Recurrence): Rule {
  const { start, rules } = recurrence;
  const [only] = rules;
  if (recurrence.dates.length + recurrence.periods.length > 0) throw refusal(notation, 'RDATE');
  if (recurrence.exceptionRules.length > 0) throw refusal(notation, 'EXRULE');
  if (only === undefined || rules.length > 1) throw refusal(notation, `${rules.length} RRULEs, only one`);
  return fitRule(notation, only, start);
}

export function refusal(notation: Notation, what: string): ImipError {
  return new ImipError('unsupported', `${notation.name} cannot hold ${what}. RRULE text and toJSON() hold any rule.`);
}

/** The days of exceptions or completions. One at another time of day than the start's names no occurrence. */
export function daysOf(times: readonly Time[], start: Time): CalendarDate[] {
  return times.filter((time) => alignTime(dateOf(time), start).equals(time)).map(dateOf);
}

function obstacleIn(notation: Notation, rule: Rule, start: Time): string | null {
  if (isFinerThanDaily(rule.frequency)) return `FREQ=${rule.frequency}`;
  if (rule.bySetPos.length > 0) return 'BYSETPOS';
  if (rule.skip !== 'OMIT') return `SKIP=${rule.skip}`;
  const foreign = SELECTORS.find((part) => rule[part].length > 0 && !notation.parts[rule.frequency]?.includes(part));
  if (foreign) return `${foreign.toUpperCase()} with FREQ=${rule.frequency}`;
  if (rule.weekStart !== 'MO') return `WKST=${rule.weekStart}`;
  return notation.obstacle(rule, start);
}

/** The parts that Horde and Kolab know. */
export const EVERYDAY_PARTS: Notation['parts'] = {
  WEEKLY: ['byDay'],
  MONTHLY: ['byDay', 'byMonthDay'],
  YEARLY: ['byMonth', 'byMonthDay', 'byYearDay', 'byDay'],
};

/** Horde and Kolab know one day in a month or year. What keeps a rule from being that, or null. */
export function everydayObstacle({ frequency, byMonth, byYearDay, byMonthDay, byDay }: Rule): string | null {
  if (frequency !== 'MONTHLY' && frequency !== 'YEARLY') return null;
  const lists = Object.entries({ BYYEARDAY: byYearDay, BYMONTHDAY: byMonthDay, BYDAY: byDay });
  const used = lists.filter(([, list]) => list.length > 0);
  const long = [...used, ['BYMONTH', byMonth] as const].find(([, list]) => list.length > 1);
  if (long) return `several values in ${long[0]}`;
  if (used.length > 1) return used.map(([name]) => name).join(' beside ');
  if ([...byYearDay, ...byMonthDay].some((day) => day < 0)) return `a negative ${used[0]?.[0]}`;
  if (byYearDay.length > 0) return byMonth.length > 0 ? 'BYYEARDAY beside BYMONTH' : null;
  if (byDay[0]?.ordinal === null) return `a ${frequency.toLowerCase()} BYDAY without a number`;
  return frequency === 'YEARLY' && byMonth.length === 0 ? 'a yearly BYDAY without BYMONTH' : null;
}

export function readDays(texts: readonly unknown[] | null | undefined, key: string): CalendarDate[] {
  if (texts && typeof texts !== 'object') throw faultIn(`"${key}"`, `must be a list of dates, not ${quoted(texts)}`);
  // PHP turns a list with a removed element into an object.
  return Object.values(texts ?? []).map((text) => readDay(text, key));
}

export function readDay(value: unknown, key: string): CalendarDate {
  // PHP's json_encode writes a DateTime as an object, with the wall clock under "date".
  const text = typeof value === 'object' && value !== null && 'date' in value ? value.date : value;
  try {
    return dateOf(parseTime(String(text)));
  } catch {
    throw faultIn(`"${key}"`, `takes dates such as 2027-02-02, not ${quoted(text)}`);
  }
}
