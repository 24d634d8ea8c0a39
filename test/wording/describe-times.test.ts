import { expect, test } from 'vitest';
import { fixedZone, parseTime, toZone } from '../../src/time/index.js';
import { describeTimes } from '../../src/wording/index.js';

const zone = toZone('Europe/Berlin');

test.each([
  ['2027-02-02T09:00:00Z', '2027-02-02T10:00:00Z', 'Tue 2 Feb 2027, 10:00–11:00 (Europe/Berlin)'],
  ['2027-02-02T09:00:30Z', null, 'Tue 2 Feb 2027, 10:00:30 (Europe/Berlin)'],
  ['2027-02-02T21:00:00Z', '2027-02-02T23:00:00Z', 'Tue 2 Feb 2027, 22:00–24:00 (Europe/Berlin)'],
  ['2027-02-02T21:00:00Z', '2027-02-03T01:00:00Z', 'Tue 2 Feb 2027, 22:00 – Wed 3 Feb 2027, 02:00 (Europe/Berlin)'],
  ['2027-02-02T10:00:00', '2027-02-02T11:00:00', 'Tue 2 Feb 2027, 10:00–11:00'],
  ['2027-02-02', '2027-02-03', 'Tue 2 Feb 2027 (all day)'],
  ['2027-02-02', '2027-02-05', 'Tue 2 Feb 2027 – Thu 4 Feb 2027 (all day)'],
  ['2027-02-07', null, 'Sun 7 Feb 2027'],
])('%s to %s reads "%s"', (start, end, text) => {
  expect(describeTimes(parseTime(start), end && parseTime(end), { zone })).toBe(text);
});

test('a zone without an IANA name is shown by its offset', () => {
  const time = parseTime('2027-02-02T09:00:00Z').inZone(fixedZone(-12_600_000));
  expect(describeTimes(time, null)).toBe('Tue 2 Feb 2027, 05:30 (UTC-03:30)');
});

test('French writes the first of a month as an ordinal', () => {
  expect(describeTimes(parseTime('2027-03-01'), null, { language: 'fr' })).toBe('lun. 1er mars 2027');
});

test.each([
  ['W. Europe Standard Time', '2027-02-02T09:00:00Z', 'Europe/Berlin'],
  ['(UTC+01:00) Brussels, Copenhagen, Madrid, Paris', '2027-02-02T09:00:00Z', 'Europe/Paris'],
  ['W. Europe Standard Time', '2027-07-02T09:00:00Z', 'UTC+01:00'],
  ['Customized Time Zone', '2027-02-02T09:00:00Z', 'UTC+01:00'],
])('a zone that its sender calls %s and puts an hour ahead is, at %s, %s', (id, instant, name) => {
  const own = { id, offsetAt: () => 3_600_000, toInstant: (local) => local - 3_600_000 };
  expect(describeTimes(parseTime(instant).inZone(own), null)).toContain(`10:00 (${name})`);
});

test('a time that the clocks skip is shown as they will read', () => {
  expect(describeTimes(parseTime('2027-03-28T02:30:00', zone), null)).toBe('Sun 28 Mar 2027, 03:30 (Europe/Berlin)');
});
