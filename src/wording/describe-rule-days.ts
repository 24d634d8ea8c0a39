import { isCoarser, picksWholeDays, placesDaysInYear, type Rule, WEEKDAYS, type Weekday } from '../recurrence/index.js';
import type { Counted, RulePhrases, Scope, Use } from './rule-phrases.js';

/** Sets of weekdays that have a name. */
const NAMED_SETS = new Map<string, Counted>([
  ['MO,TU,WE,TH,FR', 'workday'],
  ['SA,SU', 'weekendDay'],
]);

/** A rule's days in words. What is absent is empty. */
export interface WordedDays {
  /** Replaces "every week", where it includes the days. */
  readonly every?: string;
  readonly days: string;
  /** The months, unless the days already name them. */
  readonly months: string;
  readonly conditions: readonly string[];
  /** What is left of BYSETPOS to be told. */
  readonly positions: readonly number[];
}

/** What one BY part says: the days, and where they are counted unless they are plain weekdays. */
interface Selection {
  readonly scope: Scope | null;
  terms(use: Use): string[];
}

/** The first part that picks days is the rule's choice. Any other can only narrow it, so it is a condition. */
export function describeDays(rule: Rule, phrases: RulePhrases): WordedDays {
  const { frequency, byMonth, bySetPos } = rule;
  const months = byMonth.length > 0 ? phrases.inMonths(byMonth) : '';
  const idiom = idiomFor(rule, phrases);
  if (idiom) return { days: '', months, conditions: [], positions: [], ...idiom };

  const selections = selectionsOf(rule, phrases);
  const choice = frequency === 'DAILY' ? undefined : selections.shift();
  const conditions = selections.map((selection) => scoped(selection, 'condition', phrases));
  const rest = { conditions, positions: bySetPos };
  if (choice === undefined) return { days: '', months, ...rest };
  if (choice.scope === 'month') return { ...inMonths(choice.terms('choice'), rule, phrases), ...rest };
  return { days: phrases.on(scoped(choice, 'choice', phrases)), months, ...rest };
}

/** "the first and last Monday", "the third Monday from the end". */
export function countedTerms(
  ordinals: readonly number[],
  counted: Counted,
  phrases: RulePhrases,
  use: Use = 'choice',
): string[] {
  const groups = [
    ordinals.filter((ordinal) => ordinal > 0),
    ordinals.filter((ordinal) => ordinal < -2),
    ordinals.filter((ordinal) => ordinal === -1 || ordinal === -2),
  ];
  const [fromStart = [], far = [], near = []] = groups;
  const merged = far.length === 0 ? [[...fromStart, ...near]] : groups;
  return merged.filter((group) => group.length > 0).map((group) => phrases.nth(group, counted, use));
}

/** "every weekday", "on the last weekday", "on 3 June". */
function idiomFor(rule: Rule, phrases: RulePhrases): Partial<WordedDays> | null {
  const { frequency, byMonth, byMonthDay, byDay, bySetPos } = rule;
  if (rule.byWeekNo.length + rule.byYearDay.length > 0) return null;
  const [[day], [month]] = [byMonthDay, byMonth];
  if (day !== undefined) {
    const isDate = frequency === 'YEARLY' && byMonthDay.length + byMonth.length === 2 && day > 0;
    if (!isDate || month === undefined || byDay.length + bySetPos.length > 0) return null;
    return { days: phrases.on(phrases.date(phrases.longDate(day, month, null))), months: '' };
  }
  const set = NAMED_SETS.get(byDay.map(({ ordinal, weekday }) => (ordinal ?? '') + weekday).join());
  if (bySetPos.length === 0) {
    return set === 'workday' && frequency === 'WEEKLY' && rule.interval === 1 ? { every: phrases.everyWorkday } : null;
  }
  return set && picksWholeDays(rule) ? inMonths(countedTerms(bySetPos, set, phrases), rule, phrases) : null;
}

function inMonths(terms: readonly string[], rule: Rule, phrases: RulePhrases): Pick<WordedDays, 'days' | 'months'> {
  const days = phrases.list(terms);
  if (rule.byMonth.length > 0) return { days: phrases.on(phrases.of(days, rule.byMonth)), months: '' };
  return { days: phrases.on(rule.frequency === 'MONTHLY' ? days : phrases.of(days, 'month')), months: '' };
}

function scoped({ scope, terms }: Selection, use: Use, phrases: RulePhrases): string {
  const days = phrases.list(terms(use), use);
  return scope === null ? days : phrases.of(days, scope);
}

function selectionsOf(rule: Rule, phrases: RulePhrases): Selection[] {
  const { byYearDay, byMonthDay, byDay } = rule;
  const isYearly = rule.frequency === 'YEARLY';
  const selections: Selection[] = [];
  if (byYearDay.length > 0) {
    selections.push({ scope: 'year', terms: (use) => countedTerms(byYearDay, 'day', phrases, use) });
  }
  if (byMonthDay.length > 0) {
    const scope = isYearly && !placesDaysInYear(rule) ? 'startMonth' : 'month';
    selections.push({ scope, terms: (use) => monthDayTerms(byMonthDay, phrases, use) });
  }
  if (byDay.length > 0) {
    const scope = isYearly && rule.byMonth.length === 0 ? 'year' : 'month';
    const isNumbered = byDay.some(({ ordinal }) => ordinal !== null);
    selections.push({ scope: isNumbered ? scope : null, terms: (use) => weekdayTerms(rule, phrases, use) });
  }
  return selections;
}

function monthDayTerms(days: readonly number[], phrases: RulePhrases, use: Use): string[] {
  const [dated, fromEnd] = [days.filter((day) => day > 0), days.filter((day) => day < 0)];
  return [...(dated.length > 0 ? [phrases.monthDays(dated, use)] : []), ...countedTerms(fromEnd, 'day', phrases, use)];
}

function weekdayTerms({ frequency, byDay, byWeekNo }: Rule, phrases: RulePhrases, use: Use): string[] {
  const ordinalsOf = (weekday: Weekday) => byDay.flatMap((day) => (day.weekday === weekday && day.ordinal) || []);
  const numbered = new Set(byDay.filter(({ ordinal }) => ordinal !== null).map(({ weekday }) => weekday));
  const terms = [...numbered].flatMap((weekday) => countedTerms(ordinalsOf(weekday), weekday, phrases, use));
  const plain = WEEKDAYS.filter((weekday) => byDay.some((day) => day.weekday === weekday && day.ordinal === null));
  if (plain.length === 0) return terms;
  const meansAll = use === 'choice' && isCoarser(frequency, 'WEEKLY') && byWeekNo.length === 0;
  return [meansAll ? phrases.allWeekdays(plain) : phrases.weekdays(plain, use), ...terms];
}
