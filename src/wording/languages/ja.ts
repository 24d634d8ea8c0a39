// Japanese. Model-written.
import type { Catalogue } from '../catalogue.js';
import { type Counted, listing, type RuleOutline, type RulePhrases } from '../rule-phrases.js';

const list = listing({ comma: '、', and: 'と', or: 'または', to: '〜' });

const NOUNS = {
  MO: '月曜日',
  TU: '火曜日',
  WE: '水曜日',
  TH: '木曜日',
  FR: '金曜日',
  SA: '土曜日',
  SU: '日曜日',
  day: '日',
  workday: '平日',
  weekendDay: '週末の日',
  week: '週',
  occurrence: '回',
};
const UNITS = {
  SECONDLY: { every: '毎秒', span: '秒', each: '各秒' },
  MINUTELY: { every: '毎分', span: '分', each: '各分' },
  HOURLY: { every: '毎時', span: '時間', each: '各時間' },
  DAILY: { every: '毎日', span: '日', each: '各日' },
  WEEKLY: { every: '毎週', span: '週間', each: '各週' },
  MONTHLY: { every: '毎月', span: 'か月', each: '各月' },
  YEARLY: { every: '毎年', span: '年', each: '各年' },
};
const HANDS = { hour: '時台', minute: '分', second: '秒' };
const SCOPES = { month: '各月', year: 'その年', startMonth: '開始月' };

const months = (numbers: readonly number[]) => list.numbers(numbers, (month) => `${month}月`);

function nth(ordinal: number, counted: Counted): string {
  const noun = NOUNS[counted];
  const isWeekday = noun.endsWith('曜日');
  if (ordinal === -1) return isWeekday || noun.length === 1 ? `最終${noun}` : `最後の${noun}`;
  if (ordinal > 0 && isWeekday) return `第${ordinal}${noun}`;
  const place = noun.length === 1 ? `${Math.abs(ordinal)}${noun}目` : `${Math.abs(ordinal)}番目の${noun}`;
  return ordinal > 0 ? place : `最後から${place}`;
}

/** Japanese goes from the largest unit to the smallest, so the frequency stands where its unit belongs. */
function sentence({ frequency, every, days, weeks, months, times, remarks }: RuleOutline): string {
  const pieces = [months, weeks, days, ...times];
  const places: Partial<Record<typeof frequency, number>> = { YEARLY: 0, MONTHLY: 0, WEEKLY: 2, DAILY: 3, HOURLY: 3 };
  const place = places[frequency] ?? pieces.length;
  const [before, after] = [pieces.slice(0, place), pieces.slice(place)].map((part) => part.filter(Boolean).join('の'));
  const fromFrequency = every + (after && !every.startsWith('毎') ? 'の' : '') + after;
  return [before ? `${before}の${fromFrequency}` : fromFrequency, ...remarks].join('、');
}

const rules: RulePhrases = {
  list,
  every: (frequency, interval) => (interval === 1 ? UNITS[frequency].every : `${interval}${UNITS[frequency].span}ごと`),
  everyWorkday: '毎週月曜日〜金曜日',
  weekdays: (days, use) =>
    list(
      days.map((day) => NOUNS[day]),
      use,
    ),
  allWeekdays: (days) => `すべての${list(days.map((day) => NOUNS[day]))}`,
  nth: (ordinals, counted, use) =>
    list(
      ordinals.map((ordinal) => nth(ordinal, counted)),
      use,
    ),
  monthDays: (days, use) => list.numbers(days, (day) => `${day}日`, use),
  date: (day, month) => `${month}月${day}日`,
  of: (days, scope) => `${typeof scope === 'string' ? SCOPES[scope] : months(scope)}の${days}`,
  on: (days) => days,
  onlyIf: (conditions) => `${conditions.join('、かつ')}に当たる場合のみ`,
  weekNumbers: (weeks) => list.numbers(weeks, (week) => `第${week}週`),
  inWeeks: (weeks) => weeks,
  inMonths: months,
  at: (clocks) => list(clocks),
  during: (from, through) => `${from}〜${through}`,
  onClock: (hand, values) => list.numbers(values, (value) => value + HANDS[hand]),
  positions: (occurrences, period) => `${UNITS[period].each}の${occurrences}のみ`,
  skip: { BACKWARD: 'その日付がない場合は直前の日', FORWARD: 'その日付がない場合は直後の日' },
  weekStart: (day) => `週の始まりは${NOUNS[day]}`,
  count: (count) => (count === 1 ? '1回のみ' : `全${count}回`),
  until: (day, month, year, clock) => `${year}年${month}月${day}日${clock ? ` ${clock}` : ''}まで`,
  sentence,
};

export const ja: Catalogue = { rules };
