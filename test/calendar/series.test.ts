import { describe, expect, it } from 'vitest';
import { Series } from '../../src/calendar/index.js';
import { CalendarDate, parseTime } from '../../src/time/index.js';
import { entriesOf, listing, seriesOf, WEEKLY, windowOf } from './calendars.js';

const berlin = (text: string) => parseTime(text, 'Europe/Berlin');
const times = (series: Series) =>
  Array.from(series.occurrences({ zone: 'UTC' }), ({ start, end }) => `${start}/${end}`);
const MOVED = 'RECURRENCE-ID@20270209T100000|DTSTART@20270225T140000|DTEND@20270225T150000|SUMMARY:moved';
const RANGE =
  'RECURRENCE-ID;RANGE=THISANDFUTURE@20270216T100000|DTSTART@20270217T120000|DTEND@20270217T123000|SUMMARY:later';

describe('a series', () => {
  it('keeps the higher SEQUENCE, then the later DTSTAMP, in any order', () => {
    const entries = entriesOf(
      `${WEEKLY}|SEQUENCE:1|DTSTAMP:20270105T000000Z|SUMMARY:old`,
      `${WEEKLY}|SEQUENCE:2|DTSTAMP:20270102T000000Z|SUMMARY:new`,
      `${WEEKLY}|SEQUENCE:2|DTSTAMP:20270101T000000Z|SUMMARY:earlier`,
      `${MOVED}|SEQUENCE:1`,
      'RECURRENCE-ID:20270209T090000Z|DTSTART@20270210T100000|SUMMARY:superseded',
    );
    for (const list of [entries, entries.toReversed()]) {
      expect(new Series(list).entries.map(({ summary }) => summary)).toEqual(['new', 'moved']);
    }
  });

  it('refuses several UIDs, which group sorts out', () => {
    const entries = entriesOf(`UID:a|${WEEKLY}`, `UID:b|${WEEKLY}`, `UID:a|${MOVED}`);
    expect(() => new Series(entries)).toThrow(/one UID.*Series\.group/);
    expect(Series.group(entries).map(({ uid, entries }) => [uid, entries.length])).toEqual([
      ['a', 2],
      ['b', 1],
    ]);
    expect(Series.group(entries.map((entry) => entry.with({ uid: null })))).toHaveLength(3);
  });

  it('may be empty', () => {
    const series = new Series([]);
    expect([series.uid, series.master, series.span(), [...series.occurrences()]]).toEqual([null, null, null, []]);
  });
});

