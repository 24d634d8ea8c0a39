import {
  checkRule,
  checkTime,
  impliedClock,
  isCoarser,
  lastDayOf,
  plainest,
  type Rule,
  recursWithinDay,
  withImpliedDays,
} from '../recurrence/index.js';
import { type Time, toZone, type Zone } from '../time/index.js';
import { catalogueOf } from './catalogue.js';
import { countedTerms, describeDays } from './describe-rule-days.js';
import type { LanguageTag } from './language-tag.js';
import { type RulePhrases, runsOf } from './rule-phrases.js';

/** More times of day than this are told by hour and minute. */
const MOST_CLOCKS = 8;

/** How {@link describeRule} words a rule. */
export interface DescribeRuleOptions {
  /** The series' start. It fills in the days that the rule leaves open, and gives the zone of its end. */
  readonly start?: Time | undefined;
  /** Without a start, the zone in which an end in UTC is read. */
  readonly zone?: Zone | string | undefined;
  /** English by default. */
  readonly language?: LanguageTag | undefined;
}

/** Any rule in words: "every 2 weeks on Monday and Thursday, until 3 June 2027". */
export function describeRule(rule: Rule, options: DescribeRuleOptions = {}): string {
  const start = options.start && checkTime(options.start, 'The start');
  checkRule(rule);
  const phrases = catalogueOf(options.language).rules;
  const plain = start ? plainest(withImpliedDays(plainest(rule, start), start), start) : plainest(rule);
  const { frequency, interval, weekStart, skip } = plain;
  const { every, days, months, conditions, positions } = describeDays(plain, phrases);
  const remarks = [
    conditions.length > 0 && phrases.onlyIf(conditions),
    positions.length > 0 && phrases.positions(phrases.list(countedTerms(positions, 'occurrence', phrases)), frequency),
    skip !== 'OMIT' && phrases.skip[skip],
    weekStart !== 'MO' && phrases.weekStart(weekStart),
    describeEnd(plain, options, phrases),
  ];
  return phrases.sentence({
    frequency,
    every: every ?? phrases.every(frequency, interval),
    days,
    weeks: describeWeeks(plain.byWeekNo, phrases),
    months,
    times: describeClock(plain, start, phrases),
    remarks: remarks.filter((remark) => typeof remark === 'string'),
  });
}

function describeWeeks(weeks: readonly number[], phrases: RulePhrases): string {
  if (weeks.length === 0) return '';
  const [numbered, fromEnd] = [weeks.filter((week) => week > 0), weeks.filter((week) => week < 0)];
  const terms = numbered.length > 0 ? [phrases.weekNumbers(numbered)] : [];
  if (fromEnd.length > 0) terms.push(phrases.of(phrases.list(countedTerms(fromEnd, 'week', phrases)), 'year'));
  return phrases.inWeeks(phrases.list(terms));
}

function describeClock(rule: Rule, start: Time | undefined, phrases: RulePhrases): string[] {
  const { frequency, byHour, byMinute, bySecond } = rule;
  if (start?.kind === 'date' || byHour.length + byMinute.length + bySecond.length === 0) return [];
  const picksHours = isCoarser(frequency, 'HOURLY');
  const clocks = picksHours ? clocksOf(rule, start, phrases) : [];
  if (clocks.length > 0) return [phrases.at(clocks)];
  const { clock } = phrases;
  const spans = runsOf(byHour).map((run) => phrases.during(clock(Math.min(...run), 0), clock(Math.max(...run), 59)));
  return [
    byHour.length > 0 && (picksHours ? phrases.onClock('hour', byHour) : phrases.list(spans)),
    byMinute.length > 0 && phrases.onClock('minute', byMinute),
    bySecond.length > 0 && phrases.onClock('second', bySecond),
  ].filter((piece) => piece !== false);
}

/** The times of day, if they are known and few. */
function clocksOf(rule: Rule, start: Time | undefined, { clock }: RulePhrases): string[] {
  const { byHour, byMinute, bySecond } = start ? impliedClock(rule, start) : rule;
  const seconds = bySecond.length > 0 ? bySecond : [0];
  if (byHour.length * byMinute.length * seconds.length > MOST_CLOCKS) return [];
  return byHour.flatMap((hour) => byMinute.flatMap((minute) => seconds.map((second) => clock(hour, minute, second))));
}

function describeEnd(rule: Rule, { start, zone }: DescribeRuleOptions, phrases: RulePhrases): string | null {
  const { count, until } = rule;
  if (until === null) return count === null ? null : phrases.count(count);
  const seenIn = start?.kind === 'zoned' ? start.zone : zone;
  const local = until.kind === 'zoned' && seenIn !== undefined ? until.inZone(toZone(seenIn)) : until;
  const needsClock = local.kind !== 'date' && start?.kind !== 'date' && recursWithinDay(rule);
  const { day, month, year } = start && !needsClock ? lastDayOf(rule, until, start) : local;
  return phrases.until(
    phrases.longDate(day, month, year),
    needsClock ? phrases.clock(local.hour, local.minute, local.second) : null,
  );
}
