import { describe, expect, it } from 'vitest';
import { Entry } from '../../src/ical/index.js';
import { Recurrence, Rule } from '../../src/recurrence/index.js';
import { parseTime, toZone, ZonedTime } from '../../src/time/index.js';
import { entryWith, fixtureEntries, plain, unfolded } from './calendars.js';

const linesOf = (entry) => unfolded(entry.component.toString());

describe('changing an entry', () => {
  it('refuses attendees that are no list', () => {
    expect(() => Entry.create({ attendees: 'ben@example.net' })).toThrow(/must be a list/);
  });

  it('keeps unknown properties, parameters and inner components, and the original', () => {
    const unknown = ['X-COLOUR;X-SHADE=dark:blue\\, mostly', 'BEGIN:X-NOTE', 'X-TEXT:hello', 'END:X-NOTE'];
    const entry = entryWith('SUMMARY:Old', 'ATTENDEE;X-SEAT=4;RSVP=TRUE:mailto:mira@example.com', ...unknown);
    const attendees = entry.attendees.map((one) => ({ ...one, partstat: 'accepted', rsvp: false }));
    expect(linesOf(entry.with({ summary: 'New', attendees })).slice(2, -2)).toEqual([
      'SUMMARY:New',
      'ATTENDEE;X-SEAT=4;PARTSTAT=ACCEPTED:mailto:mira@example.com',
      ...unknown,
    ]);
    expect(entry.summary).toBe('Old');
  });

  it('removes a field for null, and leaves it for undefined', () => {
    const entry = entryWith('SUMMARY:Title', 'LOCATION:Room 4').with({ summary: undefined, location: null });
    expect([entry.summary, entry.location]).toEqual(['Title', null]);
  });

  it('has either an end or a duration', () => {
    const entry = entryWith('DTSTART:20270202T090000Z', 'DTEND:20270202T100000Z');
    const longer = entry.with({ duration: { days: 0, seconds: 7200 } });
    expect([String(longer.end), longer.component.get('DTEND')]).toEqual(['2027-02-02T11:00:00Z', null]);
    expect(longer.with({ end: entry.end }).component.get('DURATION')).toBeNull();
  });

  it("writes a task's end as DUE", () => {
    expect(linesOf(Entry.create({ type: 'VTODO', end: parseTime('2027-02-02') }))).toContain('DUE;VALUE=DATE:20270202');
  });

  it('writes the second pass through a repeated hour in UTC', () => {
    const start = ZonedTime.fromInstant(Date.UTC(2027, 9, 31, 1, 30), toZone('Europe/Berlin'));
    expect(linesOf(Entry.create({ start }))).toContain('DTSTART:20271031T013000Z');
  });

  it('gives UNTIL the type of the start', () => {
    const start = parseTime('2027-02-02T10:00:00', 'Europe/Berlin');
    const recurrence = new Recurrence({ start, rules: [Rule.daily({ until: parseTime('2027-02-05') })] });
    expect(Entry.create({ start, recurrence }).component.text('RRULE')).toMatch(/UNTIL=20270205T\d{6}Z$/);
  });

  it("keeps an answer's comment", () => {
    const comment = 'Late; sorry, "truly"\nMira';
    const entry = Entry.create({ attendees: [{ address: 'mira@example.com', comment }] });
    expect(entryWith(linesOf(entry)[1]).attendees[0].comment).toBe(comment);
  });

  it.each([
    [{ sequence: -1 }, /SEQUENCE must be a whole number/],
    [{ start: new Date(0) }, /DTSTART must be a time/],
    [{ attendees: ['a@example.com\r\nX:1'] }, /is no address/],
    [{ type: 'VALARM' }, /not a VALARM/],
  ])('refuses %o', (fields, message) => {
    expect(() => Entry.create(fields)).toThrow(message);
  });
});

