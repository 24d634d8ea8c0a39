import { describe, expect, it } from 'vitest';
import { Recurrence } from '../../src/recurrence/index.js';
import { berlin, failure, series, texts } from './support.js';

const BERLIN = 'TZID=Europe/Berlin:';
const upTo = (end: number, from = 0) => Array.from({ length: end - from }, (_, index) => from + index).join();
const within = (work: number, rule: string) =>
  series(`${BERLIN}20270202T100000`, `FREQ=${rule}`).with({}, { limits: { work } });

describe('the days of a rule', () => {
  it.each([
    ['20270202', 'WEEKLY;BYDAY=FR;COUNT=3', '2027-02-02 2027-02-05 2027-02-12'],
    ['20270202', 'DAILY;UNTIL=20270101', '2027-02-02'],
    ['20270131', 'MONTHLY;COUNT=3', '2027-01-31 2027-03-31 2027-05-31'],
    ['20270131', 'MONTHLY;COUNT=3;RSCALE=GREGORIAN;SKIP=BACKWARD', '2027-01-31 2027-02-28 2027-03-31'],
    ['20270131', 'MONTHLY;COUNT=3;RSCALE=GREGORIAN;SKIP=FORWARD', '2027-01-31 2027-03-01 2027-03-31'],
    ['20270201', 'MONTHLY;BYMONTHDAY=1,30;COUNT=3;SKIP=FORWARD', '2027-02-01 2027-03-01 2027-03-30'],
    ['20280229', 'YEARLY;COUNT=2', '2028-02-29 2032-02-29'],
    ['20280229', 'YEARLY;COUNT=2;RSCALE=GREGORIAN;SKIP=FORWARD', '2028-02-29 2029-03-01'],
    ['20270202', 'YEARLY;BYMONTHDAY=2,20;COUNT=3', '2027-02-02 2027-02-20 2028-02-02'],
    ['20270105', 'YEARLY;BYWEEKNO=1;COUNT=4', '2027-01-05 2028-01-04 2029-01-02 2030-01-01'],
    ['20290101', 'YEARLY;BYWEEKNO=1;BYDAY=MO;COUNT=2', '2029-01-01 2029-12-31'],
    ['20270129', 'MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-1;COUNT=3', '2027-01-29 2027-02-26 2027-03-31'],
    ['20270202', 'WEEKLY;INTERVAL=2;BYDAY=TU,SU;COUNT=3', '2027-02-02 2027-02-07 2027-02-16'],
    ['20270202', 'WEEKLY;INTERVAL=2;BYDAY=TU,SU;COUNT=3;WKST=SU', '2027-02-02 2027-02-14 2027-02-16'],
    ['20270202', 'DAILY;BYHOUR=9,17;COUNT=2', '2027-02-02 2027-02-03'],
    ['16010325', 'YEARLY;BYMONTH=3;BYDAY=-1SU;COUNT=2', '1601-03-25 1602-03-31'],
    ['99991230', 'DAILY', '9999-12-30 9999-12-31'],
  ])('from %s by %s', (start, rule, days) => {
    expect(texts(series(start, `FREQ=${rule}`)).join(' ')).toBe(days);
  });

  it('includes the whole day of a date as UNTIL', () => {
    expect(String(series(`${BERLIN}20270202T230000`, 'FREQ=DAILY;UNTIL=20270204').last())).toBe(
      '2027-02-04T23:00:00+01:00',
    );
  });
});

describe('when the clocks change', () => {
  it.each([
    ['20270327T023000', 'DAILY;COUNT=3', '02:30+01 03:30+02 02:30+02'],
    ['20271030T023000', 'DAILY;COUNT=3', '02:30+02 02:30+02 02:30+01'],
    ['20270328T010000', 'HOURLY;COUNT=3', '01:00+01 03:00+02 04:00+02'],
    ['20271031T010000', 'HOURLY;COUNT=3', '01:00+02 02:00+02 03:00+01'],
    ['20270328T015000', 'MINUTELY;INTERVAL=40;COUNT=4', '01:50+01 03:10+02 03:30+02 03:50+02'],
    ['20270328T023000', 'MINUTELY;INTERVAL=15;COUNT=3', '03:30+02 03:45+02 04:00+02'],
    ['20270328T020000', 'DAILY;BYHOUR=3,4;COUNT=2', '03:00+02 04:00+02'],
  ])('from %s, %s follows the wall clock without repeats', (start, rule, clocks) => {
    const times = texts(series(BERLIN + start, `FREQ=${rule}`));
    expect(times.map((time) => time.slice(11, 16) + time.slice(19, 22)).join(' ')).toBe(clocks);
  });

  it('a day that a zone skipped is not counted twice', () => {
    const days = texts(series('TZID=Pacific/Apia:20111229T100000', 'FREQ=DAILY;COUNT=3')).map((time) =>
      time.slice(0, 10),
    );
    expect(days).toEqual(['2011-12-29', '2011-12-31', '2012-01-01']);
  });
});

describe('work', () => {
  it.each([
    ['SECONDLY', 86_400],
    ['DAILY;COUNT=2000000000', 1],
    ['WEEKLY;BYDAY=MO,TU,WE,TH,FR;COUNT=900000', 1],
    ['MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=1', 1],
    ['YEARLY;BYYEARDAY=60', 1],
  ])('reaches the year 2900 by arithmetic for %s', (rule, count) => {
    const day = within(count + 1000, rule).between(new Date('2900-03-01T00:00Z'), new Date('2900-03-02T00:00Z'));
    expect(day).toHaveLength(count);
  });

  it.each([
    'YEARLY;BYMONTH=2;BYMONTHDAY=30',
    'SECONDLY;BYMONTH=4;BYMONTHDAY=31;COUNT=5',
    'SECONDLY;INTERVAL=2;BYSECOND=1',
    'DAILY;INTERVAL=7;BYDAY=WE',
    'MONTHLY;BYDAY=MO;BYSETPOS=6',
    'MONTHLY;INTERVAL=12;BYMONTH=5',
    'YEARLY;INTERVAL=9007199254740991',
  ])('ends %s, which never matches, with its start', (rule) => {
    expect(texts(within(10_000, rule))).toEqual(['2027-02-02T10:00:00+01:00']);
  });

  it.each(['YEARLY;BYDAY=MO,TU,WE,TH,FR,SA,SU', `MONTHLY;SKIP=FORWARD;BYMONTHDAY=${upTo(32, 1)}`])(
    'does not write out every second of %s to find the next',
    (days) => {
      const rule = `${days};BYHOUR=${upTo(24)};BYMINUTE=${upTo(60)};BYSECOND=${upTo(60)}`;
      expect(String(within(1000, rule).after(berlin('2050-06-03T12:00')))).toBe('2050-06-03T12:00:01+02:00');
    },
  );

  it('finds the last of a million without visiting them', () => {
    expect(String(within(500, 'DAILY;COUNT=1000000').last())).toBe('4764-12-29T10:00:00+01:00');
  });

  it('is reported when it runs out', () => {
    const hidden = Recurrence.parse('DTSTART:20270202\nRRULE:FREQ=DAILY\nEXRULE:FREQ=DAILY', {
      limits: { work: 1000 },
    });
    expect(failure(() => [...hidden])).toBe('limit-exceeded: The limit "work" (1,000) was exceeded.');
  });

  it('never cuts a window short', () => {
    const daily = Recurrence.parse('DTSTART:20270202T100000Z\nRRULE:FREQ=DAILY', { limits: { occurrences: 10 } });
    expect(failure(() => daily.between(new Date('2027-01-01'), new Date('2028-01-01')))).toContain('"occurrences"');
  });
});
