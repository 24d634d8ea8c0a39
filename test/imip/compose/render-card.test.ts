import { expect, test } from 'vitest';
import { readCalendar } from '../../../src/ical/index.js';
import { renderCard } from '../../../src/imip/compose/index.js';
import { Recurrence } from '../../../src/recurrence/index.js';
import { berlin, meeting } from './messages.js';

const request = (...components) => ({ method: 'REQUEST', components });

test("a card is a fragment that loads nothing, with the reader's time and the event's own", () => {
  const { text, html } = renderCard(request(meeting()), { zone: 'America/New_York' });
  expect(text).toContain('Tue 2 Feb 2027, 04:00–05:00 (America/New_York)');
  expect(text).toContain('Tue 2 Feb 2027, 10:00–11:00 (Europe/Berlin)');
  expect(html).toMatch(/^<div class="imip-card".*<\/div>$/);
  expect(html).not.toMatch(/<style|<body|src=|url\(/);
});

test('a series lists its moved and cancelled occurrences', () => {
  const start = berlin('2027-02-02T10:00:00');
  const recurrence = Recurrence.parse('RRULE:FREQ=WEEKLY', { start }).withException(berlin('2027-02-16T10:00:00'));
  const moved = meeting({
    recurrenceId: berlin('2027-02-09T10:00:00'),
    start: berlin('2027-02-10T14:00:00'),
    end: berlin('2027-02-10T15:00:00'),
    location: 'Roof',
  });
  const { text } = renderCard(request(moved, meeting({ recurrence })));
  expect(text).toContain('Tue 9 Feb 2027, 10:00 → Wed 10 Feb 2027, 14:00–15:00 (Roof)');
  expect(text).toContain('Tue 16 Feb 2027, 10:00 (cancelled)');
});

test('each UID gets a card', () => {
  const { html } = renderCard({ method: 'PUBLISH', components: [meeting(), meeting({ uid: 'other' })] });
  expect(html.match(/imip-card/g)).toHaveLength(2);
});

test('a long list of attendees is cut, and says so', () => {
  const attendees = Array.from({ length: 1000 }, (_, n) => `guest${n}@example.net`);
  expect(renderCard(request(meeting({ attendees }))).text).toMatch(/guest29@example.net\n {2}and 970 more\n$/);
});

test('free/busy lists the busy times', () => {
  const lines = ['BEGIN:VCALENDAR', 'METHOD:REPLY', 'BEGIN:VFREEBUSY', 'UID:1', 'ATTENDEE:mailto:mira@example.com'];
  lines.push('DTSTART:20270202T000000Z', 'DTEND:20270203T000000Z', 'FREEBUSY:20270202T090000Z/PT1H');
  const { calendars } = readCalendar([...lines, 'END:VFREEBUSY', 'END:VCALENDAR'].join('\r\n'));
  expect(renderCard(calendars[0], { zone: 'Europe/Berlin' }).text).toContain('Busy: Tue 2 Feb 2027, 10:00–11:00');
});

test('an entry with nothing in it still gets a card', () => {
  const empty = meeting({ summary: null, start: null, end: null, location: null, organizer: null, attendees: [] });
  expect(renderCard(request(empty)).text).toBe('Someone invites you to this event.\n\n(no title)\n');
});

test('an unknown language is refused by name', () => {
  expect(() => renderCard(request(meeting()), { language: 'tlh' })).toThrow(/tlh/);
});
