import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Entry, readCalendar, writeCalendar, writeVTimezone } from '../../src/ical/index.js';
import { WEEKDAYS } from '../../src/recurrence/index.js';
import { parseTime, toZone, transitionsBetween } from '../../src/time/index.js';
import { ianaNames } from '../../src/time/zone-table.js';
import { calendar, entriesIn, event, unfolded } from './calendars.js';

const part = (name, start, from, to, ...more) =>
  [`BEGIN:${name}`, `DTSTART:${start}`, `TZOFFSETFROM:${from}`, `TZOFFSETTO:${to}`, ...more, `END:${name}`].join(
    '\r\n',
  );
const office = (...parts) => ['BEGIN:VTIMEZONE', 'TZID:Office', ...parts, 'END:VTIMEZONE'].join('\r\n');
const entryAt = (local, zone) => entriesIn(calendar(zone, event(`DTSTART;TZID=Office:${local}`)))[0];
const changes = (zone, first, last) => transitionsBetween(zone, Date.UTC(first, 0), Date.UTC(last + 1, 0));

describe('reading a VTIMEZONE', () => {
  it("agrees with IANA on Outlook's rules from 1601, in any year", () => {
    const { zone } = entriesIn(readFileSync('fixtures/quirks/times/invented-zone.ics'))[0].start;
    for (const first of [1997, 2090, 9900]) {
      expect(changes(zone, first, first + 40)).toEqual(changes(toZone('Europe/Berlin'), first, first + 40));
    }
  });

  const abolished = office(
    part(
      'DAYLIGHT',
      '19900325T020000',
      '+0300',
      '+0400',
      'RRULE:FREQ=YEARLY;BYMONTH=3;BYDAY=-1SU;UNTIL=20110326T230000Z',
    ),
    part(
      'STANDARD',
      '19901028T030000',
      '+0400',
      '+0300',
      'RRULE:FREQ=YEARLY;BYMONTH=10;BYDAY=SU;BYMONTHDAY=25,26,27,28,29,30,31;COUNT=21',
    ),
    part('STANDARD', '20141026T020000', '+0400', '+0300', 'RDATE:50000101T000000'),
  );

  it.each([
    ['19800601T120000', '1980-06-01T09:00:00.000Z'],
    ['20100328T023000', '2010-03-27T23:30:00.000Z'],
    ['20101031T023000', '2010-10-30T22:30:00.000Z'],
    ['20101201T120000', '2010-12-01T09:00:00.000Z'],
    ['20131201T120000', '2013-12-01T08:00:00.000Z'],
    ['40000601T120000', '4000-06-01T09:00:00.000Z'],
  ])('follows UNTIL, COUNT, gaps and overlaps: %s is %s', (local, instant) => {
    expect(entryAt(local, abolished).start.toDate().toISOString()).toBe(instant);
  });

  it("never lets one calendar's zone change another's, also when both are written together", () => {
    const entries = ['+0100', '+0500'].map((offset) =>
      entryAt('20270202T100000', office(part('STANDARD', '16010101T000000', offset, offset))),
    );
    const starts = ['2027-02-02T10:00:00+01:00', '2027-02-02T10:00:00+05:00'];
    expect(entries.map(({ start }) => String(start))).toEqual(starts);
    expect(entriesIn(writeCalendar(entries)).map(({ start }) => String(start))).toEqual(starts);
  });

  it('says where a VTIMEZONE disagrees with the rules used', () => {
    const { notices } = readCalendar(readFileSync('fixtures/quirks/times/iana-with-wrong-vtimezone.ics'));
    expect(notices[0].message).toContain('gives +0300 at 20270706T100000, the IANA rules +0200');
  });

  it("takes the caller's aliases, and needs them no more once the entry is stored", () => {
    const text = calendar(event('DTSTART;TZID=HQ:20270202T100000'));
    const [entry] = readCalendar(text, { zoneAliases: { HQ: 'Asia/Tokyo' } }).calendars[0].components;
    expect(String(Entry.fromStored(entry.toStored()).start)).toBe('2027-02-02T10:00:00+09:00');
  });
});

