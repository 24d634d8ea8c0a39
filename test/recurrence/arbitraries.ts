import fc from 'fast-check';
import { Recurrence, Rule, WEEKDAYS } from '../../src/recurrence/index.js';
import {
  CalendarDate,
  DAY,
  FloatingTime,
  HOUR,
  MINUTE,
  parseTime,
  toZone,
  utc,
  ZonedTime,
} from '../../src/time/index.js';
import { take } from './support.js';

export const seeded = (numRuns: number) => ({ seed: 5545, numRuns });

/** How far a rule of each frequency is followed. */
export const REACH = {
  SECONDLY: HOUR / 2,
  MINUTELY: DAY,
  HOURLY: 30 * DAY,
  DAILY: 800 * DAY,
  WEEKLY: 1200 * DAY,
  MONTHLY: 2000 * DAY,
  YEARLY: 4500 * DAY,
};

const between = (min, max) => fc.integer({ min, max });
const seldom = (arbitrary, otherwise) => fc.oneof({ arbitrary: fc.constant(otherwise), weight: 3 }, arbitrary);
const some = (arbitrary) => seldom(fc.array(arbitrary, { minLength: 1, maxLength: 3 }), []);
const signed = (most) => fc.tuple(between(1, most), fc.constantFrom(1, 1, -1)).map(([size, sign]) => size * sign);
const weekday = fc.constantFrom(...WEEKDAYS);

/** Shortly before clocks change: at 02:00, at midnight, by half an hour, and by a whole day. */
const CHANGES = [
  ['2021-03-28T00:00', 'Europe/Berlin'],
  ['2021-10-31T00:00', 'Europe/Berlin'],
  ['2017-10-14T22:00', 'America/Sao_Paulo'],
  ['2021-10-03T00:00', 'Australia/Lord_Howe'],
  ['2011-12-28T22:00', 'Pacific/Apia'],
];

const wallClock = fc
  .tuple(
    between(1996, 2012),
    between(0, 11),
    fc.oneof(between(1, 31), between(28, 32)),
    between(0, 95),
    seldom(between(0, 899), 0),
  )
  .map(([year, month, day, quarter, second]) => Date.UTC(year, month, day, 0, quarter * 15, second));

export const starts = fc.oneof(
  wallClock.map((local) => CalendarDate.fromLocal(local)),
  wallClock.map((local) => FloatingTime.fromLocal(local)),
  fc
    .tuple(wallClock, fc.constantFrom('UTC', 'America/New_York', 'Australia/Sydney'))
    .map(([local, zone]) => ZonedTime.fromLocal(local, toZone(zone))),
  fc
    .tuple(fc.constantFrom(...CHANGES), between(0, 16), seldom(between(1, 14), 0))
    .map(([[text, zone], quarters, daysEarlier]) => {
      const time = parseTime(text, zone);
      return time.withLocal(time.localMilliseconds + quarters * 15 * MINUTE - daysEarlier * DAY);
    }),
);

const drawnParts = fc.record({
  frequency: fc.constantFrom(...Object.keys(REACH), 'WEEKLY', 'MONTHLY', 'YEARLY'),
  interval: fc.oneof(fc.constant(1), between(1, 4), fc.constantFrom(1, 7, 12, 14, 24, 25, 45, 60, 90)),
  byMonth: some(between(1, 12)),
  byWeekNo: some(fc.oneof(signed(53), fc.constantFrom(1, 52, 53, -1))),
  byYearDay: seldom(some(fc.oneof(signed(366), fc.constantFrom(1, 60, 366, -1))), []),
  byMonthDay: some(fc.oneof(signed(31), fc.constantFrom(1, 29, 30, 31, -1, -31))),
  byDay: fc.oneof(
    some(fc.record({ weekday, ordinal: fc.option(signed(5)) })),
    some(weekday),
    fc.subarray([...WEEKDAYS]),
  ),
  byHour: some(fc.oneof(between(0, 23), between(0, 3))),
  byMinute: some(fc.constantFrom(0, 15, 30, 45, 59)),
  bySecond: seldom(some(fc.constantFrom(0, 1, 30, 59, 60)), []),
  bySetPos: some(signed(3)),
  weekStart: seldom(weekday, 'MO'),
  skip: seldom(fc.constantFrom('BACKWARD', 'FORWARD'), 'OMIT'),
});

