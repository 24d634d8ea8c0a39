import { inspect } from 'node:util';
import fc from 'fast-check';
import { DateTime } from 'luxon';
import { describe, expect, it } from 'vitest';
import {
  CalendarDate,
  civilFromDays,
  DAY,
  daysFromCivil,
  durationBetween,
  FloatingTime,
  formatDuration,
  parseDuration,
  parseTime,
  weekdayFromDays,
  ZonedTime,
} from '../../src/time/index.js';

const settings = { seed: 5545, numRuns: 500 };
const berlin = (text: string) => parseTime(text, 'Europe/Berlin');

describe('the calendar', () => {
  it('agrees with Date on any day', () => {
    const property = fc.property(fc.integer({ min: -1_000_000, max: 3_000_000 }), (days) => {
      const date = new Date(days * DAY);
      const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
      expect(civilFromDays(days)).toEqual({ year, month, day });
      expect([daysFromCivil(year, month, day), weekdayFromDays(days) % 7]).toEqual([days, date.getUTCDay()]);
    });
    fc.assert(property, settings);
  });

  it('has 29 February only in leap years', () => {
    expect(`${CalendarDate.of(2000, 2, 29)}`).toBe('2000-02-29');
    expect(() => CalendarDate.of(2100, 2, 29)).toThrow('There is no day 29 in month 2 of 2100.');
  });

  it('finds the nth and the last weekday of a month, at the same time of day', () => {
    const time = berlin('2027-03-10T10:00');
    expect(`${time.nthWeekdayOfMonth(1, 1)}`).toBe('2027-03-01T10:00:00+01:00');
    expect(`${time.nthWeekdayOfMonth(-1, 3)}`).toBe('2027-03-31T10:00:00+02:00');
    expect([time.nthWeekdayOfMonth(5, 4), time.nthWeekdayOfMonth(-5, 4)]).toEqual([null, null]);
    expect(() => time.nthWeekdayOfMonth(0, 1)).toThrow(/other than 0/);
  });

  it('counts weeks of the month and Julian days', () => {
    expect([7, 8, 29].map((day) => CalendarDate.of(2027, 3, day).weekOfMonth)).toEqual([1, 2, 5]);
    expect(CalendarDate.of(2000, 1, 1).julianDay).toBe(2_451_545);
    expect(`${CalendarDate.fromJulianDay(2_299_161)}`).toBe('1582-10-15');
    expect(() => CalendarDate.fromJulianDay(0.5)).toThrow(/whole number/);
  });
});

describe('spellings', () => {
  it.each([
    ['2027-02-02', 'date', '2027-02-02', '20270202'],
    ['00010101', 'date', '0001-01-01', '00010101'],
    ['20270202T100000', 'floating', '2027-02-02T10:00:00', '20270202T100000'],
    ['2027-02-02 24:00', 'floating', '2027-02-03T00:00:00', '20270203T000000'],
    ['19981231T235960Z', 'zoned', '1998-12-31T23:59:59Z', '19981231T235959Z'],
    ['1969-12-31T23:59:59.25z', 'zoned', '1969-12-31T23:59:59.250Z', '19691231T235959Z'],
    ['2027-02-02T10:00-0330', 'zoned', '2027-02-02T10:00:00-03:30', '20270202T100000'],
  ])('reads %s', (text, kind, json, iCalendar) => {
    const time = parseTime(text);
    expect([time.kind, time.toJSON(), inspect(time), time.toICalendar()]).toEqual([kind, json, json, iCalendar]);
  });

  it.each(['2027-02-30', '2027-02-02T24:01', '2027-02-02T10:60', '2027-02-02T10:00+24:00'])('refuses %s', (text) => {
    expect(() => parseTime(text)).toThrow(/does not exist/);
  });

  it('quotes what it cannot read, short and on one line', () => {
    expect(() => parseTime(`a\n${'b'.repeat(500)}`)).toThrow(/^"a\\nb{58}…" is not a time/);
  });

  it('read back as the same time', () => {
    const seconds = fc.integer({ min: -4e9, max: 2e11 });
    const property = fc.property(
      seconds,
      fc.constantFrom('UTC', 'Europe/Amsterdam', 'America/St_Johns'),
      (second, zone) => {
        const at = second * 1000;
        for (const time of [ZonedTime.fromInstant(at, zone), FloatingTime.fromLocal(at), CalendarDate.fromLocal(at)]) {
          expect(parseTime(time.toJSON()).equals(time)).toBe(true);
        }
      },
    );
    fc.assert(property, settings);
  });
});

