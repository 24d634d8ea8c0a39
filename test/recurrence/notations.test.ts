import { describe, expect, it } from 'vitest';
import {
  formatVCalendarRule,
  fromHordeHash,
  fromHordeJson,
  fromKolab,
  parseVCalendarRule,
  Recurrence,
  Rule,
  toHordeHash,
  toHordeJson,
  toKolab,
} from '../../src/recurrence/index.js';
import { parseTime } from '../../src/time/index.js';
import { berlin, failure, series, texts } from './support.js';

/** The fourth and last Friday of its month, and the 57th day of its year. */
const start = berlin('2027-02-26T10:00');
const from = (...lines: string[]) => series('TZID=Europe/Berlin:20270226T100000', ...lines);

describe('vCalendar 1.0', () => {
  it.each([
    ['D3 #0', 'FREQ=DAILY;INTERVAL=3'],
    ['W2 MO TH #10', 'FREQ=WEEKLY;INTERVAL=2;COUNT=10;BYDAY=MO,TH'],
    ['MP1 1+ SU 1- FR #0', 'FREQ=MONTHLY;BYDAY=1SU,-1FR'],
    ['MD1 1 3- 20270603T080000Z', 'FREQ=MONTHLY;UNTIL=20270603T080000Z;BYMONTHDAY=1,-3'],
    ['YM1 2 7 #4', 'FREQ=YEARLY;COUNT=4;BYMONTH=2,7'],
    ['YD2 1 100 #0', 'FREQ=YEARLY;INTERVAL=2;BYYEARDAY=1,100'],
  ])('reads and writes %s', (text, rule) => {
    expect(String(parseVCalendarRule(text, start))).toBe(rule);
    expect(formatVCalendarRule(Rule.parse(rule), start)).toBe(text);
  });

  it.each([
    ['MP1 1- FR', 'FREQ=MONTHLY;COUNT=2;BYDAY=-1FR'],
    ['mp1 #0', 'FREQ=MONTHLY;BYDAY=4FR'],
    ['MP1 1+ 2+ MO TU #0', 'FREQ=MONTHLY;BYDAY=1MO,1TU,2MO,2TU'],
    ['MD1 LD #0', 'FREQ=MONTHLY;BYMONTHDAY=-1'],
    ['YD1 #0', 'FREQ=YEARLY;BYYEARDAY=57'],
    ['D1 #3 20270603T000000Z', 'FREQ=DAILY;COUNT=3'],
  ])('reads %s', (text, rule) => {
    expect(String(parseVCalendarRule(text, start))).toBe(rule);
  });

  it.each([
    ['X1 #0', '"X1" does not begin'],
    ['W1 MO XX #0', '"XX" is out of place'],
    ['D1 0800 #0', '"0800" is out of place'],
    ['MD1 32 #0', 'BYMONTHDAY takes'],
  ])('names the fault in %s', (text, message) => {
    expect(failure(() => parseVCalendarRule(text, start))).toContain(`invalid-data: ${message}`);
  });

  it.each([
    ['HOURLY', 'FREQ=HOURLY'],
    ['DAILY;BYHOUR=9,17', 'BYHOUR'],
    ['MONTHLY;BYDAY=MO,FR;BYSETPOS=-1', 'BYSETPOS'],
    ['YEARLY;BYMONTH=2;BYDAY=4FR', 'BYDAY with FREQ=YEARLY'],
    ['MONTHLY;BYMONTHDAY=31;SKIP=FORWARD', 'SKIP=FORWARD'],
    ['WEEKLY;INTERVAL=2;BYDAY=FR,SU;WKST=SU', 'WKST=SU'],
  ])('refuses %s by name', (rule, part) => {
    const refusal = failure(() => formatVCalendarRule(Rule.parse(`FREQ=${rule}`), start));
    expect(refusal).toContain(`unsupported: vCalendar 1.0 cannot hold ${part}`);
  });
});

