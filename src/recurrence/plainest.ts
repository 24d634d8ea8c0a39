import { modulo, type Time } from '../time/index.js';
import { isCoarser } from './implied.js';
import { type Frequency, type RuleParts, type Selector, WEEKDAYS, type Weekday, weekdayOf } from './parts.js';
import type { Rule } from './rule.js';

/** Gives the parts for a plainer spelling of the same meaning, or null if it has none to offer. */
type Rewrite = (rule: Rule, start?: Time) => Partial<RuleParts> | null;

const REWRITES: readonly Rewrite[] = [
  positionsAsOrdinals,
  withoutIdlePositions,
  withoutCoveredOrdinals,
  withoutFullLists,
  inCoarserUnit,
  inStartsMonth,
  filterAsExpansion,
  withoutIdleSkip,
  withPlainWeekStart,
];

/** How many of a unit make the next, and the parts that would mean something else in that one. */
const COARSER: Partial<Record<Frequency, readonly [number, Frequency, readonly Selector[]]>> = {
  SECONDLY: [60, 'MINUTELY', ['bySecond']],
  MINUTELY: [60, 'HOURLY', ['byMinute']],
  HOURLY: [24, 'DAILY', ['byHour', 'byYearDay']],
  DAILY: [7, 'WEEKLY', ['byDay', 'byMonthDay']],
  MONTHLY: [12, 'YEARLY', ['byDay', 'byMonth']],
};

/** The same rule in the form that people and simple notations would choose. */
export function plainest(rule: Rule, start?: Time): Rule {
  for (const rewrite of REWRITES) {
    const parts = rewrite(rule, start);
    if (parts) return plainest(rule.with(parts), start);
  }
  return rule;
}

/** Whether BYSETPOS counts the days of one month. */
export function picksWholeDays(rule: Rule): boolean {
  const inOneMonth = rule.frequency === 'MONTHLY' || (rule.frequency === 'YEARLY' && rule.byMonth.length === 1);
  return inOneMonth && rule.bySetPos.length > 0 && hasOneTimeOfDay(rule);
}

/** Outlook writes the second Tuesday as BYDAY=TU;BYSETPOS=2, and the last day as the last of all seven weekdays. */
function positionsAsOrdinals(rule: Rule): Partial<RuleParts> | null {
  const { byDay, bySetPos } = rule;
  if (!picksWholeDays(rule) || hasOrdinals(rule)) return null;
  if (!lacks(rule, 'byWeekNo', 'byYearDay', 'byMonthDay')) return null;
  const reach = Math.max(...bySetPos.map(Math.abs));
  if (byDay.length === 7 && reach <= 31) return { byDay: [], byMonthDay: bySetPos, bySetPos: [], skip: 'OMIT' };
  if (byDay.length !== 1 || reach > 5) return null;
  return { byDay: byDay.flatMap(({ weekday }) => bySetPos.map((ordinal) => ({ weekday, ordinal }))), bySetPos: [] };
}

/** The first or last of one is that one. */
function withoutIdlePositions(rule: Rule): Partial<RuleParts> | null {
  const keepsOne = rule.bySetPos.some((position) => Math.abs(position) === 1);
  return keepsOne && hasOneDayAPeriod(rule) && hasOneTimeOfDay(rule) ? { bySetPos: [] } : null;
}

/** MO includes 1MO. Beside BYMONTHDAY, though, an ordinal frees a yearly rule from the start's month. */
function withoutCoveredOrdinals(rule: Rule): Partial<RuleParts> | null {
  const isCovered = (weekday: Weekday) => rule.byDay.some((day) => day.weekday === weekday && day.ordinal === null);
  const byDay = rule.byDay.filter((day) => day.ordinal === null || !isCovered(day.weekday));
  return byDay.length < rule.byDay.length && lacks(rule, 'byMonthDay') ? { byDay } : null;
}

/** A list of all weekdays or all months says "every day" or "every month". */
function withoutFullLists(rule: Rule): Partial<RuleParts> | null {
  const { frequency } = rule;
  const takesEvery = rule.interval === 1 && rule.bySetPos.length === 0;
  if (rule.byDay.length === 7 && frequency === 'WEEKLY' && takesEvery) return { frequency: 'DAILY' };
  if (rule.byMonth.length === 12 && frequency === 'YEARLY' && takesEvery && lacks(rule, 'byWeekNo', 'byYearDay')) {
    return { frequency: 'MONTHLY' };
  }
  if (rule.bySetPos.length > 0) return null;
  if (rule.byMonth.length === 12 && frequency !== 'YEARLY') return { byMonth: [] };
  if (rule.byDay.length === 7 && !isCoarser(frequency, 'DAILY')) return { byDay: [] };
  if (rule.byHour.length === 24 && !isCoarser(frequency, 'HOURLY')) return { byHour: [] };
  return rule.byMinute.length === 60 && !isCoarser(frequency, 'MINUTELY') ? { byMinute: [] } : null;
}

