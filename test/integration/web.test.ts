import { expect, onTestFinished, test } from 'vitest';
import { postgresStore } from '../../src/exports/postgres.js';
import { mailboxOf, NOW, OSKAR } from '../mailbox/office.js';
import { mounted, REVIEW } from '../web/client.js';
import { usePostgres } from './postgres.js';

const postgres = usePostgres();

test('on PostgreSQL, tries at once by several workers invite once, and pruning removes the key', async () => {
  const url = await postgres.emptyDatabase();
  const workers = [1, 2, 3].map(() => mounted(mailboxOf(OSKAR, { store: postgresStore(url) })));
  for (const { mailbox } of workers) onTestFinished(() => mailbox.store.close());
  const { store } = workers[0].mailbox;
  // Each try makes up a UID of its own, so only the lock on the key stands between them.
  const invite = ({ call }, key) => call('POST /events', { ...REVIEW, uid: undefined }, { key });
  for (const key of ['a', 'b', 'c', 'd', 'e']) {
    const tries = await Promise.all([...workers, ...workers].map((worker) => invite(worker, key)));
    expect(tries).toMatchObject(Array(6).fill({ status: 200, body: tries[0].body }));
  }
  expect(await store.outbox.count()).toBe(5);
  await store.prune(0, NOW.getTime());
  expect((await invite(workers[0], 'a')).headers.has('Idempotent-Replayed')).toBe(true);
  await store.prune(0, NOW.getTime() + 2 * 86_400_000);
  expect((await invite(workers[0], 'a')).headers.has('Idempotent-Replayed')).toBe(false);
});