describe('Horde and Kolab', () => {
  it.each([
    ['DAILY', { t: 1 }, { cycle: 'daily' }],
    ['WEEKLY;BYDAY=FR,SU', { t: 2, d: 33 }, { cycle: 'weekly', day: ['friday', 'sunday'] }],
    ['MONTHLY', { t: 3 }, { cycle: 'monthly', type: 'daynumber', daynumber: 26 }],
    ['MONTHLY;BYDAY=4FR', { t: 4 }, { cycle: 'monthly', type: 'weekday', daynumber: 4, day: ['friday'] }],
    ['MONTHLY;BYDAY=FR;BYSETPOS=-1', { t: 8 }, { cycle: 'monthly', type: 'weekday', daynumber: -1, day: ['friday'] }],
    ['YEARLY', { t: 5 }, { cycle: 'yearly', type: 'monthday', daynumber: 26, month: 'february' }],
    ['YEARLY;BYYEARDAY=57', { t: 6 }, { cycle: 'yearly', type: 'yearday', daynumber: 57 }],
    [
      'YEARLY;BYMONTH=2;BYDAY=4FR',
      { t: 7 },
      { cycle: 'yearly', type: 'weekday', daynumber: 4, day: ['friday'], month: 'february' },
    ],
  ])('write and read %s', (rule, horde, kolab) => {
    const recurrence = from(`FREQ=${rule}`);
    const [json, hash] = [
      { ...horde, i: 1 },
      { ...kolab, interval: 1, 'range-type': 'none', range: '', exclusion: [], complete: [] },
    ];
    expect([toHordeJson(recurrence), toKolab(recurrence)]).toEqual([json, hash]);
    expect(texts(fromHordeJson(json, start), 20)).toEqual(texts(recurrence, 20));
    expect(texts(fromKolab(hash, start), 20)).toEqual(texts(recurrence, 20));
  });

  it.each([
    ['FREQ=DAILY\nRDATE:20270301T120000Z', 'RDATE'],
    ['FREQ=DAILY\nEXRULE:FREQ=WEEKLY', 'EXRULE'],
    ['FREQ=DAILY\nFREQ=WEEKLY', '2 RRULEs'],
    ['FREQ=MONTHLY;BYMONTHDAY=1,26', 'several values in BYMONTHDAY'],
    ['FREQ=MONTHLY;BYMONTHDAY=-3', 'a negative BYMONTHDAY'],
    ['FREQ=MONTHLY;BYDAY=-2FR', 'the number -2'],
    ['FREQ=MONTHLY;BYMONTHDAY=1', 'DTSTART'],
  ])('refuse %j by name', (lines, part) => {
    for (const write of [toHordeHash, toHordeJson, toKolab]) {
      expect(failure(() => write(from(lines)))).toMatch(new RegExp(`^unsupported: .* cannot hold .*${part}`));
    }
  });
});

describe("Horde's hash", () => {
  const hash = {
    start: '2027-02-26 10:00:00/Europe/Berlin',
    end: '2027-03-15 23:59:59/Europe/Berlin',
    count: null,
    type: 2,
    interval: 1,
    data: 2,
    exceptions: ['20270308'],
    completions: ['20270301'],
  };

  it('holds a weekly series that starts on another day', () => {
    const recurrence = fromHordeHash(hash);
    expect(texts(recurrence).map((time) => time.slice(5, 10))).toEqual(['02-26', '03-01', '03-15']);
    expect(toHordeHash(recurrence)).toEqual(hash);
  });

  it('is read as PHP leaves it: numbers as text, lists with holes, the year 9999 for no end', () => {
    const recurrence = fromHordeHash({
      ...hash,
      type: '2',
      end: '9999-12-31 00:00:00/UTC',
      exceptions: { 1: '20270308' },
    });
    expect([recurrence.isFinite, recurrence.exceptions.length]).toEqual([false, 1]);
  });

  it('names the key at fault', () => {
    expect(failure(() => fromHordeHash({ ...hash, start: 'soon' }))).toContain('"start" must be a time');
    expect(failure(() => fromHordeHash({ ...hash, type: 9 }))).toContain("Horde's type");
    expect(failure(() => fromHordeHash({ ...hash, exceptions: ['x'] }))).toContain('"exceptions" takes dates');
  });
});

describe("Kolab's hash", () => {
  const hash = { cycle: 'monthly', type: 'daynumber', interval: '1', daynumber: '5', 'range-type': 'date' };
  const phpDate = (day: string) => ({ date: `${day} 00:00:00.000000`, timezone_type: 3, timezone: 'UTC' });

  it("begins with the first match, and takes PHP's DateTime objects as JSON", () => {
    const given = { ...hash, range: phpDate('2027-05-05'), exclusion: [phpDate('2027-04-05')] };
    expect(texts(fromKolab(given, parseTime('2027-02-26')))).toEqual(['2027-03-05', '2027-05-05']);
  });

  it('names the key at fault', () => {
    expect(failure(() => fromKolab({ ...hash, cycle: 'hourly' }, start))).toContain('"cycle" must be one of');
    expect(failure(() => fromKolab({ ...hash, range: 'never' }, start))).toContain('"range" takes dates');
  });
});

describe('our JSON', () => {
  it('leaves out defaults, and keeps the zone and the completions', () => {
    expect(from('FREQ=WEEKLY;BYDAY=FR').withCompletion(start).toJSON()).toEqual({
      start: '2027-02-26T10:00:00',
      zone: 'Europe/Berlin',
      rules: [{ frequency: 'WEEKLY', byDay: ['FR'] }],
      completions: ['2027-02-26T10:00:00+01:00'],
    });
  });

  it.each([
    [{}, '"start" needs a time'],
    [{ start: '2027-02-26', dates: '2027-02-27' }, '"dates" must be a list'],
    [{ start: '2027-02-26', exdates: [] }, '"exdates" is not a key'],
    [{ start: '2027-02-26', rules: [{ frequency: 'DAILY', byday: [] }] }, '"byday" is not a rule part'],
  ])('names the key at fault in %j', (json, message) => {
    expect(failure(() => Recurrence.fromJSON(json))).toContain(message);
  });
});
