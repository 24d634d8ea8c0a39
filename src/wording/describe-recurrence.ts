import { ImipError } from '../errors.js';
import { Recurrence, type Rule, recursWithinDay } from '../recurrence/index.js';
import { DAY, modulo, type Time, utc } from '../time/index.js';
import { catalogueOf } from './catalogue.js';
import { type DescribeRuleOptions, describeRule } from './describe-rule.js';

/**
 * A recurrence in words, with its added dates and its exceptions: "every week on Monday, 10 times; except on 8 February
 * 2027". Dates are those of the start's zone.
 */
export function describeRecurrence(
  recurrence: Recurrence,
  options: Pick<DescribeRuleOptions, 'language'> = {},
): string {
  if (!(recurrence instanceof Recurrence)) {
    throw new ImipError(
      'invalid-argument',
      'This is not a Recurrence. Make one with Recurrence.parse, or use describeRule.',
    );
  }
  const { start, rules, exceptionRules, dates, periods, exceptions } = recurrence;
  const { language } = options;
  const phrases = catalogueOf(language).rules;
  const added = [...(rules.length === 0 ? [start] : []), ...dates, ...periods.map((period) => period.start)];
  const showsClocks = rules.some(setsClock) || [...added, ...exceptions].some((time) => differsInClock(time, start));

  const ofRule = (rule: Rule) => describeRule(rule, { start, language });
  const ofDate = (time: Time) => {
    const { day, month, year, hour, minute, second } = time;
    const clock = showsClocks && time.kind !== 'date' ? phrases.clock(hour, minute, second) : null;
    return phrases.fullDate(phrases.longDate(day, month, year), clock);
  };
  const ofDates = (times: readonly Time[]) => {
    const inOrder = times.toSorted((one, other) => one.instantIn(utc) - other.instantIn(utc));
    return times.length === 0 ? [] : [phrases.onDates(phrases.list([...new Set(inOrder.map(ofDate))]))];
  };
  const [first = '', ...others] = [...rules.map(ofRule), ...ofDates(added)];
  const excepted = [...exceptionRules.map(ofRule), ...ofDates(exceptions)];
  return [first, ...others.map(phrases.also), ...excepted.map(phrases.except)].join(phrases.semicolon);
}

function setsClock(rule: Rule): boolean {
  return recursWithinDay(rule) || rule.byHour.length + rule.byMinute.length + rule.bySecond.length > 0;
}

function differsInClock(time: Time, start: Time): boolean {
  return time.kind !== 'date' && modulo(time.localMilliseconds - start.localMilliseconds, DAY) !== 0;
}
