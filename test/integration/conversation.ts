import { Series } from '../../src/calendar/index.js';
import { readCalendar } from '../../src/ical/index.js';

export const MIRA = 'mira@example.com';
export const OSKAR = 'oskar@example.org';
export const BEN = 'ben@example.net';
export const ALARM = 'BEGIN:VALARM\r\nACTION:DISPLAY\r\nDESCRIPTION:Leave now\r\nTRIGGER:-PT25M\r\nEND:VALARM\r\n';

/** A year that is always ahead, since a room does not answer for the past. */
const YEAR = new Date().getUTCFullYear() + 1;
export const at = (day, hour = 10) => `${YEAR}01${day}T${hour}0000Z`;

let mails = 0;

/** By default Oskar's weekly meeting with Mira. `fields` replaces properties, and null leaves one out. */
export function calendar(method, fields = {}, type = 'VEVENT') {
  const properties = {
    UID: ':weekly@example.org',
    DTSTAMP: ':20200101T000000Z',
    SUMMARY: ':Weekly <plans> & Größen',
    DTSTART: `:${at(10)}`,
    DURATION: ':PT1H',
    RRULE: ':FREQ=WEEKLY;COUNT=3',
    ORGANIZER: `:mailto:${OSKAR}`,
    ATTENDEE: `;RSVP=TRUE:mailto:${MIRA}`,
    ...fields,
  };
  const lines = Object.entries(properties).flatMap(([name, rest]) => [rest ?? []].flat().map((one) => name + one));
  const head = ['BEGIN:VCALENDAR', 'PRODID:-//example//EN', 'VERSION:2.0', ...(method ? [`METHOD:${method}`] : [])];
  return [...head, `BEGIN:${type}`, ...lines, `END:${type}`, 'END:VCALENDAR', ''].join('\r\n');
}

export function mail(from, type, body) {
  const header = [`From: ${from}`, `To: ${MIRA}`, 'Subject: Plans', `Message-ID: <${++mails}@example.org>`];
  return [...header, 'MIME-Version: 1.0', `Content-Type: ${type}; charset=utf-8`, '', body].join('\r\n');
}

const scheduling = (from, method, fields) => mail(from, `text/calendar; method=${method}`, calendar(method, fields));

export const letter = () => mail(OSKAR, 'text/plain', 'No calendar here.\r\n');
export const invitation = (fields, from = OSKAR) => scheduling(from, 'REQUEST', fields);
export const movedOccurrence = () =>
  invitation({ 'RECURRENCE-ID': `:${at(17)}`, DTSTART: `:${at(18, 14)}`, RRULE: null, SEQUENCE: ':1' });
export const cancellation = (fields, from = OSKAR) =>
  scheduling(from, 'CANCEL', { SEQUENCE: ':2', STATUS: ':CANCELLED', RRULE: null, ...fields });

/** Mira's own event, as her calendar program saves it. */
export const LUNCH = {
  UID: ':lunch@example.com',
  SUMMARY: ':Lunch',
  RRULE: null,
  ORGANIZER: `:mailto:${MIRA}`,
  ATTENDEE: `;PARTSTAT=NEEDS-ACTION;RSVP=TRUE:mailto:${BEN}`,
};

export function bensReply(partstat, fields = {}) {
  const answer = { ATTENDEE: `;PARTSTAT=${partstat}:mailto:${BEN}`, DTSTAMP: ':20200102T000000Z' };
  return scheduling(BEN, 'REPLY', { ...LUNCH, ...answer, ...fields });
}

export const withAlarm = (text) => text.replace('END:VEVENT', `${ALARM}END:VEVENT`);

/** What a calendar program would show for each resource, by UID. */
export async function shown(collection) {
  const events = (await collection.resources()).map(({ href, text }) => {
    const [{ method, components }] = readCalendar(text).calendars;
    const series = new Series(components);
    const [{ summary, status, attendees }] = series.entries;
    return {
      ...{ href, text, method, uid: series.uid, summary, status },
      starts: [...series.occurrences()].map(({ start }) => start.toICalendar()),
      answers: attendees.map(({ partstat }) => partstat),
      alarms: series.entries.map(({ component }) => component.components.length),
    };
  });
  return events.sort((one, other) => one.uid.localeCompare(other.uid));
}
