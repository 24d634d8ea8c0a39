import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readLine } from '../../src/ical/read-line.js';
import { wellFormedLine } from '../../src/ical/repair/parameters.js';
import { parseLine } from '../../src/ical/syntax.js';
import { Notices } from '../../src/notices.js';

const text = fc.string({ unit: fc.constantFrom(...'aaZ9 ë;:,="^\'n\\'), maxLength: 6 });
const name = fc.constantFrom('CN', 'CN', 'ROLE', 'TZID', 'RSVP', 'cn', 'VALUE', 'MEMBER', 'X-OWN');
const parameter = fc
  .tuple(name, text, fc.constantFrom('', '"'))
  .map(([key, value, mark]) => `;${key}=${mark}${value}${mark}`);

test('reads every repaired line as ical.js does', () => {
  const same = fc.property(fc.array(parameter, { maxLength: 4 }), text, (parameters, value) => {
    const written = { name: 'X-A', isLowerCase: false, number: 1, text: `X-A${parameters.join('')}:${value}` };
    const line = wellFormedLine(written, new Notices());
    if (line !== null) expect(readLine('X-A', line)).toEqual(parseLine('X-A', line));
  });
  fc.assert(same, { seed: 1, numRuns: 5000 });
});
