import { describe, expect, it } from 'vitest';
import { Notices } from '../../src/notices.js';
import { formatRuleFor, Rule, readRule } from '../../src/recurrence/index.js';
import { parseTime } from '../../src/time/index.js';
import { berlin, failure } from './support.js';

const tuesday = berlin('2027-02-02T10:00');

describe('reading RRULE text', () => {
  it('ignores case, spaces, stray semicolons, repeats and X- parts', () => {
    expect(String(Rule.parse('rrule:byday=th, mo,MO;;X-NAME=a; freq=weekly;'))).toBe('FREQ=WEEKLY;BYDAY=MO,TH');
  });

  it.each([
    ['', 'FREQ is missing'],
    ['FREQ=FORTNIGHTLY', 'FREQ must be one of'],
    ['FREQ=DAILY;FREQ=WEEKLY', '"FREQ" is given twice'],
    ['FREQ=DAILY;SOON', '"SOON" is not a rule part'],
    ['FREQ=DAILY;BYEASTER=0', '"BYEASTER" is not a rule part'],
    ['FREQ=DAILY;INTERVAL=0', 'INTERVAL must be a whole number from 1 up'],
    ['FREQ=DAILY;COUNT=1.5', 'COUNT takes whole numbers'],
    ['FREQ=DAILY;COUNT=99999999999999999999', 'COUNT must be a whole number'],
    ['FREQ=DAILY;UNTIL=20270230', 'UNTIL must be a date or a time'],
    ['FREQ=DAILY;COUNT=2;UNTIL=20270603', 'COUNT and UNTIL cannot be used together'],
    ['FREQ=YEARLY;BYMONTH=13', 'BYMONTH takes 1 to 12, not 13'],
    ['FREQ=YEARLY;BYWEEKNO=54', 'BYWEEKNO takes 1 to 53 or -1 to -53'],
    ['FREQ=YEARLY;BYYEARDAY=0', 'BYYEARDAY takes'],
    ['FREQ=MONTHLY;BYMONTHDAY=-32', 'BYMONTHDAY takes'],
    ['FREQ=MONTHLY;BYDAY=MONDAY', 'BYDAY takes days such as'],
    ['FREQ=MONTHLY;BYDAY=0MO', 'BYDAY numbers its days'],
    ['FREQ=WEEKLY;BYDAY=', 'BYDAY has no value'],
    ['FREQ=DAILY;BYHOUR=24', 'BYHOUR takes 0 to 23'],
    ['FREQ=DAILY;BYMINUTE=60', 'BYMINUTE takes 0 to 59'],
    ['FREQ=DAILY;BYSECOND=61', 'BYSECOND takes 0 to 60'],
    ['FREQ=MONTHLY;BYDAY=MO;BYSETPOS=0', 'BYSETPOS takes'],
    ['FREQ=MONTHLY;BYSETPOS=1', 'BYSETPOS needs another BY part'],
    ['FREQ=WEEKLY;WKST=XX', 'WKST must be one of'],
    ['FREQ=MONTHLY;SKIP=YES', 'SKIP must be one of'],
    ['FREQ=MONTHLY;BYWEEKNO=1', 'BYWEEKNO needs FREQ=YEARLY'],
    ['FREQ=DAILY;BYYEARDAY=1', 'BYYEARDAY cannot be used with FREQ=DAILY'],
    ['FREQ=WEEKLY;BYMONTHDAY=1', 'BYMONTHDAY cannot be used with FREQ=WEEKLY'],
    ['FREQ=WEEKLY;BYDAY=1MO', 'BYDAY can number its days only'],
    ['FREQ=YEARLY;BYWEEKNO=1;BYDAY=1MO', 'BYDAY cannot number its days beside BYWEEKNO'],
  ])('names the part at fault in %j', (text, message) => {
    expect(failure(() => Rule.parse(text))).toContain(`invalid-data: ${message}`);
  });

  it('refuses another calendar by name, before its leap months', () => {
    expect(failure(() => Rule.parse('FREQ=YEARLY;BYMONTH=5L;RSCALE=HEBREW'))).toContain('unsupported: RSCALE "HEBREW"');
  });
});

describe('reading a rule from a mail', () => {
  it.each([
    ['FREQ=DAILY;COUNT=0;INTERVAL=0;BYDAY=', 'FREQ=DAILY'],
    ['FREQ=WEEKLY;BYDAY=1TU;BYMONTHDAY=2', 'FREQ=WEEKLY;BYDAY=TU'],
    ['FREQ=MONTHLY;BYSETPOS=1;COLOUR=RED', 'FREQ=MONTHLY'],
    ['FREQ=DAILY;COUNT=3;UNTIL=20270603', 'FREQ=DAILY;COUNT=3'],
    ['FREQ=DAILY;COUNT=300;UNTIL=20270603', 'FREQ=DAILY;UNTIL=20270603'],
  ])('repairs %s, with a notice', (text, repaired) => {
    const notices = new Notices();
    expect(String(readRule(text, tuesday, notices))).toBe(repaired);
    expect(notices.all[0].code).toBe('rule-repaired');
  });

  it('does not guess at a misspelled BY part', () => {
    expect(failure(() => readRule('FREQ=WEEKLY;BYDAYS=MO', tuesday))).toContain('"BYDAYS" is not a rule part');
  });

  it('spends little on choosing between two ends', () => {
    const costly = 'FREQ=SECONDLY;BYMONTH=3;COUNT=1000000;UNTIL=20990101';
    expect(failure(() => readRule(costly, tuesday))).toContain('limit-exceeded');
  });
});

