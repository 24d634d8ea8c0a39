import { ImipError } from '../errors.js';
import { Recurrence, type Rule, type RuleParts, WEEKDAYS, type Weekday } from '../recurrence/index.js';
import { DAY, daysInMonth, modulo, type Time } from '../time/index.js';
import { endless } from './timing.js';

/** Gives the new original start of an occurrence of a series that has moved; null if it has none. */
export type Shift = (recurrenceId: Time) => Time | null;

/** Follows the occurrences of one series into another, which starts elsewhere or has other rules. */
export function shiftBetween(old: Recurrence, next: Recurrence): Shift {
  const pattern = next.with({ dates: [], periods: [], exceptions: [], rules: next.rules.map(endless) });
  const oldPattern = old.with({ exceptions: [] });
  const distance = next.start.localMilliseconds - old.start.localMilliseconds;
  // A series that only starts at a later occurrence has not moved, and its holidays stay where they are.
  const hasMoved = next.start.kind !== old.start.kind || !oldPattern.includes(next.start);
  const isIrregular = next.rules.some(({ frequency }) => frequency === 'MONTHLY' || frequency === 'YEARLY');
  const added = new Set([...old.dates, ...old.periods.map(({ start }) => start)].map(String));
  return (written) => {
    const time = old.align(written);
    const guess = next.start.withLocal(time.localMilliseconds + (hasMoved ? distance : 0));
    if (added.has(String(time)) || pattern.includes(guess)) return guess;
    // The first Wednesday is not always the day after the first Tuesday.
    const near = isIrregular ? pattern.after(guess.plus({ days: -8 })) : null;
    return near !== null && near.localMilliseconds - guess.localMilliseconds <= 7 * DAY ? near : null;
  };
}

/** The series from another start, with the given rules or with its own moved along. */
export function shiftRecurrence(old: Recurrence, start: Time, given?: readonly Rule[]): Recurrence {
  const rules = given ?? old.rules.map((rule) => shiftRule(rule, old, start));
  const shift = shiftBetween(old, new Recurrence({ start, rules }));
  const all = (times: readonly Time[]) => times.flatMap((time) => shift(time) ?? []);
  const periods = old.periods.flatMap((period) =>
    all([period.start]).map((moved) => ({
      start: moved,
      end: moved.withLocal(moved.localMilliseconds + period.end.localMilliseconds - period.start.localMilliseconds),
    })),
  );
  return new Recurrence({
    start,
    rules,
    exceptionRules: old.exceptionRules.map((rule) => shiftRule(rule, old, start)),
    dates: all(old.dates),
    periods,
    exceptions: all(old.exceptions),
  });
}

function shiftRule(rule: Rule, old: Recurrence, start: Time): Rule {
  const alone = new Recurrence({ start: old.start, rules: [rule] });
  if (start.kind === old.start.kind && alone.includes(start)) return rule;
  const moved = endless(rule).with(movedParts(rule, old.start, start));
  const last = rule.until && alone.last();
  const until = last && (shiftBetween(alone, new Recurrence({ start, rules: [moved] }))(last) ?? rule.until);
  return moved.with({ count: rule.count, until });
}

function movedParts(rule: Rule, from: Time, to: Time): Partial<RuleParts> {
  const days = Math.floor(to.localMilliseconds / DAY) - Math.floor(from.localMilliseconds / DAY);
  const single = (values: readonly number[], was: number, now: number) => {
    if (values.length === 0 || was === now) return values;
    return values.length === 1 ? [now] : tooIntricate(rule);
  };
  const clock = {
    byHour: to.kind === 'date' ? [] : single(rule.byHour, from.hour, to.hour),
    byMinute: to.kind === 'date' ? [] : single(rule.byMinute, from.minute, to.minute),
    bySecond: to.kind === 'date' ? [] : single(rule.bySecond, from.second, to.second),
  };
  if (days === 0) return clock;
  if (rule.byWeekNo.length + rule.byYearDay.length > 0) return tooIntricate(rule);

  const later = (weekday: Weekday) => WEEKDAYS[modulo(WEEKDAYS.indexOf(weekday) + days, 7)] ?? weekday;
  const isLastWeek = to.day + 7 > daysInMonth(to.year, to.month);
  const nth = (was: number) => (was === -1 && isLastWeek ? -1 : to.weekOfMonth);
  const countsDays = rule.bySetPos.length > 0 || rule.byDay.some(({ ordinal }) => ordinal);
  const countsInYear = rule.frequency === 'YEARLY' && rule.byMonth.length === 0;
  if (countsDays && (rule.byDay.length !== 1 || rule.bySetPos.length > 1 || countsInYear)) return tooIntricate(rule);
  return {
    ...clock,
    byDay: rule.byDay.map(({ weekday, ordinal }) => ({ weekday: later(weekday), ordinal: ordinal && nth(ordinal) })),
    bySetPos: rule.bySetPos.map(nth),
    byMonthDay: single(rule.byMonthDay, from.day, to.day),
    byMonth: rule.frequency === 'YEARLY' ? single(rule.byMonth, from.month, to.month) : rule.byMonth,
    // With several days in every other week, the week's boundary decides which days belong together.
    weekStart:
      rule.frequency === 'WEEKLY' && rule.interval > 1 && rule.byDay.length > 1
        ? later(rule.weekStart)
        : rule.weekStart,
  };
}

function tooIntricate(rule: Rule): never {
  throw new ImipError(
    'invalid-argument',
    `There is no one way to move the rule ${rule}. Give the new rule with the new start.`,
  );
}
