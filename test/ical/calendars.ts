import { readdirSync, readFileSync } from 'node:fs';
import { readCalendar } from '../../src/ical/index.js';
import { readMail } from '../../src/imip/index.js';

export const calendar = (...lines) => ['BEGIN:VCALENDAR', 'VERSION:2.0', ...lines, 'END:VCALENDAR', ''].join('\r\n');

export const event = (...lines) => ['BEGIN:VEVENT', 'UID:a', ...lines, 'END:VEVENT'].join('\r\n');

export const entriesIn = (text) => readCalendar(text).calendars.flatMap(({ components }) => components);

export const entryWith = (...lines) => entriesIn(calendar(event(...lines)))[0];

export const plain = (value) => JSON.parse(JSON.stringify(value));

export const unfolded = (text) => text.replaceAll('\r\n ', '').split('\r\n');

/** Every entry of every fixture, with the fixture's path. */
export const fixtureEntries = () =>
  readdirSync('fixtures', { recursive: true, encoding: 'utf8' })
    .filter((path) => /\.(?:eml|ics|vcs)$/.test(path))
    .flatMap((path) =>
      readMail(readFileSync(`fixtures/${path}`)).invitations.flatMap(({ components }) =>
        components.map((entry) => ({ path, entry })),
      ),
    );
