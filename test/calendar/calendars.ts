import { type Occurrence, Series } from '../../src/calendar/index.js';
import { readCalendar } from '../../src/ical/index.js';

/** Entries from components whose lines are separated by `|`. In a line, `@` stands for `;TZID=Europe/Berlin:`. */
export function entriesOf(...components: string[]) {
  const texts = components.map((component) => {
    const [, type = 'VEVENT', lines = ''] = /^(?:(V[A-Z]+)\|)?(.*)$/.exec(component) ?? [];
    const uid = lines.includes('UID:') ? '' : 'UID:review\r\n';
    const body = lines.replace(/@(?=\d)/g, ';TZID=Europe/Berlin:').replaceAll('|', '\r\n');
    return `BEGIN:${type}\r\n${uid}${body}\r\nEND:${type}\r\n`;
  });
  const { calendars } = readCalendar(`BEGIN:VCALENDAR\r\nVERSION:2.0\r\n${texts.join('')}END:VCALENDAR\r\n`);
  return calendars.flatMap((calendar) => calendar.components);
}

export function seriesOf(...components: string[]) {
  return new Series(entriesOf(...components));
}

export function windowOf(from: string, to: string) {
  return { from: new Date(from), to: new Date(to), zone: 'Europe/Berlin' };
}

/** Each occurrence's start on its own wall clock, such as `02-02T10:00`, and its title. */
export function listing(occurrences: Iterable<Occurrence>) {
  return Array.from(occurrences, ({ start, summary }) => `${String(start).slice(5, 16)} ${summary ?? ''}`.trim());
}

/** Tuesdays from 2 February to 2 March 2027. */
export const WEEKLY = 'DTSTART@20270202T100000|DTEND@20270202T110000|RRULE:FREQ=WEEKLY;COUNT=5';
