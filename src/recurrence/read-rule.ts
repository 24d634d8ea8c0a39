import type { Notices } from '../notices.js';
import type { Time } from '../time/index.js';
import { checkFitsStart } from './engine/expansion.js';
import { withEnd } from './meaning.js';
import { isFinerThanDaily, quoted, type RuleParts, SELECTORS } from './parts.js';
import { Rule } from './rule.js';
import { isRulePart, readRuleParts, splitRuleText } from './rule-text.js';

type Report = (repair: string) => void;

/**
 * Reads RRULE text from a mail. Where `Rule.parse` would refuse a rule whose intent is plain, this repairs it and adds
 * a notice. It throws the same errors for the rest.
 */
export function readRule(text: string, start: Time | null, notices?: Notices): Rule {
  const report: Report = (repair) => notices?.add('rule-repaired', `A recurrence rule was repaired: ${repair}.`);
  const parts = withoutForbidden(readRuleParts(withoutFillers(splitRuleText(text), report)), report);
  const hasTwoEnds = parts.count && parts.until;
  const rule = new Rule(hasTwoEnds ? { ...parts, count: null } : parts);
  if (start) checkFitsStart(rule, start);
  if (!hasTwoEnds) return rule;
  const kept = start ? withEnd(rule, parts.count ?? null, rule.until, start) : rule;
  report(`it had both COUNT and UNTIL, and ${kept.until ? 'UNTIL' : 'COUNT'} was kept`);
  return kept;
}

/** Some producers write every part, with nothing, 0 or -1 for those that they do not use. */
function withoutFillers(values: Map<string, string>, report: Report): Map<string, string> {
  for (const [name, value] of values) {
    const isUnset = value === '' || ((name === 'COUNT' || name === 'INTERVAL') && (value === '0' || value === '-1'));
    if (isRulePart(name) && !isUnset) continue;
    // A misspelled BY part would change the dates, so it stays and is refused.
    if (name.startsWith('BY') && !isUnset) continue;
    values.delete(name);
    report(`${quoted(`${name}=${value}`)} was left out`);
  }
  return values;
}

/** Parts that RFC 5545 §3.3.10 forbids at this frequency are left over from another choice in the sender's form. */
function withoutForbidden(given: RuleParts, report: Report): RuleParts {
  const { frequency } = given;
  let parts = given;
  const drop = (part: 'byWeekNo' | 'byYearDay' | 'byMonthDay' | 'bySetPos') => {
    if (!parts[part]) return;
    parts = { ...parts, [part]: undefined };
    report(`${part.toUpperCase()} has no meaning in it and was left out`);
  };
  if (frequency !== 'YEARLY') drop('byWeekNo');
  if (frequency !== 'YEARLY' && !isFinerThanDaily(frequency)) drop('byYearDay');
  if (frequency === 'WEEKLY') drop('byMonthDay');
  if (SELECTORS.every((part) => !parts[part])) drop('bySetPos');
  const mayNumberDays = frequency === 'MONTHLY' || (frequency === 'YEARLY' && !parts.byWeekNo);
  const byDay = parts.byDay?.map((day) => String(day).replace(/^[+-]?\d+/, ''));
  if (mayNumberDays || String(byDay) === String(parts.byDay)) return parts;
  report('the numbers in BYDAY have no meaning in it and were left out');
  return { ...parts, byDay };
}