describe('times', () => {
  it('of different kinds are never equal, and zoned ones are by their instant', () => {
    expect(parseTime('2027-02-02').equals(parseTime('2027-02-02T00:00'))).toBe(false);
    expect(parseTime('2027-02-02T00:00').equals(parseTime('2027-02-02T00:00Z'))).toBe(false);
    expect(berlin('2027-02-02T10:00').equals(parseTime('2027-02-02T09:00Z'))).toBe(true);
  });

  it('take the offset before a gap, and the first pass of an overlap', () => {
    const skipped = berlin('2027-03-28T02:30');
    expect([`${skipped}`, `${skipped.plus({ days: 1 })}`]).toEqual([
      '2027-03-28T03:30:00+02:00',
      '2027-03-29T02:30:00+02:00',
    ]);
    expect(`${berlin('2027-10-31T02:30')}`).toBe('2027-10-31T02:30:00+02:00');
    expect(`${parseTime('2011-12-30T12:00', 'Pacific/Apia')}`).toBe('2011-12-31T12:00:00+14:00');
  });

  it('add days on the clock and seconds exactly', () => {
    const eve = berlin('2027-03-27T12:00');
    expect([eve.plus({ days: 1 }).hour, eve.plus({ seconds: 86_400 }).hour]).toEqual([12, 13]);
    expect(durationBetween(eve, eve.plus({ days: 1 }))).toEqual({ days: 0, seconds: 23 * 3600 });
    expect(durationBetween(parseTime('2027-03-27'), parseTime('2027-03-29'))).toEqual({ days: 2, seconds: 0 });
  });

  it('take a zone by its name, and a Date as an instant', () => {
    const time = ZonedTime.fromInstant(new Date('2027-02-02T09:00Z'), 'Europe/Berlin');
    expect(`${time.inZone('Asia/Tokyo')}`).toBe('2027-02-02T18:00:00+09:00');
    expect(parseTime('2027-02-02').instantIn('Asia/Tokyo')).toBe(Date.parse('2027-02-01T15:00Z'));
    expect(() => ZonedTime.fromInstant(new Date('soon'), 'UTC')).toThrow(/is not a time/);
  });

  it("convert to Luxon with the package's zone rules", () => {
    const vancouver = parseTime('2027-01-15T10:00', 'America/Vancouver').toLuxon();
    expect(DateTime.isDateTime(vancouver)).toBe(true);
    expect(vancouver.plus({ months: 1 }).toISO()).toBe('2027-02-15T10:00:00.000-07:00');
    expect(berlin('2027-02-02T10:00').toLuxon().setLocale('de').toFormat('cccc HH:mm ZZZZ')).toBe('Dienstag 10:00 MEZ');
    const full = berlin('2027-02-02T10:00').toLuxon().setLocale('en-GB').toLocaleString(DateTime.DATETIME_FULL);
    expect(full).toMatch(/2 February 2027.*10:00/);
    expect(parseTime('2027-02-02').toLuxon('UTC+01').toISO()).toBe('2027-02-02T00:00:00.000+01:00');
  });
});

describe('durations', () => {
  it.each([
    ['PT1H30M', 0, 5400, 'PT1H30M'],
    ['P2W', 14, 0, 'P14D'],
    ['-P1DT12H', -1, -43_200, '-P1DT12H'],
    ['p1w1dt', 8, 0, 'P8D'],
    ['PT1H5S', 0, 3605, 'PT1H0M5S'],
    ['-PT0S', 0, 0, 'PT0S'],
  ])('reads and writes %s', (text, days, seconds, written) => {
    expect(parseDuration(text)).toEqual({ days, seconds });
    expect(formatDuration({ days, seconds })).toBe(written);
  });

  it.each(['P1M', 'P1Y', 'P', 'PT', '1H', ''])('refuses "%s"', (text) => {
    expect(parseDuration(text)).toBeNull();
  });

  it('round-trip', () => {
    const property = fc.property(fc.record({ days: fc.nat(9999), seconds: fc.nat(1e8) }), (duration) => {
      expect(parseDuration(formatDuration(duration))).toEqual(duration);
    });
    fc.assert(property, settings);
  });
});
