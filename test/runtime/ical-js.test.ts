import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import ICAL from 'ical.js';
import { expect, test } from 'vitest';
import * as trimmed from '../../dist/runtime/ical-js.js';

const { property, value } = ICAL.design.icalendar;
const lines = readdirSync('fixtures', { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.ics'))
  .flatMap((path) => readFileSync(`fixtures/${path}`, 'utf8').split(/\r?\n/));

/** The line in jCal and written again, or the error on the way. */
function roundTrip({ parse, stringify }, line: string) {
  try {
    const jCal = parse.property(line);
    return [jCal, stringify.property(jCal, undefined, true)];
  } catch (error) {
    return String(error);
  }
}

function expectAlike(line: string): void {
  expect(roundTrip(trimmed, line), line).toEqual(roundTrip(ICAL, line));
}

test('the part of ical.js that bundles get reads and writes the lines of the fixtures as the whole does', () => {
  expect(lines.length).toBeGreaterThan(1000);
  for (const line of new Set(lines)) expectAlike(line);
});

test('it does so for any property with any type of value', () => {
  const values = fc.constantFrom(
    ...['20270105', '20270105T100000Z', '20270105T100000/PT1H,20270106T100000/20270106T110000', '-PT15M', '+0530'],
    ...['FREQ=WEEKLY;WKST=SU;BYDAY=MO,-1TU;UNTIL=20270301;INTERVAL=2', 'FREQ=OFTEN', 'BYMONTH=13;COUNT=x', '100000Z'],
    ...['TRUE', '1.5;2', String.raw`a\, b;c\n,d`, ''],
  );
  const types = fc.constantFrom('', ';MEMBER="a:b","c:d"', ...Object.keys(value).map((type) => `;VALUE=${type}`));
  const line = fc.tuple(fc.constantFrom('x-other', ...Object.keys(property)), types, fc.constant(':'), values);
  fc.assert(
    fc.property(line, (pieces) => expectAlike(pieces.join(''))),
    { seed: 7265, numRuns: 5000 },
  );
});