describe('writing a VTIMEZONE', () => {
  it('gives Outlook one yearly STANDARD and one yearly DAYLIGHT part', () => {
    expect(unfolded(String(writeVTimezone(toZone('America/New_York'), { first: 2027, last: null }))).join('\n')).toBe(
      office(
        part('DAYLIGHT', '20260308T020000', '-0500', '-0400', 'RRULE:FREQ=YEARLY;BYMONTH=3;BYDAY=2SU'),
        part('STANDARD', '20261101T020000', '-0400', '-0500', 'RRULE:FREQ=YEARLY;BYMONTH=11;BYDAY=1SU'),
      )
        .replace('Office', 'America/New_York')
        .replaceAll('\r', '')
        .concat('\n'),
    );
  });

  it('gives a zone without changes one STANDARD part', () => {
    const { components } = writeVTimezone(toZone('Asia/Kolkata'), { first: 2027, last: 2027 });
    expect(components.join('')).toBe(`${part('STANDARD', '16010101T000000', '+0530', '+0530')}\r\n`);
  });

  it.each([
    [2027, null],
    [2005, 2026],
    [2011, 2011],
  ])('is exact for every IANA zone from %s to %s', (first, last) => {
    for (const name of ianaNames()) {
      const zone = toZone(name);
      const read = entryAt('20270202T100000', String(writeVTimezone(zone, { first, last }, 'Office')).trim()).start
        .zone;
      const history = (one) => [one.offsetAt(Date.UTC(first, 0)), changes(one, first, last ?? 2037)];
      expect(history(read), name).toEqual(history(zone));
    }
  });

  /** Outlook's reading: the latest part of each name, as if it held in every year. */
  function latestPairOf(text) {
    const parts = [...text.matchAll(/BEGIN:(STANDARD|DAYLIGHT)\r\nDTSTART:(\d{8})(T\d+)\r\n(.*?)END:/gs)];
    const [standard, daylight] = ['STANDARD', 'DAYLIGHT'].map(
      (name) => parts.filter((one) => one[1] === name).sort((one, other) => other[2] - one[2])[0],
    );
    const offsetOf = (found) => found[4].match(/TZOFFSETTO:(\S+)/)[1];
    const yearly = (found, before) => {
      const [, name, date, clock, lines] = found;
      const { month, day, weekday } = parseTime(date);
      const byDay = lines.match(/BYDAY=([^;\s]+)/)?.[1] ?? (day > 28 ? -1 : Math.ceil(day / 7)) + WEEKDAYS[weekday - 1];
      const rule = `RRULE:FREQ=YEARLY;BYMONTH=${month};BYDAY=${byDay}`;
      return part(name, `16010101${clock}`, offsetOf(before), offsetOf(found), rule);
    };
    if (daylight) return office(yearly(standard, daylight), yearly(daylight, standard));
    return office(part('STANDARD', '16010101T000000', offsetOf(standard), offsetOf(standard)));
  }

  const IRREGULAR = [
    ...['America/Havana', 'America/Santiago', 'America/Vancouver', 'America/Asuncion', 'America/Nuuk'],
    ...['Africa/Cairo', 'Africa/Casablanca', 'Asia/Gaza', 'Asia/Jerusalem', 'Asia/Almaty', 'Asia/Tehran'],
    ...['Europe/Dublin', 'Australia/Lord_Howe', 'Antarctica/Troll', 'Pacific/Fiji'],
  ];

  it.each([
    ['an event', null],
    ['a short series', 'FREQ=WEEKLY;COUNT=12'],
  ])('puts %s right for a reader of all parts, and for one of the latest pair', (_, rule) => {
    for (const name of IRREGULAR) {
      for (let week = 0; week < 9 * 52; week += 5) {
        const start = parseTime('2022-01-05T12:00:00', name).plus({ weeks: week });
        const lines = [`DTSTART;TZID=${name}:${start.toICalendar()}`, ...(rule ? [`RRULE:${rule}`] : [])];
        const [entry] = entriesIn(calendar(event(...lines)));
        const written = writeCalendar([entry]).replaceAll(name, 'Office');
        const times = [...(entry.recurrence ?? [start])].map(({ epochMilliseconds }) => epochMilliseconds);
        const offsetsIn = (zone) => times.map((time) => zone.offsetAt(time));
        for (const read of [entriesIn(written)[0], entryAt(start.toICalendar(), latestPairOf(written))]) {
          expect(offsetsIn(read.start.zone), `${name} ${start}`).toEqual(offsetsIn(start.zone));
        }
      }
    }
  });

  it('covers a time outside this century', () => {
    for (const local of ['1916-06-01T10:00:00', '2250-06-01T10:00:00']) {
      const start = parseTime(local, 'Europe/Berlin');
      const [back] = entriesIn(writeCalendar([Entry.create({ start })]).replaceAll('Europe/Berlin', 'Office'));
      expect(back.start.epochMilliseconds, local).toBe(start.epochMilliseconds);
    }
  });
});
