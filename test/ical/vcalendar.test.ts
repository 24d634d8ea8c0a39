import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Entry, writeVCalendar } from '../../src/ical/index.js';
import { entriesIn, entryWith, plain } from './calendars.js';

const startsOf = (entry) =>
  [...entry.recurrence].map((time) => (time.kind === 'zoned' ? time.epochMilliseconds : String(time)));

describe('vCalendar 1.0', () => {
  it('is written with its own rules, people, zone and encoding', () => {
    const entry = entryWith(
      'DTSTART;TZID=Europe/Berlin:20270202T100000',
      'RRULE:FREQ=WEEKLY;INTERVAL=2;UNTIL=20270601T080000Z;BYDAY=TU',
      'SUMMARY:Büro\\nRoom 4',
      'ORGANIZER;CN=Oskar Lind:mailto:oskar@example.org',
      'ATTENDEE;PARTSTAT=DECLINED;RSVP=TRUE:mailto:mira@example.com',
      'CATEGORIES:a,b',
      'X-COLOUR:blue',
    );
    expect(writeVCalendar([entry]).split('\r\n')).toEqual([
      'BEGIN:VCALENDAR',
      'VERSION:1.0',
      'PRODID:-//imip//imip//EN',
      'TZ:+0100',
      'DAYLIGHT:TRUE;+0200;20270328T020000;20271031T030000;;',
      'BEGIN:VEVENT',
      'DTSTART:20270202T100000',
      'RRULE:W2 TU 20270601T080000Z',
      'ATTENDEE;ROLE=ORGANIZER:Oskar Lind <oskar@example.org>',
      'ATTENDEE;STATUS=DECLINED;EXPECT=REQUIRE;RSVP=YES:mira@example.com',
      'UID:a',
      'SUMMARY;ENCODING=QUOTED-PRINTABLE;CHARSET=UTF-8:B=C3=BCro=0D=0ARoom=204',
      'CATEGORIES:a;b',
      'X-COLOUR:blue',
      'END:VEVENT',
      'END:VCALENDAR',
      '',
    ]);
  });

  it('keeps the occurrences of series in several zones, in none, and on whole days', () => {
    const rule = 'RRULE:FREQ=MONTHLY;COUNT=30;BYDAY=1TU';
    const entries = [
      entryWith('DTSTART:20270202T100000', rule),
      entryWith('DTSTART;VALUE=DATE:20270202', rule, 'EXDATE;VALUE=DATE:20270302,20270406'),
      entryWith('DTSTART:20270202T100000Z', rule),
      entryWith(
        'DTSTART;TZID=Europe/Berlin:20270202T100000',
        rule,
        'EXDATE:20270406T080000Z',
        'RDATE:20270701T080000Z',
      ),
      entryWith('DTSTART;TZID=Australia/Sydney:20270202T100000', rule),
    ];
    expect(entriesIn(writeVCalendar(entries)).map(startsOf)).toEqual(entries.map(startsOf));
  });

  it('keeps any text', () => {
    const text = fc.string({ unit: fc.constantFrom(...'END:V ä😀\n,;\\n=3'), minLength: 1, maxLength: 200 });
    const property = fc.property(text, (description) => {
      expect(entriesIn(writeVCalendar([Entry.create({ description })]))[0].description).toBe(description);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it('keeps a task, its status, names and alarms', () => {
    const alarm = ['BEGIN:VALARM', 'ACTION:DISPLAY', 'DESCRIPTION:Soon', 'TRIGGER:-PT15M', 'END:VALARM'];
    const { component } = entryWith(
      'DUE:20270202T100000Z',
      'STATUS:COMPLETED',
      'ATTENDEE;CN=Zoë:mailto:zoe@example.net',
      ...alarm,
    );
    const empty = Entry.create({ type: 'VTODO' });
    const task = empty.withComponent(
      empty.component.withProperties(component.properties).withComponents(component.components),
    );
    const [back] = entriesIn(writeVCalendar([task]));
    expect(plain(back)).toEqual(plain(task));
    expect(['TRIGGER', 'DESCRIPTION'].map((name) => back.component.components[0].text(name))).toEqual([
      '20270202T094500Z',
      'Soon',
    ]);
  });

  it.each([
    ['RECURRENCE-ID:20270202T100000Z', /cannot hold a changed occurrence/],
    ['RRULE:FREQ=HOURLY', /HOURLY/],
    ['RDATE;VALUE=PERIOD:20270301T090000Z/PT1H', /cannot hold an RDATE with an end/],
    ['RRULE:FREQ=SOMETIMES', /cannot be used/],
  ])('refuses %s by name', (line, message) => {
    expect(() => writeVCalendar([entryWith('DTSTART:20270202T100000Z', line)])).toThrow(message);
  });
});