describe('occurrences', () => {
  it('overlap a window that includes its start but not its end', () => {
    const within = (from: string, to: string) => listing(seriesOf(WEEKLY).occurrences(windowOf(from, to)));
    expect(within('2027-02-09T09:59Z', '2027-02-16T09:00Z')).toEqual(['02-09T10:00']);
    expect(within('2027-02-09T10:00Z', '2027-02-16T09:01Z')).toEqual(['02-16T10:00']);
  });

  it('count without a length if they start in the window', () => {
    const series = seriesOf('DTSTART:20270202T100000Z');
    expect([...series.occurrences(windowOf('2027-02-02T10:00Z', '2027-02-03'))]).toMatchObject([
      { recurrenceId: null },
    ]);
    expect([...series.occurrences(windowOf('2027-02-02', '2027-02-02T10:00Z'))]).toEqual([]);
  });

  it("place dates in the reader's zone", () => {
    const series = seriesOf('DTSTART;VALUE=DATE:20270202|RRULE:FREQ=DAILY');
    const hour = windowOf('2027-02-05T01:00Z', '2027-02-05T02:00Z');
    expect(listing(series.occurrences({ ...hour, zone: 'America/New_York' }))).toEqual(['02-04']);
    expect(listing(series.occurrences({ ...hour, zone: 'Asia/Tokyo' }))).toEqual(['02-05']);
  });

  it('follow an override into and out of the window', () => {
    const series = seriesOf(WEEKLY, MOVED);
    expect(listing(series.occurrences(windowOf('2027-02-08', '2027-02-15')))).toEqual([]);
    const found = [...series.occurrences(windowOf('2027-02-22', '2027-03-08'))];
    expect(listing(found)).toEqual(['02-23T10:00', '02-25T14:00 moved', '03-02T10:00']);
    expect(`${found[1].recurrenceId}`).toBe('2027-02-09T10:00:00+01:00');
  });

  it('leave out what is cancelled', () => {
    const first = 'RECURRENCE-ID@20270202T100000|STATUS:CANCELLED';
    const rest = 'RECURRENCE-ID;RANGE=THISANDFUTURE@20270216T100000|STATUS:CANCELLED';
    expect(listing(seriesOf(WEEKLY, first, rest).occurrences())).toEqual(['02-09T10:00']);
    expect(listing(seriesOf(`${WEEKLY}|STATUS:CANCELLED`).occurrences())).toEqual([]);
  });

  it('include overrides without a master, or off its rule', () => {
    expect(listing(seriesOf(MOVED, RANGE).occurrences())).toEqual(['02-17T12:00 later', '02-25T14:00 moved']);
    expect(listing(seriesOf('DTSTART@20270201T100000', MOVED).occurrences())).toHaveLength(2);
  });

  it('include an override on an excluded date only if it is newer than the master', () => {
    const master = `${WEEKLY}|EXDATE@20270209T100000|SEQUENCE:1`;
    expect(listing(seriesOf(master, `${MOVED}|SEQUENCE:1`).occurrences())).toHaveLength(4);
    expect(listing(seriesOf(master, `${MOVED}|SEQUENCE:2`).occurrences())).toContain('02-25T14:00 moved');
  });

  it('match a zoned midnight with the date as written', () => {
    const series = seriesOf(
      'DTSTART;VALUE=DATE:20270202|RRULE:FREQ=DAILY;COUNT=2',
      'RECURRENCE-ID@20270203T000000|DTSTART;VALUE=DATE:20270207',
    );
    expect(times(series)).toEqual(['2027-02-02/2027-02-03', '2027-02-07/2027-02-08']);
  });

  it('give an override without times those of its occurrence', () => {
    const series = seriesOf(WEEKLY, 'RECURRENCE-ID@20270209T100000|SUMMARY:renamed');
    expect(times(series)).toEqual(times(seriesOf(WEEKLY)));
    expect(`${series.instance(berlin('2027-02-09T10:00'))?.end}`).toBe('2027-02-09T11:00:00+01:00');
  });

  it('put a task without a start at its due time, and none without either', () => {
    expect(listing(seriesOf('VTODO|DUE@20270202T170000|RRULE:FREQ=DAILY;COUNT=2').occurrences())).toEqual([
      '02-02T17:00',
      '02-03T17:00',
    ]);
    expect(listing(seriesOf('VTODO|SUMMARY:some day').occurrences())).toEqual([]);
    expect(listing(seriesOf('VFREEBUSY|DTSTART:20270202T000000Z').occurrences())).toEqual([]);
  });

  it('refuse a window that is none', () => {
    expect(() => seriesOf(WEEKLY).occurrences(windowOf('2027-03-01', '2027-02-01'))).toThrow(
      /ends .* before it starts/,
    );
    expect(() => seriesOf(WEEKLY).occurrences({ from: new Date('soon') })).toThrow(/"from" must be a valid Date/);
  });
});