/** Every 14 days is every 2 weeks. */
function inCoarserUnit(rule: Rule): Partial<RuleParts> | null {
  const coarser = COARSER[rule.frequency];
  if (!coarser) return null;
  const [size, frequency, hindrances] = coarser;
  return rule.interval % size === 0 && lacks(rule, ...hindrances)
    ? { frequency, interval: rule.interval / size }
    : null;
}

/** Every 12 months is every year, in the month of the start. */
function inStartsMonth({ frequency, interval, byMonth }: Rule, start?: Time): Partial<RuleParts> | null {
  if (!start || frequency !== 'MONTHLY' || interval % 12 !== 0 || byMonth.length > 0) return null;
  return { frequency: 'YEARLY', interval: interval / 12, byMonth: [start.month] };
}

/** "Every day that is a Monday" and "every month on Mondays" are both "every week on Monday". */
function filterAsExpansion(rule: Rule): Partial<RuleParts> | null {
  const { frequency } = rule;
  if (rule.interval !== 1 || rule.bySetPos.length > 0) return null;
  if (frequency === 'SECONDLY' && rule.bySecond.length > 0) return { frequency: 'MINUTELY' };
  if (frequency === 'MINUTELY' && rule.byMinute.length > 0) return { frequency: 'HOURLY' };
  if (frequency === 'HOURLY' && rule.byHour.length > 0 && lacks(rule, 'byYearDay')) return { frequency: 'DAILY' };
  if (frequency === 'DAILY' && rule.byMonthDay.length > 0) return { frequency: 'MONTHLY', skip: 'OMIT' };
  const onlyWeekdays =
    rule.byDay.length > 0 && !hasOrdinals(rule) && lacks(rule, 'byWeekNo', 'byYearDay', 'byMonthDay');
  if (onlyWeekdays && (frequency === 'DAILY' || isCoarser(frequency, 'WEEKLY'))) return { frequency: 'WEEKLY' };
  return frequency === 'MONTHLY' && rule.byMonth.length > 0 ? { frequency: 'YEARLY' } : null;
}

/** SKIP acts only on days that some months lack. */
function withoutIdleSkip(rule: Rule): Partial<RuleParts> | null {
  const takesStartDay = lacks(rule, 'byWeekNo', 'byYearDay', 'byMonthDay', 'byDay');
  const mayBeMissing = takesStartDay || rule.byMonthDay.some((day) => Math.abs(day) > 28);
  return rule.skip !== 'OMIT' && !(mayBeMissing && isCoarser(rule.frequency, 'WEEKLY')) ? { skip: 'OMIT' } : null;
}

/**
 * Without BYWEEKNO, WKST only says which of the rule's days opens the week, and only where weeks are left out or chosen
 * from. A start that is not given is taken to be on one of those days.
 */
function withPlainWeekStart(rule: Rule, start?: Time): Partial<RuleParts> | null {
  if (rule.weekStart === 'MO' || rule.byWeekNo.length > 0) return null;
  const groupsByWeek = rule.frequency === 'WEEKLY' && (rule.interval > 1 || rule.bySetPos.length > 0);
  const days = [...rule.byDay.map((day) => day.weekday), ...(start ? [weekdayOf(start)] : [])];
  const opener = (weekStart: Weekday) => {
    const distance = (day: Weekday) => modulo(WEEKDAYS.indexOf(day) - WEEKDAYS.indexOf(weekStart), 7);
    return days.toSorted((first, second) => distance(first) - distance(second))[0];
  };
  const actual = opener(rule.weekStart);
  if (!groupsByWeek || actual === opener('MO')) return { weekStart: 'MO' };
  return actual === rule.weekStart ? null : { weekStart: actual };
}

function lacks(rule: Rule, ...parts: readonly Selector[]): boolean {
  return parts.every((part) => rule[part].length === 0);
}

function hasOrdinals(rule: Rule): boolean {
  return rule.byDay.some((day) => day.ordinal !== null);
}

function hasOneTimeOfDay({ byHour, byMinute, bySecond }: Rule): boolean {
  return byHour.length < 2 && byMinute.length < 2 && bySecond.length < 2;
}

function hasOneDayAPeriod(rule: Rule): boolean {
  const { frequency, byDay, byMonthDay } = rule;
  if (!isCoarser(frequency, 'WEEKLY')) return frequency !== 'WEEKLY' || byDay.length < 2;
  if (frequency === 'YEARLY' && (rule.byMonth.length > 1 || !lacks(rule, 'byWeekNo', 'byYearDay'))) return false;
  if (byDay.length === 0) return byMonthDay.length < 2;
  return hasOrdinals(rule) ? byDay.length === 1 : byMonthDay.length === 1;
}
