import fc from 'fast-check';
import { expect, test } from 'vitest';
import { acceptWhenFree } from '../../src/exports/imip.js';
import { cancellation, MIRA, mailboxOf, request, revision } from './office.js';

const HOUR = 3_600_000;
const text = (hours) => new Date(Date.UTC(2027, 1, 1) + hours * HOUR).toISOString().replace(/[-:]|\.000/g, '');

const RULES = ['FREQ=WEEKLY;COUNT=3', 'FREQ=WEEKLY;INTERVAL=9', 'FREQ=HOURLY;INTERVAL=5;COUNT=90', null, null, null];

const mails = fc
  .array(
    fc.record({
      event: fc.nat(25),
      start: fc.nat(200).map((step) => step * 6),
      length: fc.constantFrom(0, 6, 6, 30, 200, 900),
      rule: fc.constantFrom(...RULES),
      transparency: fc.constantFrom('OPAQUE', 'OPAQUE', 'OPAQUE', 'TRANSPARENT'),
      write: fc.constantFrom(request, request, request, request, cancellation),
    }),
    { minLength: 25, maxLength: 30 },
  )
  .map((all) =>
    all.map(({ event, start, length, rule, transparency, write }, index) => {
      const times = { DTSTART: text(start), DTEND: text(start + length), RRULE: rule };
      return write({ UID: `event-${event}`, TRANSP: transparency, ...times, ...revision(index, 1) });
    }),
  );

/** Which ten of more clashes are listed is left open. */
function summaryOf({ outcome, clashes, mails }) {
  const listed = clashes.length === 10 ? 'ten' : clashes.map(({ uid, start }) => `${uid} ${start}`).sort();
  return { outcome, listed, answers: mails.map(({ subject }) => subject) };
}

test.each([
  ['a person', {}, 10],
  ['a room', { policy: acceptWhenFree({ horizonDays: 10 }) }, 1],
])(
  'a batch finds the same clashes for %s as its mails do one by one',
  { timeout: 60_000 },
  async (_, options, numRuns) => {
    const same = fc.asyncProperty(mails, async (all) => {
      const [single, batched] = [mailboxOf(MIRA, options), mailboxOf(MIRA, options)];
      const expected = [];
      for (const mail of all) expected.push(...(await single.process(mail)));
      // The second batch meets events that it has to read back.
      const results = [...(await batched.processAll(all.slice(0, 10))), ...(await batched.processAll(all.slice(10)))];
      expect(results.flat().map(summaryOf)).toEqual(expected.map(summaryOf));
    });
    await fc.assert(same, { seed: 1, numRuns });
  },
);
