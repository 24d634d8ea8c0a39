import { defaultLimits } from '../../limits.js';
import type { Time } from '../../time/index.js';
import { checkTime } from '../arguments.js';
import { Budget } from '../engine/budget.js';
import { Expansion } from '../engine/expansion.js';
import { lastDayOf } from '../implied.js';
import { faultIn, oneOf, quoted, type RuleDay, type RuleParts, WEEKDAYS } from '../parts.js';
import { Recurrence } from '../recurrence.js';
import { Rule } from '../rule.js';
import { positionOf } from '../timeline.js';
import {
  daysOf,
  EVERYDAY_PARTS,
  everydayObstacle,
  fitRecurrence,
  type Notation,
  readDay,
  readDays,
  refusal,
} from './notation.js';

/** The recurrence hash of Kolab's format 2, as Horde's `toKolab()` gives it. Dates are text: `2027-02-02`. */
export interface KolabRecurrence {
  /** `daily`, `weekly`, `monthly` or `yearly`. */
  readonly cycle: string;
  /** Monthly: `daynumber` or `weekday`. Yearly: `monthday`, `yearday` or `weekday`. */
  readonly type?: string;
  readonly interval: number | string;
  /** `monday` to `sunday`. */
  readonly day?: readonly string[];
  /** The day of the month or year, or which of the month's weekdays; -1 is the last such weekday. */
  readonly daynumber?: number | string;
  /** `january` to `december`. */
  readonly month?: string;
  /** `none`, `number` or `date`. */
  readonly 'range-type'?: string;
  /** The count or the last day. */
  readonly range?: number | string;
  readonly exclusion?: readonly string[];
  readonly complete?: readonly string[];
}

const DAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];
const MONTHS = [
  'january',
  'february',
  'march',
  'april',
  'may',
  'june',
  'july',
  'august',
  'september',
  'october',
  'november',
  'december',
];

const KOLAB: Notation = {
  name: "Kolab's recurrence hash",
  parts: EVERYDAY_PARTS,
  obstacle: (rule) => {
    const ordinal = rule.byDay[0]?.ordinal ?? 1;
    return everydayObstacle(rule) ?? (ordinal < -1 || ordinal > 5 ? `the number ${ordinal} in BYDAY` : null);
  },
};

/** Reads Kolab's recurrence hash. The series begins with its first match on or after `start`. */
export function fromKolab(hash: KolabRecurrence, start: Time): Recurrence {
  const rule = new Rule({ ...readCycle(hash), interval: Number(hash.interval ?? 1), ...readRange(hash) });
  return new Recurrence({
    start: firstMatch(rule, checkTime(start, 'The start')) ?? start,
    rules: [rule],
    exceptions: readDays(hash.exclusion, 'exclusion'),
    completions: readDays(hash.complete, 'complete'),
  });
}

/** Writes Kolab's recurrence hash. Throws an `unsupported` error that names what does not fit. */
export function toKolab(recurrence: Recurrence): KolabRecurrence {
  const { start } = recurrence;
  const rule = fitRecurrence(KOLAB, recurrence);
  if (!firstMatch(rule, start)?.equals(start)) throw refusal(KOLAB, 'a DTSTART that does not match the RRULE');
  return {
    cycle: rule.frequency.toLowerCase(),
    interval: rule.interval,
    ...writeDays(rule),
    ...writeRange(rule, start),
    exclusion: daysOf(recurrence.exceptions, start).map(String),
    complete: daysOf(recurrence.completions, start).map(String),
  };
}

/** The first time from the start on that the rule's parts match, whatever its end. */
function firstMatch(rule: Rule, start: Time): Time | null {
  const matches = new Expansion(rule.with({ count: null, until: null }), start, 'EXRULE');
  return matches.instances(positionOf(start), Infinity, new Budget(defaultLimits)).next();
}

function readCycle(hash: KolabRecurrence): RuleParts {
  const cycle = oneOf('"cycle"', ['daily', 'weekly', 'monthly', 'yearly'], hash?.cycle);
  if (cycle === 'daily') return { frequency: 'DAILY' };
  if (cycle === 'weekly') return { frequency: 'WEEKLY', byDay: readWeekdays(hash, null) };
  const number = Number(hash.daynumber);
  if (!Number.isInteger(number)) throw faultIn('"daynumber"', `must be a whole number, not ${quoted(hash.daynumber)}`);
  const type = oneOf(
    '"type"',
    cycle === 'monthly' ? ['daynumber', 'weekday'] : ['monthday', 'yearday', 'weekday'],
    hash.type,
  );
  if (type === 'yearday') return { frequency: 'YEARLY', byYearDay: [number] };
  const days = type === 'weekday' ? { byDay: readWeekdays(hash, number) } : { byMonthDay: [number] };
  if (cycle === 'monthly') return { frequency: 'MONTHLY', ...days };
  return { frequency: 'YEARLY', byMonth: [MONTHS.indexOf(oneOf('"month"', MONTHS, hash.month)) + 1], ...days };
}

function readWeekdays({ day }: KolabRecurrence, ordinal: number | null): RuleDay[] {
  if (!Array.isArray(day) || day.length === 0) throw faultIn('"day"', 'must list at least one day, such as "monday"');
  const chosen = day.map((name) => DAYS.indexOf(oneOf('"day"', DAYS, name)));
  return WEEKDAYS.filter((_, index) => chosen.includes(index)).map((weekday) => ({ weekday, ordinal }));
}

function readRange(hash: KolabRecurrence): Partial<RuleParts> {
  const type = oneOf('"range-type"', ['none', 'number', 'date'], hash['range-type'] ?? 'none');
  if (type === 'number') return { count: Number(hash.range) };
  return type === 'date' ? { until: readDay(hash.range, 'range') } : {};
}

function writeDays({ frequency, byMonth, byYearDay, byMonthDay, byDay }: Rule): Partial<KolabRecurrence> {
  const day = byDay.flatMap(({ weekday }) => DAYS[WEEKDAYS.indexOf(weekday)] ?? []);
  if (frequency === 'DAILY') return {};
  if (frequency === 'WEEKLY') return { day };
  if (byYearDay.length > 0) return { type: 'yearday', daynumber: byYearDay[0] };
  const month = byMonth[0] === undefined ? {} : { month: MONTHS[byMonth[0] - 1] };
  if (byDay[0]?.ordinal) return { type: 'weekday', daynumber: byDay[0].ordinal, day, ...month };
  return { type: frequency === 'MONTHLY' ? 'daynumber' : 'monthday', daynumber: byMonthDay[0], ...month };
}

function writeRange(rule: Rule, start: Time): Partial<KolabRecurrence> {
  const { count, until } = rule;
  if (count !== null) return { 'range-type': 'number', range: count };
  if (until === null) return { 'range-type': 'none', range: '' };
  return { 'range-type': 'date', range: String(lastDayOf(rule, until, start)) };
}
