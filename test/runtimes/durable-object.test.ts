import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { dayOf } from '../mailbox/long-conversations.js';
import { cancellation, component, MIRA, mail, OSKAR, on, request, revision, YEAR } from '../mailbox/office.js';
import { intoProject, startWorker } from './tools.js';

/** The contract's checks use node:assert. The store itself needs no Node, as the example of a room shows. */
async function objects() {
  const worker = await startWorker(join(intoProject('test/runtimes/programs'), 'durable-object.js'), {
    compatibilityFlags: ['nodejs_compat'],
    durableObjects: { SUBJECTS: { className: 'Subject', useSQLite: true } },
  });
  const url = await worker.ready;
  return async (name, task, input) => {
    const body = JSON.stringify({ task, input });
    return (await worker.dispatchFetch(`${url}${name}`, { method: 'POST', body })).json();
  };
}

test('the store passes the store contract', async () => {
  const ask = await objects();
  const { value: names } = await ask('list', 'clauses');
  expect(names.length).toBeGreaterThan(15);
  for (const [index, name] of names.entries()) expect.soft(await ask(index, 'clause', name), name).toEqual({});
});

test('a transaction that waits holds up no reader, and shows it nothing before the commit', async () => {
  const ask = await objects();
  await ask('slow', 'bookmarks');
  const writing = ask('slow', 'slowWrite');
  await new Promise((resolve) => setTimeout(resolve, 50));
  expect([
    [null, null],
    ['1', '1'],
  ]).toContainEqual((await ask('slow', 'bookmarks')).value);
  expect(await writing).toEqual({});
  expect(await ask('slow', 'bookmarks')).toEqual({ value: ['1', '1'] });
});

test("large events and a full calendar stay within the platform's limits on a statement", async () => {
  const ask = await objects();
  const dates = Array.from({ length: 40 }, (_, week) => component(on(dayOf(week), `${dayOf(week)} 14:00`)));
  const series = mail('REQUEST', [component({ RRULE: 'FREQ=WEEKLY;COUNT=40' }), ...dates]);
  const others = Array.from({ length: 450 }, (_, index) => request({ UID: index, DESCRIPTION: 'Notes. '.repeat(800) }));
  const processed = await ask('full', 'process', { address: MIRA, mails: [series, ...others] });
  expect(processed).toEqual({ value: Array(451).fill('created') });
  expect((await ask('full', 'agenda', { address: MIRA, ...YEAR })).value).toHaveLength(490);
});

test('upcoming searches all mailboxes, and reads more of them than one value holds', async () => {
  const ask = await objects();
  const addresses = ['a@example.com', 'b@example.com'];
  for (const address of addresses) {
    const lines = { ATTENDEE: `mailto:${address}`, DESCRIPTION: 'x'.repeat(5000) };
    await ask('many', 'process', {
      address,
      mails: Array.from({ length: 225 }, (_, UID) => request({ UID, ...lines })),
    });
  }
  expect(await ask('many', 'upcoming', { from: '2027-02-02T08:58:00Z', to: '2027-02-02T09:03:00Z' })).toEqual({
    value: addresses.flatMap((address) => Array(225).fill(`${address} 5000`)),
  });
});

test('mail that is too large for a row is rejected, and a series that outgrows one can be read and cancelled', async () => {
  const ask = await objects();
  const outcomesOf = async (...mails) => (await ask('large', 'process', { address: MIRA, mails })).value;
  const long = (words) => ({ DESCRIPTION: 'Notes. '.repeat(words) });
  expect(await outcomesOf(request({ UID: 'huge', ...long(400_000) }))).toEqual(['rejected']);
  const dates = Array.from({ length: 25 }, (_, week) =>
    request({ ...on(dayOf(week), `${dayOf(week)} 14:00`), ...long(15_000) }),
  );
  expect(await outcomesOf(request({ RRULE: 'FREQ=WEEKLY;COUNT=40' }), ...dates)).toEqual([
    'created',
    ...Array(25).fill('updated'),
  ]);
  expect((await ask('large', 'exported', MIRA)).value).toBeGreaterThan(2_500_000);
  expect(await outcomesOf(cancellation(revision(1)))).toEqual(['cancelled']);
});

test('the alarm sends the outbox, and is set again for what was put off', async () => {
  const ask = await objects();
  const guests = Array.from({ length: 120 }, (_, index) => `guest${index}@example.net`);
  const invite = (attendees) =>
    ask('alarm', 'invite', {
      address: OSKAR,
      event: { summary: 'Review', start: '2037-02-02T10:00', duration: 'PT1H', attendees },
    });
  const attempts = async () => (await ask('alarm', 'attempts')).value;
  await invite(guests);
  await invite(['busy@example.net']);
  await vi.waitFor(
    async () => {
      const { attempts: made, alarm } = await attempts();
      expect(made).toEqual([50, 50, 20, 1]);
      expect(alarm - Date.now()).toSatisfy((left) => left > 1000 && left < 60_000);
    },
    { timeout: 20_000 },
  );
});
