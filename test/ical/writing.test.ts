import fc from 'fast-check';
import ICAL from 'ical.js';
import { describe, expect, it } from 'vitest';
import { Component, Entry, readCalendar, writeCalendar } from '../../src/ical/index.js';
import { calendar, entriesIn, entryWith, event, fixtureEntries, plain, unfolded } from './calendars.js';

const awkward = fc.string({ unit: fc.constantFrom(...'a ä😀\n,;:"\\^n=\''), minLength: 1, maxLength: 120 });

describe('writing a calendar', () => {
  it('gives UNTIL the type of DTSTART in a scheduling message, and otherwise leaves it as it came', () => {
    const entries = [entryWith('DTSTART;TZID=Europe/Berlin:20270203T133000', 'RRULE:FREQ=WEEKLY;UNTIL=20270301')];
    expect(writeCalendar(entries, { method: 'REQUEST' })).toContain('FREQ=WEEKLY;UNTIL=20270301T225959Z\r\n');
    expect(writeCalendar(entries)).toContain('FREQ=WEEKLY;UNTIL=20270301\r\n');
  });

  it('gives back every fixture, in text that ical.js takes as it is', () => {
    for (const { path, entry } of fixtureEntries().filter(({ entry }) => entry.faults.length === 0)) {
      const text = writeCalendar([entry]);
      expect(plain(entriesIn(text)), path).toEqual([plain(entry)]);
      expect(new ICAL.Component(ICAL.parse(text)).getFirstSubcomponent(entry.type.toLowerCase()), path).not.toBeNull();
    }
  });

  it('keeps any text, in lines of at most 75 octets', () => {
    const property = fc.property(awkward, awkward, (summary, name) => {
      const text = writeCalendar([
        Entry.create({ summary, attendees: [{ address: 'a@example.com', name, rsvp: true }] }),
      ]);
      const [back] = entriesIn(text);
      expect([back.summary, back.attendees[0].name, back.attendees[0].rsvp]).toEqual([summary, name, true]);
      expect(Math.max(...text.split('\r\n').map((line) => Buffer.byteLength(line)))).toBeLessThanOrEqual(75);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  it.each(['\r\n', '\n', '\r', '\u0085', '\u2028'])('lets no %j end a line', (lineBreak) => {
    const value = `a${lineBreak}METHOD:CANCEL`;
    const component = new Component('VEVENT').with('URL', value).with('X-A', value, { value: 'URI', cn: value });
    expect(unfolded(String(component))).toEqual([
      'BEGIN:VEVENT',
      'URL:a\\nMETHOD:CANCEL',
      'X-A;VALUE=URI;CN="a^nMETHOD:CANCEL":a\\nMETHOD:CANCEL',
      'END:VEVENT',
      '',
    ]);
  });

  it.each(['END', 'A:B', 'A\r\nB', ''])('refuses the property name %j', (name) => {
    expect(() => new Component('VEVENT').with(name, 'x')).toThrow(/cannot name a property/);
  });

  it('writes a UID and an address as they were read, whatever was hidden in them', () => {
    const text = calendar(event('ATTENDEE:mailto:mi\x1bra@example.com')).replace('UID:a', 'UID:a\x01b');
    const [entry] = entriesIn(text);
    expect([entry.uid, entry.attendees[0].address]).toEqual(['ab', 'mira@example.com']);
    expect(plain(entriesIn(writeCalendar([entry])))).toEqual([plain(entry)]);
  });

  it('keeps the lists in parameters', () => {
    const delegates = [...'abcdefghijkl'].map((letter) => `"mailto:${letter}@example.com"`).join(',');
    const lines = [
      `ATTENDEE;DELEGATED-TO=${delegates}:mailto:mira@example.com`,
      'CONFERENCE;FEATURE=AUDIO,VIDEO:https://example.org/',
    ];
    const entry = entryWith(...lines);
    expect([entry.attendees[0].address, entry.attendees[0].delegatedTo.length]).toEqual(['mira@example.com', 12]);
    expect(unfolded(String(entry.component)).slice(2, 4)).toEqual(lines);
  });

  it("keeps the calendar's own properties and unknown components", () => {
    const own = ['METHOD:PUBLISH', 'X-WR-CALNAME:Team', 'BEGIN:VAVAILABILITY', 'UID:b', 'END:VAVAILABILITY'];
    const [read] = readCalendar(calendar(...own, event())).calendars;
    expect(unfolded(writeCalendar(read.components, read))).toEqual(expect.arrayContaining(own));
  });
});

describe('jCal', () => {
  it('is what ical.js makes of the same text', () => {
    const { component } = entryWith(
      'DTSTART;TZID=Europe/Berlin:20270202T100000',
      'RRULE:FREQ=WEEKLY;UNTIL=20280101T000000Z;BYDAY=MO,TU;WKST=SU',
      'RDATE;VALUE=PERIOD:20270301T090000Z/PT1H',
      'EXDATE;VALUE=DATE:20270209,20270216',
      'CATEGORIES:a\\,b,c',
      'GEO:52.5;13.4',
      'SEQUENCE:3',
      'X-A;X-B=c:d',
    );
    expect(plain(component)).toEqual(plain(ICAL.parse(String(component))));
    expect(Component.from(new ICAL.Component(component.toJSON())).properties).toEqual(component.properties);
  });

  it.each(['RRULE:FREQ=SOMETIMES', 'DTSTART:tomorrow at noon', 'SEQUENCE:x'])('keeps the spelling of %s', (line) => {
    const { component } = entryWith(line);
    expect(component.toJSON()[1][1][2]).toBe('unknown');
    expect(String(Component.from(plain(component)))).toBe(String(component));
  });

  it('takes an ICAL.Component whose rule ended in a semicolon', () => {
    const parsed = ICAL.Component.fromString(calendar(event('DTSTART:20270202T090000Z', 'RRULE:FREQ=DAILY;')));
    expect(entriesIn(parsed)[0].component.text('RRULE')).toBe('FREQ=DAILY');
  });

  it('refuses what is not jCal', () => {
    expect(() => Component.from({})).toThrow(/not jCal/);
    expect(() => Component.from(['vevent', [['rdate', {}, 'period', null]], []])).toThrow(/RDATE/);
  });
});
