import { expect, test } from 'vitest';
import { parseTime, toZone } from '../../src/time/index.js';
import { describeChange, languages } from '../../src/wording/index.js';

const zone = toZone('Europe/Berlin');
const hour = (start) => ({ start: parseTime(start), end: parseTime(start).plus({ seconds: 3600 }) });

const CHANGES = [
  [
    'moved: Tue 2 Feb 2027, 10:00–11:00 → Wed 3 Feb 2027, 14:00–15:00 (Europe/Berlin)',
    { kind: 'time', before: hour('2027-02-02T09:00:00Z'), after: hour('2027-02-03T13:00:00Z') },
  ],
  ['title: Old → New title', { kind: 'title', before: 'Old', after: 'New\r\n\u001btitle' }],
  ['place: Room 1 → none', { kind: 'place', before: 'Room 1', after: null }],
  [
    'place: Tue 9 Feb 2027: Roof',
    { kind: 'place', before: null, after: 'Roof', recurrenceId: parseTime('2027-02-09') },
  ],
  [
    'title: from Tue 9 Feb 2027 on: New',
    { kind: 'title', before: null, after: 'New', recurrenceId: parseTime('2027-02-09'), thisAndFuture: true },
  ],
  ['description: New', { kind: 'description', before: 'Old', after: 'New' }],
  ['status: constructor → confirmed', { kind: 'status', before: 'constructor', after: 'CONFIRMED' }],
  ['repeats: FREQ=NEVER → every day', { kind: 'rule', before: 'FREQ=NEVER', after: 'FREQ=DAILY' }],
  [
    'answer: ben@example.net: no answer → accepted',
    { kind: 'answer', address: 'ben@example.net', before: 'NEEDS-ACTION', after: 'ACCEPTED' },
  ],
  ['progress: 0% → 40%', { kind: 'progress', before: 0, after: 40 }],
  [
    'people: added a@example.net · removed b@example.net',
    { kind: 'people', added: ['a@example.net'], removed: ['b@example.net'] },
  ],
  ['dates: removed Tue 9 Feb 2027', { kind: 'occurrences', added: [], removed: [parseTime('2027-02-09')] }],
];

test.each(CHANGES)('%s', (expected, change) => {
  const { label, text } = describeChange({ recurrenceId: null, ...change }, { zone });
  expect(`${label}: ${text}`).toBe(expected);
});

test.each(languages)('every change is one line in %s', (language) => {
  for (const [, change] of CHANGES) {
    const { label, text } = describeChange({ recurrenceId: null, ...change }, { zone, language });
    expect(`${label} ${text}`).not.toMatch(/undefined|\p{Cc}/u);
  }
});

test("a task's end is the day on which it is due", () => {
  const due = (day) => ({ start: null, end: parseTime(day) });
  const change = { kind: 'time', recurrenceId: null, before: due('2027-02-02'), after: due('2027-02-05') };
  expect(describeChange(change, { type: 'VTODO' }).text).toBe('due Tue 2 Feb 2027 → due Fri 5 Feb 2027');
});
