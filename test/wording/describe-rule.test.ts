import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Recurrence, Rule } from '../../src/recurrence/index.js';
import { parseTime } from '../../src/time/index.js';
import { describeRule, languages } from '../../src/wording/index.js';
import { rulesWithStarts, seeded } from '../recurrence/arbitraries.js';
import { texts } from '../recurrence/support.js';

const words = (rule: string, options?) => describeRule(Rule.parse(`FREQ=${rule}`), options);

describe('a rule in English', () => {
  it.each([
    ['DAILY;COUNT=2', 'every day, twice'],
    ['DAILY;BYDAY=MO,TU,WE,TH,FR', 'every weekday'],
    ['DAILY;INTERVAL=3;BYDAY=SA,SU', 'every 3 days, if it is a Saturday or Sunday'],
    ['DAILY;BYHOUR=9,17;BYMINUTE=30', 'every day at 9:30 and 17:30'],
    ['WEEKLY;INTERVAL=2;BYDAY=TU,SU;WKST=SU', 'every 2 weeks on Tuesday and Sunday, with weeks starting on Sunday'],
    ['WEEKLY;INTERVAL=2;BYDAY=TU;WKST=SU', 'every 2 weeks on Tuesday'],
    ['MONTHLY;BYMONTHDAY=1,12,22,-1', 'every month on the 1st, 12th and 22nd and the last day'],
    ['MONTHLY;BYDAY=TU;BYSETPOS=2', 'every month on the second Tuesday'],
    ['MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-1', 'every month on the last weekday'],
    [
      'MONTHLY;BYDAY=TU,WE;BYSETPOS=3',
      'every month on every Tuesday and Wednesday, only the third occurrence of each month',
    ],
    ['MONTHLY;BYDAY=FR;BYMONTHDAY=13', 'every month on the 13th, if it is a Friday'],
    [
      'MONTHLY;BYMONTHDAY=31;SKIP=FORWARD',
      'every month on the 31st, moved to the next day when that date does not exist',
    ],
    ['YEARLY;BYMONTH=11;BYDAY=4TH', 'every year on the fourth Thursday of November'],
    ['YEARLY;BYDAY=20MO', 'every year on the 20th Monday of the year'],
    ['YEARLY;BYMONTHDAY=15', 'every year on the 15th of the starting month'],
    ['YEARLY;BYYEARDAY=111,-3', 'every year on the 111th day and the third-to-last day of the year'],
    ['YEARLY;BYWEEKNO=20;BYDAY=MO', 'every year on Monday in week 20'],
    ['MINUTELY;INTERVAL=20;BYHOUR=9,10,11', 'every 20 minutes from 9:00 to 11:59'],
  ])('%s', (rule, expected) => {
    expect(words(rule)).toBe(expected);
  });

  it.each([
    ['WEEKLY', 'every week on Tuesday'],
    ['MONTHLY', 'every month on the 2nd'],
    ['YEARLY', 'every year on 2 February'],
    ['DAILY;BYHOUR=9,17', 'every day at 9:30 and 17:30'],
    ['DAILY;UNTIL=20270604T035959Z', 'every day, until 3 June 2027'],
    ['DAILY;UNTIL=20270604T120000Z', 'every day, until 3 June 2027'],
    ['HOURLY;UNTIL=20270604T120000Z', 'every hour, until 4 June 2027 at 8:00'],
  ])('%s is completed from its start', (rule, expected) => {
    expect(words(rule, { start: parseTime('2027-02-02T09:30', 'America/New_York') })).toBe(expected);
  });

  it("reads the end in the reader's zone when there is no start", () => {
    expect(words('DAILY;UNTIL=20270604T035959Z', { zone: 'America/New_York' })).toBe('every day, until 3 June 2027');
  });
});

describe('a rule in the other languages (model-written)', () => {
  const FORTNIGHTLY = 'WEEKLY;INTERVAL=2;BYDAY=MO,TH;UNTIL=20270603';
  const NUMBERED = 'YEARLY;BYMONTH=4;BYDAY=1MO,-2SA;COUNT=5';

  it.each([
    ['de', FORTNIGHTLY, 'alle 2 Wochen am Montag und Donnerstag, bis zum 3. Juni 2027'],
    ['de', NUMBERED, 'jedes Jahr am ersten Montag und am vorletzten Samstag im April, 5-mal'],
    ['fr', FORTNIGHTLY, 'toutes les 2 semaines le lundi et le jeudi, jusqu’au 3 juin 2027'],
    ['fr', NUMBERED, 'tous les ans le premier lundi et l’avant-dernier samedi d’avril, 5 fois'],
    ['es', FORTNIGHTLY, 'cada 2 semanas los lunes y jueves, hasta el 3 de junio de 2027'],
    ['es', NUMBERED, 'cada año el primer lunes y el penúltimo sábado de abril, 5 veces'],
    ['pt', FORTNIGHTLY, 'a cada 2 semanas às segundas-feiras e às quintas-feiras, até 3 de junho de 2027'],
    ['pt', NUMBERED, 'todos os anos na primeira segunda-feira e no penúltimo sábado de abril, 5 vezes'],
    ['ja', FORTNIGHTLY, '2週間ごとの月曜日と木曜日、2027年6月3日まで'],
    ['ja', NUMBERED, '毎年4月の第1月曜日と最後から2番目の土曜日、全5回'],
  ])('%s: %s', (language, rule, expected) => {
    expect(words(rule, { language })).toBe(expected);
  });

  it('names the languages when asked for another', () => {
    expect(() => words('DAILY', { language: 'it' })).toThrow('The languages are en, de, fr, es, pt, ja.');
  });
});

describe.each(languages)('any rule in %s', (language) => {
  const part = fc.constantFrom(
    'interval',
    'count',
    'byMonth',
    'byWeekNo',
    'byYearDay',
    'byMonthDay',
    'byDay',
    'byHour',
    'bySetPos',
    'weekStart',
    'skip',
  );

  it('has words without holes, which leave out no part that matters', () => {
    fc.assert(
      fc.property(rulesWithStarts, part, ({ start, rule }, name) => {
        const other = rule.with({ [name]: undefined, ...(name.startsWith('by') && { bySetPos: [] }) });
        const [ours, theirs] = [rule, other].map((one) => describeRule(one, { start, language }));
        expect(`${ours}|${describeRule(rule, { language })}`).not.toMatch(/undefined|NaN|null|\s\s|\s[,|]|\s$|^[\s|]/);
        const [times, otherTimes] = [rule, other].map((one) =>
          texts(new Recurrence({ start, rules: [one] }), 20).join(),
        );
        expect(ours !== theirs || times === otherTimes, ours).toBe(true);
      }),
      seeded(300),
    );
  });
});
