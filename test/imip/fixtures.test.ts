import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readMail } from '../../src/imip/index.js';

const FOLDERS = ['eml', 'ics', 'quirks/packaging', 'quirks/times', 'quirks/lines', 'quirks/people'];

const fixtures = FOLDERS.map((folder) => `fixtures/${folder}`)
  .flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`))
  .filter((path) => !path.endsWith('.json'));

const isGiven = (value) => value !== null && !(Array.isArray(value) && value.length === 0);

/** What a reading comes to, without what is absent. */
function outline({ subject, invitations, notices, fault, bounce }) {
  const person = (one) =>
    one && [one.name, `<${one.address}>`, one.partstat, one.proposedStart].filter(Boolean).join(' ');
  const component = (entry) => ({
    ...entry.toJSON(),
    organizer: person(entry.organizer),
    attendees: entry.attendees.map(person),
    description: entry.description,
    periods: entry.recurrence?.periods,
    faults: entry.faults.map(({ code }) => code),
  });
  const whole = {
    subject,
    invitations: invitations.map((one) => ({ ...one, components: one.components.map(component) })),
    notices: [...new Set(notices.map(({ code }) => code))],
    fault: fault?.code ?? null,
    bounce,
  };
  return JSON.parse(JSON.stringify(whole, (_, value) => (isGiven(value) ? value : undefined)));
}

describe('each fixture reads as the JSON beside it says', () => {
  it.each(fixtures)('%s', (path) => {
    const found = outline(readMail(readFileSync(path)));
    const expected = path.replace(/\.\w+$/, '.json');
    if (!existsSync(expected)) {
      writeFileSync(expected, `${JSON.stringify(found, null, 2)}\n`);
      expect.fail(`${expected} was missing and has been written. Check it against the fixture, then run again.`);
    }
    expect(found).toEqual(JSON.parse(readFileSync(expected, 'utf8')));
  });
});