describe('the video-call link', () => {
  it.each([
    [
      'CONFERENCE;FEATURE=PHONE:tel:+15550100\r\nCONFERENCE;FEATURE=AUDIO,VIDEO:https://example.org/v',
      'https://example.org/v',
    ],
    [
      'X-MICROSOFT-SKYPETEAMSMEETINGURL:https://teams.microsoft.com/l/meetup-join/1',
      'https://teams.microsoft.com/l/meetup-join/1',
    ],
    [
      'DESCRIPTION:Join<https://teams.microsoft.com/l/meetup-join/1?a=b>',
      'https://teams.microsoft.com/l/meetup-join/1?a=b',
    ],
    ['LOCATION:https://example.zoom.us/j/123?pwd=x.', 'https://example.zoom.us/j/123?pwd=x'],
    [
      'DESCRIPTION:https://example.org/\\nhttps://meet.google.com/aaa-bbbb-ccc\\nBye',
      'https://meet.google.com/aaa-bbbb-ccc',
    ],
    ['DESCRIPTION:https://zoom.us.example.org/j/123', null],
    ['CONFERENCE:javascript:alert(1)', null],
  ])('of %j is %j', (lines, link) => {
    expect(entryWith(lines).conference).toBe(link);
  });
});

describe('the stored form', () => {
  it('loses nothing of any fixture', () => {
    for (const { path, entry } of fixtureEntries()) {
      const back = Entry.fromStored(plain(entry.toStored()));
      expect([plain(back), String(back.component)], path).toEqual([plain(entry), String(entry.component)]);
    }
  });

  it('stays format version 1', () => {
    const observance = ['STANDARD', 'DTSTART', '16010101T000000', 'TZOFFSETFROM', '+0330', 'TZOFFSETTO', '+0330'];
    const times = [
      'DTSTART',
      { tzid: 'Office' },
      '20270202T100000',
      'DTEND',
      { tzid: 'Europe/Berlin' },
      '20270202T100000',
    ];
    const stored = [
      ['VEVENT', 'UID', 'a', 'SUMMARY', 'One\\, two', ...times, ['VALARM', 'TRIGGER', '-PT5M']],
      ['VTIMEZONE', 'TZID', 'Office', observance],
    ];
    const entry = Entry.fromStored(stored);
    expect(plain(entry)).toMatchObject({
      summary: 'One, two',
      start: '2027-02-02T10:00:00+03:30',
      end: '2027-02-02T10:00:00+01:00',
    });
    expect(entry.toStored()).toEqual(stored);
  });

  it('keeps a fixed offset', () => {
    const start = parseTime('2027-02-02T10:00:00+05:45');
    expect(String(Entry.fromStored(plain(Entry.create({ start }).toStored())).start)).toBe(String(start));
  });

  it.each([[null], ['[]'], [[]], [[['VEVENT', 'UID']]], [[['VEVENT', 'UID', null, 'a']]]])('refuses %j', (json) => {
    expect(() => Entry.fromStored(json)).toThrow(/not a stored entry/);
  });
});

describe('UNTIL takes the type that DTSTART demands', () => {
  const zoned = ['DTSTART;TZID=America/New_York:20270204T210000', 'RRULE:FREQ=DAILY;UNTIL=20270305T020000Z'];
  const allDay = ['DTSTART;VALUE=DATE:20270204', 'RRULE:FREQ=DAILY;UNTIL=20270304'];
  const untilOf = (entry) => /UNTIL=(.*)/.exec(entry.component.text('RRULE'))[1];

  it.each([
    [zoned, parseTime('2027-02-04'), '20270304'],
    [zoned, parseTime('2027-02-04T21:00:00'), '20270304T210000'],
    [zoned, parseTime('2027-02-05T02:00:00Z'), '20270305T020000Z'],
    [allDay, parseTime('2027-02-04T21:00:00', toZone('America/New_York')), '20270305T045959Z'],
    [allDay, parseTime('2027-02-04T21:00:00'), '20270304T235959'],
  ])('when %j gets the start %s', (lines, start, until) => {
    const entry = entryWith(...lines);
    expect(untilOf(entry.with({ start }))).toBe(until);
    expect(untilOf(entry.with({ start, recurrence: entry.recurrence }))).toBe(until);
  });

  it('when the recurrence comes from another kind of start', () => {
    expect(untilOf(entryWith(...allDay).with({ recurrence: entryWith(...zoned).recurrence }))).toBe('20270304');
  });
});