/** Leaves out what RFC 5545 forbids at the frequency. */
function allowed(parts, start) {
  const { frequency } = parts;
  const isFine = frequency.match(/SECOND|MINUTE|HOUR/);
  if (isFine && start.kind === 'date') return allowed({ ...parts, frequency: 'DAILY' }, start);
  const byWeekNo = frequency === 'YEARLY' ? parts.byWeekNo : [];
  const mayNumber = frequency === 'MONTHLY' || (frequency === 'YEARLY' && byWeekNo.length === 0);
  const rule = new Rule({
    ...parts,
    byWeekNo,
    byYearDay: isFine || frequency === 'YEARLY' ? parts.byYearDay : [],
    byMonthDay: frequency === 'WEEKLY' ? [] : parts.byMonthDay,
    byDay: mayNumber ? parts.byDay : parts.byDay.map((day) => day.weekday ?? day),
    bySetPos: [],
  });
  return String(rule).includes('BY') ? rule.with({ bySetPos: parts.bySetPos }) : rule;
}

const ends = fc.oneof(
  fc.constant({}),
  fc.record({ count: between(1, 40) }),
  fc.record({ percent: between(0, 100), kind: fc.constantFrom('date', 'floating', 'utc') }),
);

function ended(rule, start, { count, percent, kind }) {
  if (kind === undefined) return rule.with({ count });
  const local = start.localMilliseconds + (REACH[rule.frequency] / 100) * percent;
  if (kind === 'utc') return rule.with({ until: ZonedTime.fromLocal(local, utc) });
  return rule.with({ until: (kind === 'date' ? CalendarDate : FloatingTime).fromLocal(local) });
}

const ruleMakers = (parts) =>
  fc.tuple(parts, ends).map(
    ([drawn, end]) =>
      (start) =>
        ended(allowed(drawn, start), start, end),
  );
const withStart = (parts) => fc.tuple(starts, ruleMakers(parts)).map(([start, make]) => ({ start, rule: make(start) }));

/** Any valid rule, with a start that suits it. */
export const rulesWithStarts = withStart(drawnParts);

/** Mostly rules that the older notations can hold. */
export const simpleRulesWithStarts = withStart(
  fc
    .tuple(drawnParts, fc.subarray(['byMonth', 'byMonthDay', 'byDay', 'byYearDay', 'bySetPos', 'weekStart', 'skip']))
    .map(([parts, kept]) => {
      const others = Object.keys(parts).filter((name) => name.startsWith('by') && !kept.includes(name));
      return { ...parts, ...Object.fromEntries(others.map((name) => [name, []])) };
    }),
);

/** A whole recurrence set. Its exception rule ends, so that it cannot hide every occurrence for ever. */
export const recurrences = fc
  .record({
    first: rulesWithStarts,
    second: seldom(ruleMakers(drawnParts), null),
    excepting: seldom(seldom(fc.tuple(ruleMakers(drawnParts), between(1, 9)), null), null),
    added: some(between(-48, 2000)),
    lasting: some(between(-48, 2000)),
    excepted: some(between(0, 9)),
    done: some(between(0, 9)),
  })
  .map(({ first: { start, rule }, second, excepting, added, lasting, excepted, done }) => {
    const plain = new Recurrence({ start, rules: second ? [rule, second(start)] : [rule] });
    const early = take(plain, 10);
    const later = (hours) => start.plus({ seconds: hours * 3600 });
    return plain.with({
      dates: added.map(later),
      periods: lasting.map((hours) => ({ start: later(hours), end: later(hours + 24) })),
      exceptions: excepted.flatMap((index) => early[index] ?? []),
      exceptionRules: excepting ? [excepting[0](start).with({ count: excepting[1] })] : [],
      completions: done.flatMap((index) => early[index] ?? []),
    });
  });