describe('THISANDFUTURE', () => {
  it('gives later occurrences its details, shift and length', () => {
    const series = seriesOf(WEEKLY, RANGE);
    expect(listing(series.occurrences()).slice(1, 4)).toEqual([
      '02-09T10:00',
      '02-17T12:00 later',
      '02-24T12:00 later',
    ]);
    expect(times(series)[4]).toBe('2027-03-03T12:00:00+01:00/2027-03-03T12:30:00+01:00');
  });

  it('yields to a later range and to a single override, also on its own first date', () => {
    const series = seriesOf(
      WEEKLY,
      RANGE,
      'RECURRENCE-ID@20270216T100000|DTSTART@20270216T080000|SEQUENCE:1|SUMMARY:single',
      'RECURRENCE-ID;RANGE=THISANDFUTURE@20270302T100000|DTSTART@20270201T090000|SUMMARY:back',
    );
    expect(listing(series.occurrences())).toEqual([
      '02-01T09:00 back',
      '02-02T10:00',
      '02-09T10:00',
      '02-16T08:00 single',
      '02-24T12:00 later',
    ]);
  });

  it("shifts on the master's wall clock, even when it is written in UTC", () => {
    const series = seriesOf(
      'DTSTART@20270319T100000|RRULE:FREQ=WEEKLY;COUNT=2',
      'RECURRENCE-ID;RANGE=THISANDFUTURE:20270319T090000Z|DTSTART:20270322T090000Z',
    );
    expect(listing(series.occurrences())).toEqual(['03-22T09:00', '03-29T08:00']);
  });

  it("counts its length in its own zone, whose clocks may change when the master's do not", () => {
    const series = seriesOf(
      'DTSTART:20271020T100000Z|RRULE:FREQ=WEEKLY',
      'RECURRENCE-ID;RANGE=THISANDFUTURE:20271020T100000Z|DTSTART@20271023T120000|DURATION:P1D',
    );
    expect(listing(series.occurrences(windowOf('2027-10-31T10:30Z', '2027-11-01')))).toEqual(['10-30T12:00']);
  });

  it('can turn the rest into whole days', () => {
    const series = seriesOf(WEEKLY, 'RECURRENCE-ID;RANGE=THISANDFUTURE@20270223T100000|DTSTART;VALUE=DATE:20270224');
    expect(times(series).slice(3)).toEqual(['2027-02-24/2027-02-25', '2027-03-03/2027-03-04']);
  });
});

describe('lengths', () => {
  const overChange = (end: string) => times(seriesOf(`DTSTART@20270320T120000|${end}|RRULE:FREQ=WEEKLY;COUNT=2`))[1];

  it('are exact with DTEND or hours, and follow the clock with days', () => {
    expect(overChange('DTEND@20270321T120000')).toMatch(/\/2027-03-28T13:00:00\+02:00/);
    expect(overChange('DURATION:PT24H')).toMatch(/\/2027-03-28T13:00:00\+02:00/);
    expect(overChange('DURATION:P1D')).toMatch(/\/2027-03-28T12:00:00\+02:00/);
  });

  it('end in the zone of DTEND', () => {
    expect(overChange('DTEND;TZID=Asia/Tokyo:20270321T080000')).toMatch(/\/2027-03-28T08:00:00\+09:00/);
  });

  it('are never negative, and at least a day for a date', () => {
    expect(times(seriesOf('DTSTART:20270202T100000|DTEND:20270202T090000'))).toEqual([
      '2027-02-02T10:00:00/2027-02-02T10:00:00',
    ]);
    expect(times(seriesOf('DTSTART;VALUE=DATE:20270202|DTEND;VALUE=DATE:20270202'))).toEqual(['2027-02-02/2027-02-03']);
  });

  it('are their own for RDATE periods', () => {
    const series = seriesOf(`${WEEKLY}|RDATE;VALUE=PERIOD:20270101T090000Z/P10D`);
    expect(listing(series.occurrences(windowOf('2027-01-10', '2027-01-11')))).toEqual(['01-01T10:00']);
    expect(`${series.instance(berlin('2027-01-01T10:00'))?.end}`).toBe('2027-01-11T10:00:00+01:00');
  });
});

