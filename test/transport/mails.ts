const HOUR = 3_600_000;
// Rooms look ahead from the real date, so these meetings are always a few days away.
const FIRST_SLOT = (Math.floor(Date.now() / (24 * HOUR)) + 3) * 24 * HOUR;

export const ORGANIZER = 'oskar@example.org';
export const ROOM = 'atlas@rooms.example.com';
export const WINDOW = { from: new Date(FIRST_SLOT), to: new Date(FIRST_SLOT + 20_000 * HOUR) };

/** The start of an hour, counted from the first in `WINDOW`, as iCalendar writes it. */
export const slotTime = (slot) => new Date(FIRST_SLOT + slot * HOUR).toISOString().replace(/[-:]|\.000/g, '');

export function invitation({ uid = 'budget', to = ROOM, slot = 0, sequence = 0, method = 'REQUEST', lines = [] } = {}) {
  const attendees = [to].flat();
  return [
    `From: Oskar Lind <${ORGANIZER}>`,
    `To: ${attendees.join(', ')}`,
    'Subject: Budget review',
    `Message-ID: <${uid}.${sequence}.${method}@example.org>`,
    'MIME-Version: 1.0',
    `Content-Type: text/calendar; method=${method}; charset=utf-8`,
    '',
    'BEGIN:VCALENDAR',
    'VERSION:2.0',
    'PRODID:-//Example//Tests//EN',
    `METHOD:${method}`,
    'BEGIN:VEVENT',
    `UID:${uid}`,
    `SEQUENCE:${sequence}`,
    'DTSTAMP:20200101T090000Z',
    `DTSTART:${slotTime(slot)}`,
    `DTEND:${slotTime(slot + 1)}`,
    'SUMMARY:Budget review',
    `ORGANIZER;CN=Oskar Lind:mailto:${ORGANIZER}`,
    ...attendees.map((address) => `ATTENDEE;PARTSTAT=NEEDS-ACTION;RSVP=TRUE:mailto:${address}`),
    ...lines,
    'END:VEVENT',
    'END:VCALENDAR',
    '',
  ].join('\r\n');
}

export const letter = (lines = 1) =>
  `From: ${ORGANIZER}\r\nSubject: Lunch\r\n\r\n${`${'x'.repeat(98)}\r\n`.repeat(lines)}`;
