import type { Catalogue } from '../catalogue.js';
import { frequencyFirst, listing, monthNames, ordinalWords, type RulePhrases } from '../rule-phrases.js';

const list = listing({ comma: ', ', and: ' and ', or: ' or ', to: ' to ' });
const month = monthNames('January February March April May June July August September October November December');

const NOUNS = {
  MO: 'Monday',
  TU: 'Tuesday',
  WE: 'Wednesday',
  TH: 'Thursday',
  FR: 'Friday',
  SA: 'Saturday',
  SU: 'Sunday',
  day: 'day',
  workday: 'weekday',
  weekendDay: 'weekend day',
  week: 'week',
  occurrence: 'occurrence',
};
const UNITS = {
  SECONDLY: 'second',
  MINUTELY: 'minute',
  HOURLY: 'hour',
  DAILY: 'day',
  WEEKLY: 'week',
  MONTHLY: 'month',
  YEARLY: 'year',
};
const SCOPES = { month: 'the month', year: 'the year', startMonth: 'the starting month' };
const ORDINALS = {
  first: ['first', 'second', 'third', 'fourth', 'fifth'],
  last: ['last', 'second-to-last', 'third-to-last', 'fourth-to-last', 'fifth-to-last'],
};

function figure(value: number, fromEnd = false): string {
  const isTeen = Math.floor(value / 10) % 10 === 1;
  return `${value}${(!isTeen && ['th', 'st', 'nd', 'rd'][value % 10]) || 'th'}${fromEnd ? '-to-last' : ''}`;
}

const rules: RulePhrases = {
  list,
  every: (frequency, interval) =>
    interval === 1 ? `every ${UNITS[frequency]}` : `every ${interval} ${UNITS[frequency]}s`,
  everyWorkday: 'every weekday',
  weekdays: (days, use) =>
    (use === 'choice' ? '' : 'a ') +
    list(
      days.map((day) => NOUNS[day]),
      use,
    ),
  allWeekdays: (days) => `every ${list(days.map((day) => NOUNS[day]))}`,
  nth: (ordinals, counted, use) => `the ${list(ordinalWords(ordinals, ORDINALS, figure), use)} ${NOUNS[counted]}`,
  monthDays: (days, use) => `the ${list.numbers(days, figure, use)}`,
  date: (day, number) => `${day} ${month(number)}`,
  of: (days, scope) => `${days} of ${typeof scope === 'string' ? SCOPES[scope] : list(scope.map(month))}`,
  on: (days) => `on ${days}`,
  onlyIf: (conditions) => `if it is ${conditions.join(' and also ')}`,
  weekNumbers: (weeks) => `${weeks.length === 1 ? 'week' : 'weeks'} ${list.numbers(weeks)}`,
  inWeeks: (weeks) => `in ${weeks}`,
  inMonths: (months) => `in ${list(months.map(month))}`,
  at: (clocks) => `at ${list(clocks)}`,
  during: (from, through) => `from ${from} to ${through}`,
  onClock: (hand, values) =>
    `${hand === 'hour' ? 'in' : 'at'} ${hand}${values.length === 1 ? '' : 's'} ${list.numbers(values)}`,
  positions: (occurrences, period) => `only ${occurrences} of each ${UNITS[period]}`,
  skip: {
    BACKWARD: 'moved to the previous day when that date does not exist',
    FORWARD: 'moved to the next day when that date does not exist',
  },
  weekStart: (day) => `with weeks starting on ${NOUNS[day]}`,
  count: (count) => ['once', 'twice'][count - 1] ?? `${count} times`,
  until: (day, number, year, clock) => `until ${day} ${month(number)} ${year}${clock ? ` at ${clock}` : ''}`,
  sentence: frequencyFirst,
};

export const en: Catalogue = { rules };