describe('building a rule', () => {
  it.each([
    [Rule.daily({ interval: 3, count: 5 }), 'FREQ=DAILY;INTERVAL=3;COUNT=5'],
    [Rule.weekly(['TH', 'MO'], { until: tuesday }), 'FREQ=WEEKLY;UNTIL=20270202T090000Z;BYDAY=MO,TH'],
    [Rule.monthlyByDate(31, { skip: 'BACKWARD' }), 'FREQ=MONTHLY;BYMONTHDAY=31;RSCALE=GREGORIAN;SKIP=BACKWARD'],
    [Rule.monthlyByWeekday(2, 'TU'), 'FREQ=MONTHLY;BYDAY=2TU'],
    [Rule.monthlyByWeekday(-1, 'FR'), 'FREQ=MONTHLY;BYDAY=-1FR'],
    [Rule.yearlyByDate(6, 3), 'FREQ=YEARLY;BYMONTH=6;BYMONTHDAY=3'],
    [Rule.yearlyByDayOfYear(256), 'FREQ=YEARLY;BYYEARDAY=256'],
    [Rule.yearlyByWeekday(11, 4, 'TH'), 'FREQ=YEARLY;BYMONTH=11;BYDAY=4TH'],
  ])('gives %s', (rule, text) => {
    expect(String(rule)).toBe(text);
  });

  it('replaces one kind of end by the other, in a copy', () => {
    const counted = Rule.daily({ count: 5 });
    expect(String(counted.with({ until: parseTime('2027-06-03') }))).toBe('FREQ=DAILY;UNTIL=20270603');
    expect(counted.count).toBe(5);
  });

  it('refuses a misspelled part and a Date as the end', () => {
    expect(failure(() => Rule.daily({ intervall: 2 }))).toContain('"intervall" is not a rule part');
    expect(failure(() => Rule.daily({ until: new Date(0) }))).toContain('UNTIL must be a time');
  });
});

describe('writing a rule beside its start', () => {
  it.each([
    [tuesday, '20270603', '20270603T215959Z'],
    [tuesday, '20270603T100000', '20270603T080000Z'],
    [parseTime('2027-02-02T10:00'), '20270603', '20270603T235959'],
    [parseTime('2027-02-02'), '20270603T100000Z', '20270603'],
  ])('gives UNTIL the type that %s demands', (start, until, written) => {
    expect(formatRuleFor(Rule.parse(`FREQ=DAILY;UNTIL=${until}`), start)).toBe(`FREQ=DAILY;UNTIL=${written}`);
  });
});

describe('equality', () => {
  const equal = (one, other, start?) => Rule.parse(`FREQ=${one}`).equals(Rule.parse(`FREQ=${other}`), start);

  it.each([
    ['WEEKLY;INTERVAL=1;BYDAY=TH,MO;WKST=SU', 'WEEKLY;BYDAY=MO,TH'],
    ['DAILY;INTERVAL=14', 'WEEKLY;INTERVAL=2'],
    ['DAILY;BYDAY=MO,TU', 'WEEKLY;BYDAY=MO,TU'],
    ['WEEKLY;BYDAY=MO,TU,WE,TH,FR,SA,SU', 'DAILY'],
    ['MONTHLY;BYDAY=TU;BYSETPOS=2', 'MONTHLY;BYDAY=2TU'],
    ['MONTHLY;BYDAY=MO,TU,WE,TH,FR,SA,SU;BYSETPOS=-1', 'MONTHLY;BYMONTHDAY=-1'],
    ['MONTHLY;INTERVAL=12', 'YEARLY'],
  ])('holds for %s and %s', (one, other) => {
    expect(equal(one, other)).toBe(true);
  });

  it.each([
    ['WEEKLY', 'WEEKLY;BYDAY=TU'],
    ['YEARLY', 'YEARLY;BYMONTH=2;BYMONTHDAY=2'],
    ['MONTHLY;INTERVAL=12;BYDAY=1TU', 'YEARLY;BYMONTH=2;BYDAY=1TU'],
    ['DAILY', 'DAILY;BYHOUR=10;BYMINUTE=0'],
    ['DAILY;COUNT=3', 'DAILY;UNTIL=20270204'],
  ])('holds for %s and %s only with a start that makes it so', (one, other) => {
    expect([equal(one, other), equal(one, other, tuesday)]).toEqual([false, true]);
  });

  it.each([
    ['WEEKLY;INTERVAL=2;BYDAY=TU,SU', 'WEEKLY;INTERVAL=2;BYDAY=TU,SU;WKST=SU'],
    ['DAILY;COUNT=3', 'DAILY;COUNT=4'],
    ['MONTHLY;BYMONTHDAY=31', 'MONTHLY;BYMONTHDAY=31;SKIP=FORWARD'],
  ])('fails for %s and %s', (one, other) => {
    expect([equal(one, other), equal(one, other, tuesday)]).toEqual([false, false]);
  });
});
