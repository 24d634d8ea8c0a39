import type { Time } from '../../time/index.js';
import { checkRule, checkTime } from '../arguments.js';
import { dayOfYear } from '../implied.js';
import { withEnd } from '../meaning.js';
import { type Frequency, faultIn, quoted, type RuleDay, type RuleParts, WEEKDAYS, weekdayOf } from '../parts.js';
import { Rule } from '../rule.js';
import { formatUntil, readUntil } from '../rule-text.js';
import { fitRule, type Notation } from './notation.js';

const VCALENDAR: Notation = {
  name: 'vCalendar 1.0',
  parts: { WEEKLY: ['byDay'], MONTHLY: ['byDay', 'byMonthDay'], YEARLY: ['byMonth', 'byMonthDay', 'byYearDay'] },
  obstacle: ({ frequency, byMonth, byYearDay, byMonthDay, byDay }, start) => {
    if (frequency === 'MONTHLY' && byDay.length > 0 && byMonthDay.length > 0) return 'BYDAY beside BYMONTHDAY';
    if (frequency === 'MONTHLY' && byDay.some(({ ordinal }) => ordinal === null || Math.abs(ordinal) > 5)) {
      return 'a monthly BYDAY without a number from 1 to 5';
    }
    if (byYearDay.some((day) => day < 0)) return 'a negative BYYEARDAY';
    if (byYearDay.length > 0) return byMonth.length + byMonthDay.length > 0 ? 'BYYEARDAY beside other days' : null;
    return frequency === 'YEARLY' && String(byMonthDay) !== String(start.day)
      ? "a yearly BYMONTHDAY that is not DTSTART's"
      : null;
  },
};

const KINDS = new Map<string, readonly [Frequency, (words: string[], start: Time) => Partial<RuleParts>]>([
  ['D', ['DAILY', (words) => (words.length > 0 ? unexpected(words[0]) : {})]],
  ['W', ['WEEKLY', (words) => ({ byDay: words.map((word) => (isWeekday(word) ? word : unexpected(word))) })]],
  ['MP', ['MONTHLY', (words, start) => ({ byDay: readPositions(words, start) })]],
  ['MD', ['MONTHLY', (words) => ({ byMonthDay: words.map((word) => (word === 'LD' ? -1 : readNumber(word))) })]],
  ['YM', ['YEARLY', (words) => ({ byMonth: words.map(readNumber) })]],
  ['YD', ['YEARLY', (words, start) => ({ byYearDay: words.length > 0 ? words.map(readNumber) : [dayOfYear(start)] })]],
]);

/**
 * Reads a rule in the basic grammar of vCalendar 1.0, such as `W2 MO TH #10` or `MP1 1- FR #0`. `#n` counts
 * occurrences as in Horde, `#0` is for ever, and a rule with no end at all has two occurrences, as vCalendar prescribes.
 */
export function parseVCalendarRule(text: string, start: Time): Rule {
  const [head = '', ...words] = String(text).trim().toUpperCase().split(/\s+/);
  const [, kind = '', interval = ''] = /^([A-Z]+)(\d*)$/.exec(head) ?? [];
  const [frequency, readDays] = KINDS.get(kind) ?? [];
  if (!frequency || !readDays)
    throw faultIn(quoted(head), 'does not begin a vCalendar rule: use D, W, MP, MD, YM or YD');
  const ends = words.filter(isEnd);
  if (!words.slice(words.length - ends.length).every(isEnd) || ends.length > 2) unexpected(words.at(-1));
  const days = readDays(words.slice(0, words.length - ends.length), checkTime(start, 'The start'));
  const endless = new Rule({ frequency, interval: Number(interval || 1), ...days });
  const count = Number(ends.find((word) => word.startsWith('#'))?.slice(1) ?? (ends.length === 0 ? 2 : 0));
  const endDate = ends.find((word) => !word.startsWith('#'));
  return withEnd(endless, count || null, endDate === undefined ? null : readUntil(endDate), start);
}

/** Writes a rule in the basic grammar of vCalendar 1.0. Throws an `unsupported` error that names what does not fit. */
export function formatVCalendarRule(rule: Rule, start: Time): string {
  const fitted = fitRule(VCALENDAR, checkRule(rule), checkTime(start, 'The start'));
  const [kind, words] = kindAndDays(fitted);
  const end = fitted.until ? formatUntil(fitted.until) : `#${fitted.count ?? 0}`;
  return [`${kind}${fitted.interval}`, ...words, end].join(' ');
}

function kindAndDays({
  frequency,
  byMonth,
  byYearDay,
  byMonthDay,
  byDay,
}: Rule): [string, readonly (string | number)[]] {
  if (frequency === 'WEEKLY') return ['W', byDay.map((day) => day.weekday)];
  if (frequency === 'YEARLY') return byYearDay.length > 0 ? ['YD', byYearDay] : ['YM', byMonth];
  if (frequency !== 'MONTHLY') return ['D', []];
  if (byDay.length === 0) return ['MD', byMonthDay.map((day) => (day > 0 ? day : `${-day}-`))];
  return [
    'MP',
    byDay.map(({ ordinal, weekday }) => `${Math.abs(ordinal ?? 0)}${(ordinal ?? 0) > 0 ? '+' : '-'} ${weekday}`),
  ];
}

/** In `1+ 2+ MO TU 1- FR`, each run of numbers goes with the run of weekdays after it. The start fills in the rest. */
function readPositions(words: readonly string[], start: Time): RuleDay[] {
  const days = new Map<string, RuleDay>();
  let ordinals = new Set<number>();
  let runIsUsed = false;
  const add = (weekday: RuleDay['weekday']) => {
    for (const ordinal of ordinals.size > 0 ? ordinals : [start.weekOfMonth])
      days.set(ordinal + weekday, { ordinal, weekday });
    runIsUsed = true;
  };
  for (const word of words) {
    if (isWeekday(word)) {
      add(word);
      continue;
    }
    if (!/^[1-5][+-]?$/.test(word)) unexpected(word);
    if (runIsUsed) ordinals = new Set();
    ordinals.add(readNumber(word));
    runIsUsed = false;
  }
  if (!runIsUsed) add(weekdayOf(start));
  return [...days.values()];
}

function readNumber(word: string): number {
  if (!/^\d{1,3}[+-]?$/.test(word)) unexpected(word);
  return Number.parseInt(word, 10) * (word.endsWith('-') ? -1 : 1);
}

function isWeekday(word: string): word is RuleDay['weekday'] {
  return WEEKDAYS.some((weekday) => weekday === word);
}

function isEnd(word: string): boolean {
  return /^(?:#\d+$|\d{8})/.test(word);
}

function unexpected(word: string | undefined): never {
  throw faultIn(
    quoted(word),
    'is out of place in a vCalendar 1.0 rule. Only the basic grammar is read, as in W2 MO TH #10',
  );
}
