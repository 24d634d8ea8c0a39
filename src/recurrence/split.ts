import { ImipError } from '../errors.js';
import { DAY, SECOND, type Time, utc, ZonedTime } from '../time/index.js';
import type { Budget } from './engine/budget.js';
import { Expansion } from './engine/expansion.js';
import { iterate, unite } from './engine/sources.js';
import { impliedClock, impliedDays } from './implied.js';
import type { Recurrence, RecurrenceParts } from './recurrence.js';
import type { Rule } from './rule.js';
import { earliestLocal, positionOf } from './timeline.js';

export function split(whole: Recurrence, at: Time, budget: Budget): [Recurrence | null, Recurrence] {
  const next = whole.includes(at) ? at : whole.after(at);
  if (next === null) {
    throw new ImipError('not-found', `The series cannot be split at ${at}: it has no occurrence from then on.`);
  }
  if (whole.before(at) === null) return [null, whole];
  return [partBefore(whole, at, budget), partFrom(whole, at, next, budget)];
}

function partBefore(whole: Recurrence, at: Time, budget: Budget): Recurrence {
  const isEarlier = (time: Time) => positionOf(time) < positionOf(at);
  const listed = listedParts(whole, isEarlier, (day) => day.localMilliseconds <= at.localMilliseconds);
  if (isEarlier(whole.start)) {
    return whole.with({ ...listed, rules: whole.rules.map((rule) => endBefore(at, rule, whole.start, budget)) });
  }
  // Only RDATEs come before the start, and so before any rule.
  return whole.with({ ...listed, start: whole.before(at) ?? whole.start, rules: [], exceptionRules: [] });
}

function partFrom(whole: Recurrence, at: Time, next: Time, budget: Budget): Recurrence {
  const { start, rules, exceptionRules } = whole;
  const from = positionOf(at);
  const isLater = (time: Time) => positionOf(time) >= from;
  const listed = listedParts(whole, isLater, (day) => day.localMilliseconds + DAY > at.localMilliseconds);
  if (isLater(start)) return whole.with(listed);

  const instances = rules.map((rule) => new Expansion(rule, start).instances(from, Infinity, budget));
  const newStart = unite(instances).next() ?? next;
  const moved = rules.flatMap((rule) => moveRule(rule, start, newStart, budget));
  if (exceptionRules.length === 0 && moved.every((rule) => rule !== null)) {
    return whole.with({ ...listed, start: newStart, rules: moved });
  }
  // No later start is in step with all the rules. They keep the old one, and what came before is taken out.
  return whole.with({
    ...listed,
    exceptions: [start, ...listed.exceptions],
    exceptionRules: [...exceptionRules, ...rules.map((rule) => rule.with({ until: justBefore(at) }))],
  });
}

/** The listed times on one side of the split. A whole day that is excepted may lie on both. */
function listedParts(whole: Recurrence, keeps: (time: Time) => boolean, keepsDay: (day: Time) => boolean) {
  return {
    dates: whole.dates.filter(keeps),
    periods: whole.periods.filter((period) => keeps(period.start)),
    exceptions: whole.exceptions.filter((time) => (time.kind === whole.start.kind ? keeps(time) : keepsDay(time))),
    completions: whole.completions.filter(keeps),
  } satisfies Partial<RecurrenceParts>;
}

function endBefore(at: Time, rule: Rule, start: Time, budget: Budget): Rule {
  const goesOn = new Expansion(rule, start).instances(positionOf(at), Infinity, budget).next() !== null;
  return goesOn || (rule.count === null && rule.until === null) ? rule.with({ until: justBefore(at) }) : rule;
}

/** An UNTIL of the type that RFC 5545 §3.3.10 asks for. */
function justBefore(time: Time): Time {
  if (time.kind === 'zoned') return ZonedTime.fromInstant(time.epochMilliseconds - SECOND, utc);
  return time.withLocal(time.localMilliseconds - (time.kind === 'date' ? DAY : SECOND));
}

/** The rule that gives the same instances from a later start: none if it has ended, null if there is no such rule. */
function moveRule(rule: Rule, start: Time, newStart: Time, budget: Budget): [] | [Rule | null] {
  const expansion = new Expansion(rule, start);
  if (expansion.instances(positionOf(newStart), Infinity, budget).next() === null) return [];
  if (!expansion.isInStepWith(newStart) || isOvertaken(expansion, newStart, budget)) return [null];

  const implied = (from: Time) => ({
    ...impliedDays(rule, from),
    ...(from.kind !== 'date' && impliedClock(rule, from)),
  });
  const [before, after] = [implied(start), new Map(Object.entries(implied(newStart)))];
  const changed = Object.entries(before).filter(
    ([part, old]) => JSON.stringify(old) !== JSON.stringify(after.get(part)),
  );
  const explicit = rule.with(Object.fromEntries(changed));
  if (rule.count === null) return [explicit];
  let count = rule.count;
  for (const _ of iterate(expansion.instances(-Infinity, positionOf(newStart), budget))) count--;
  return [explicit.with({ count })];
}

/** Whether an instance from a gap comes after this time, although its wall clock is earlier. */
function isOvertaken(expansion: Expansion, time: Time, budget: Budget): boolean {
  const position = positionOf(time);
  const gap = time.localMilliseconds - earliestLocal(position, time);
  const following = [...iterate(expansion.instances(position + 1, position + gap, budget))];
  return following.some((instance) => instance.localMilliseconds < time.localMilliseconds);
}
