import type { Time } from '../time/index.js';
import { canonicalText } from './meaning.js';
import {
  dayList,
  FREQUENCIES,
  type Frequency,
  faultIn,
  formatDay,
  isFinerThanDaily,
  isTime,
  numberList,
  oneOf,
  positiveNumber,
  quoted,
  type RuleDay,
  type RuleParts,
  SELECTORS,
  SKIPS,
  type Skip,
  WEEKDAYS,
  type Weekday,
} from './parts.js';
import { formatRule, readRuleParts, readUntil, splitRuleText } from './rule-text.js';

/** What every builder takes besides its days. */
export type RuleOptions = Pick<RuleParts, 'interval' | 'count' | 'until' | 'weekStart' | 'skip'>;

/** A rule as JSON: the parts that differ from their defaults, with days and the end as text. */
export interface RuleJson extends Omit<RuleParts, 'until' | 'byDay'> {
  readonly until?: string;
  readonly byDay?: readonly string[];
}

/** A recurrence rule (RFC 5545 §3.3.10). It has no start of its own: a {@link Recurrence} gives it one. */
export class Rule {
  /** FREQ: the period that repeats. */
  readonly frequency: Frequency;
  /** INTERVAL: 2 for every second period. */
  readonly interval: number;
  /** COUNT: how many instances there are, the start and any exceptions included. */
  readonly count: number | null;
  /** UNTIL: the latest possible instance. A date includes that whole day. */
  readonly until: Time | null;
  /** BYMONTH: 1 to 12. Like every list here it is sorted, and empty when the part is absent. */
  readonly byMonth: readonly number[];
  /** BYWEEKNO: weeks of the year; -1 is the last. */
  readonly byWeekNo: readonly number[];
  /** BYYEARDAY: days of the year; -1 is the last. */
  readonly byYearDay: readonly number[];
  /** BYMONTHDAY: days of the month; -1 is the last. */
  readonly byMonthDay: readonly number[];
  /** BYDAY: days of the week. */
  readonly byDay: readonly RuleDay[];
  /** BYHOUR: 0 to 23. */
  readonly byHour: readonly number[];
  /** BYMINUTE: 0 to 59. */
  readonly byMinute: readonly number[];
  /** BYSECOND: 0 to 60. No clock here shows a leap second, so 60 never matches. */
  readonly bySecond: readonly number[];
  /** BYSETPOS: which of each period's matches are kept; -1 is the last. */
  readonly bySetPos: readonly number[];
  /** WKST: the day on which a week begins. */
  readonly weekStart: Weekday;
  /** SKIP (RFC 7529): what becomes of a day of the month that does not exist. */
  readonly skip: Skip;

  /** Throws an `invalid-data` error that names the part at fault. */
  constructor(parts: RuleParts) {
    this.frequency = oneOf('FREQ', FREQUENCIES, parts?.frequency);
    this.interval = positiveNumber('INTERVAL', parts.interval ?? 1);
    this.count = parts.count === undefined || parts.count === null ? null : positiveNumber('COUNT', parts.count);
    this.until = parts.until ?? null;
    this.byMonth = numberList('byMonth', parts.byMonth);
    this.byWeekNo = numberList('byWeekNo', parts.byWeekNo);
    this.byYearDay = numberList('byYearDay', parts.byYearDay);
    this.byMonthDay = numberList('byMonthDay', parts.byMonthDay);
    this.byDay = dayList(parts.byDay);
    this.byHour = numberList('byHour', parts.byHour);
    this.byMinute = numberList('byMinute', parts.byMinute);
    this.bySecond = numberList('bySecond', parts.bySecond);
    this.bySetPos = numberList('bySetPos', parts.bySetPos);
    this.weekStart = oneOf('WKST', WEEKDAYS, parts.weekStart ?? 'MO');
    this.skip = oneOf('SKIP', SKIPS, parts.skip ?? 'OMIT');
    checkNames(parts, this);
    checkEnd(this);
    checkCombination(this);
  }

  /** Reads RRULE text, with or without `RRULE:` before it. The error for a malformed rule names the part at fault. */
  static parse(text: string): Rule {
    return new Rule(readRuleParts(splitRuleText(text)));
  }

  /** Reads what {@link Rule.toJSON} gives. */
  static fromJSON(json: RuleJson): Rule {
    if (typeof json !== 'object' || json === null) throw faultIn('A rule in JSON', 'must be an object');
    return new Rule({ ...json, until: json.until ? readUntil(json.until) : null });
  }

  /** Every day. */
  static daily(options?: RuleOptions): Rule {
    return new Rule({ ...options, frequency: 'DAILY' });
  }

  /** Every week on these days; with none, on the start's weekday. */
  static weekly(weekdays: readonly Weekday[] = [], options?: RuleOptions): Rule {
    return new Rule({ ...options, frequency: 'WEEKLY', byDay: weekdays });
  }

