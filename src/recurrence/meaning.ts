import { defaultLimits } from '../limits.js';
import type { Time } from '../time/index.js';
import { Budget } from './engine/budget.js';
import { Expansion } from './engine/expansion.js';
import { RecurrenceSet } from './engine/recurrence-set.js';
import { impliedClock, impliedDays, withImpliedDays } from './implied.js';
import { SELECTORS } from './parts.js';
import { plainest } from './plainest.js';
import type { Rule } from './rule.js';
import { positionOf } from './timeline.js';

/** One mail can hold thousands of rules, so reading each may cost only a little. */
const LIMITS_WHILE_READING = { ...defaultLimits, work: 50_000 };

/** The same text for rules that mean the same. */
export function canonicalText(rule: Rule, start?: Time): string {
  if (start === undefined) return plainest(rule).toString();
  const last = lastInstance(rule, start, new Budget(defaultLimits));
  if (last?.equals(start)) return 'once';
  return `${spelledOut(rule.with({ count: null, until: null }), start)} to ${last && positionOf(last)}`;
}

/** The rule with this count or this end. Given both, it gets the one that comes first. */
export function withEnd(rule: Rule, count: number | null, until: Time | null, start: Time): Rule {
  if (count === null || until === null) return rule.with({ count, until });
  const [counted, dated] = [rule.with({ count }), rule.with({ until })];
  const budget = new Budget(LIMITS_WHILE_READING);
  const end = lastInstance(dated, start, budget) ?? start;
  const rest = new Expansion(counted, start).instances(positionOf(end), Infinity, budget);
  return rest.next() === null && !end.equals(start) ? counted : dated;
}

/** The last time that the rule gives, the start included. Null if it has no end. */
function lastInstance(rule: Rule, start: Time, budget: Budget): Time | null {
  if (rule.count === null && rule.until === null) return null;
  const parts = { start, rules: [rule], dates: [], periods: [], exceptions: [], exceptionRules: [], completions: [] };
  return new RecurrenceSet(parts).lastThrough(Infinity, budget);
}

/** The plainest form, with the days that it takes from the start written out, and without the start's time of day. */
export function spelledOut(rule: Rule, start: Time): Rule {
  const plain = plainest(withoutImplied(plainest(rule, start), start), start);
  return plainest(withImpliedDays(plain, start), start);
}

/** Without the parts that only repeat what the start says. */
function withoutImplied(rule: Rule, start: Time): Rule {
  const meaning = (of: Rule) => JSON.stringify([impliedDays(of, start), impliedClock(of, start)]);
  let short = rule;
  for (const part of SELECTORS) {
    const isOnlySelector = SELECTORS.every((other) => other === part || short[other].length === 0);
    if (short[part].length === 0 || (isOnlySelector && short.bySetPos.length > 0)) continue;
    const shorter = short.with({ [part]: [] });
    if (meaning(shorter) === meaning(rule)) short = shorter;
  }
  return short;
}