describe('an instance', () => {
  const series = seriesOf(`${WEEKLY}|EXDATE@20270202T100000|X-KEPT:yes`, `${MOVED}|STATUS:CANCELLED`, RANGE);

  it('stands alone, named as the master would name it', () => {
    const text = `${seriesOf(`${WEEKLY}|X-KEPT:yes`).instance(parseTime('2027-02-09T09:00Z'))?.component}`;
    expect(text).toContain('RECURRENCE-ID;TZID=Europe/Berlin:20270209T100000');
    expect(text).toContain('DTEND;TZID=Europe/Berlin:20270209T110000');
    expect(text).toContain('X-KEPT:yes');
    expect(text).not.toContain('RRULE');
  });

  it('is the override, a cancelled one too', () => {
    expect(series.instance(berlin('2027-02-09T10:00'))).toBe(series.overrides[0]);
  });

  it('comes from the range that governs it', () => {
    const entry = series.instance(berlin('2027-02-23T10:00'));
    expect([entry?.summary, `${entry?.start}`, entry?.thisAndFuture]).toEqual([
      'later',
      '2027-02-24T12:00:00+01:00',
      false,
    ]);
  });

  it('does not exist off the rule or on an EXDATE', () => {
    expect(series.instance(berlin('2027-02-10T10:00'))).toBeNull();
    expect(series.instance(berlin('2027-02-02T10:00'))).toBeNull();
  });

  it('of a task without a start has only its due time', () => {
    const entry = seriesOf('VTODO|DUE@20270202T170000|RRULE:FREQ=DAILY').instance(berlin('2027-02-05T17:00'));
    expect([entry?.start, `${entry?.end}`]).toEqual([null, '2027-02-05T17:00:00+01:00']);
  });
});

describe('the span', () => {
  it('leaves hours around a single zoned event, and days around a floating one', () => {
    const spans = ['DTSTART:20270202T090000Z', 'DTSTART:20270202T090000'].map((start) => seriesOf(start).span()?.from);
    expect(spans).toEqual([Date.parse('2027-02-02T06:00Z'), Date.parse('2027-01-31T09:00Z')]);
  });

  it('stays within days of the occurrences', () => {
    const span = seriesOf(WEEKLY).span();
    expect([span?.from, span?.to]).toEqual([Date.parse('2027-01-31T09:00Z'), Date.parse('2027-03-04T10:00Z')]);
  });

  it('is open if the series is endless or too costly, and closed by a cancelled range', () => {
    const endless = 'DTSTART@20270202T100000|RRULE:FREQ=DAILY';
    expect(seriesOf(endless).span()?.to).toBeNull();
    expect(seriesOf(`${endless};COUNT=9999999|EXRULE:FREQ=DAILY`).span()?.to).toBeNull();
    const cancelled = 'RECURRENCE-ID;RANGE=THISANDFUTURE@20270216T100000|STATUS:CANCELLED';
    expect(seriesOf(endless, cancelled).span()?.to).toBe(Date.parse('2027-02-18T09:00Z'));
  });
});

describe('a recurrence of your own', () => {
  function* everyTenthJulianDay(from: Date) {
    const first = Math.ceil(CalendarDate.fromLocal(from.getTime()).julianDay / 10) * 10;
    for (let day = first; ; day += 10) yield CalendarDate.fromJulianDay(day);
  }

  it("takes the master's time of day and its overrides", () => {
    const entries = entriesOf('DTSTART@20270101T100000', 'RECURRENCE-ID@20270213T100000|STATUS:CANCELLED');
    const series = new Series(entries, { recurrence: everyTenthJulianDay });
    expect(listing(series.occurrences(windowOf('2027-02-01', '2027-03-01')))).toEqual(['02-03T10:00', '02-23T10:00']);
    expect(listing(series.occurrences(windowOf('2020-01-01', '2027-01-05')))).toEqual(['01-04T10:00']);
  });

  it('cannot stall a search by never advancing', () => {
    function* stuck() {
      for (;;) yield CalendarDate.of(2020, 1, 1);
    }
    const series = new Series(entriesOf(WEEKLY), { recurrence: stuck });
    expect(() => [...series.occurrences({ limits: { work: 1000 } })]).toThrow(/"work"/);
  });
});