  /** Every month on this day; -1 is the last day. */
  static monthlyByDate(day: number, options?: RuleOptions): Rule {
    return new Rule({ ...options, frequency: 'MONTHLY', byMonthDay: [day] });
  }

  /** Every month on the nth such weekday; -1 is the last. */
  static monthlyByWeekday(ordinal: number, weekday: Weekday, options?: RuleOptions): Rule {
    return new Rule({ ...options, frequency: 'MONTHLY', byDay: [{ ordinal, weekday }] });
  }

  /** Every year on this date. */
  static yearlyByDate(month: number, day: number, options?: RuleOptions): Rule {
    return new Rule({ ...options, frequency: 'YEARLY', byMonth: [month], byMonthDay: [day] });
  }

  /** Every year on this day of the year; -1 is the last. */
  static yearlyByDayOfYear(day: number, options?: RuleOptions): Rule {
    return new Rule({ ...options, frequency: 'YEARLY', byYearDay: [day] });
  }

  /** Every year on the nth such weekday of this month; -1 is the last. */
  static yearlyByWeekday(month: number, ordinal: number, weekday: Weekday, options?: RuleOptions): Rule {
    return new Rule({ ...options, frequency: 'YEARLY', byMonth: [month], byDay: [{ ordinal, weekday }] });
  }

  /** A copy with these parts replaced. A new `count` removes `until`, and the other way round. */
  with(parts: Partial<RuleParts>): Rule {
    const oldEnd = parts.count || parts.until ? { count: null, until: null } : {};
    return new Rule({ ...this, ...oldEnd, ...parts });
  }

  /**
   * Whether two rules mean the same, however they are spelled. Given the `start`, what a rule leaves to its start is
   * filled in, and ends are compared by the last instance that they allow.
   */
  equals(other: Rule, start?: Time): boolean {
    return formatRule(this) === formatRule(other) || canonicalText(this, start) === canonicalText(other, start);
  }

  /** The RRULE value, without `RRULE:`. */
  toString(): string {
    return formatRule(this);
  }

  /** The parts that differ from their defaults. */
  toJSON(): RuleJson {
    const lists = [...SELECTORS, 'bySetPos' as const]
      .filter((part) => this[part].length > 0)
      .map((part) => [part, part === 'byDay' ? this.byDay.map(formatDay) : this[part]]);
    return {
      frequency: this.frequency,
      ...(this.interval !== 1 && { interval: this.interval }),
      ...(this.count !== null && { count: this.count }),
      ...(this.until !== null && { until: this.until.toJSON() }),
      ...Object.fromEntries(lists),
      ...(this.weekStart !== 'MO' && { weekStart: this.weekStart }),
      ...(this.skip !== 'OMIT' && { skip: this.skip }),
    };
  }
}

function checkNames(parts: RuleParts, rule: Rule): void {
  const stranger = Object.keys(parts).find((name) => !Object.hasOwn(rule, name));
  if (stranger) throw faultIn(quoted(stranger), `is not a rule part. The parts are ${Object.keys(rule).join(', ')}`);
}

function checkEnd({ count, until }: Rule): void {
  if (until === null) return;
  if (!isTime(until)) {
    throw faultIn('UNTIL', "must be a time from imip/time, such as parseTime('2027-06-03')");
  }
  if (count !== null) throw faultIn('COUNT and UNTIL', 'cannot be used together: keep one of them');
}

/** The combinations that RFC 5545 §3.3.10 forbids. */
function checkCombination(rule: Rule): void {
  const { frequency } = rule;
  if (rule.byWeekNo.length > 0 && frequency !== 'YEARLY') throw faultIn('BYWEEKNO', 'needs FREQ=YEARLY');
  if (rule.byYearDay.length > 0 && frequency !== 'YEARLY' && !isFinerThanDaily(frequency)) {
    throw faultIn('BYYEARDAY', `cannot be used with FREQ=${frequency}: use FREQ=YEARLY`);
  }
  if (rule.byMonthDay.length > 0 && frequency === 'WEEKLY') {
    throw faultIn('BYMONTHDAY', 'cannot be used with FREQ=WEEKLY: use FREQ=MONTHLY');
  }
  if (rule.byDay.some((day) => day.ordinal !== null)) {
    if (rule.byWeekNo.length > 0) throw faultIn('BYDAY', 'cannot number its days beside BYWEEKNO');
    if (frequency !== 'MONTHLY' && frequency !== 'YEARLY') {
      throw faultIn('BYDAY', 'can number its days only with FREQ=MONTHLY or FREQ=YEARLY');
    }
  }
  if (rule.bySetPos.length > 0 && SELECTORS.every((part) => rule[part].length === 0)) {
    throw faultIn('BYSETPOS', 'needs another BY part to choose from, such as BYDAY');
  }
}
