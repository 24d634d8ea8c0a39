import { expect, test } from 'vitest';
import { memoryStore } from '../../src/exports/imip.js';
import { startService } from '../../src/exports/service.js';
import { Worker } from '../../src/service/worker.js';
import { scratchStore } from '../store/scratch.js';
import { eventually } from '../transport/peers.js';

function queue(store, mailbox, count) {
  const item = { kind: 'webhook', uid: null, from: '', to: [], subject: '', automatic: false, body: Buffer.from('{}') };
  return store.transaction(mailbox, [], async (stored) => {
    for (let id = 0; id < count; id++) await stored.enqueue({ ...item, id: `${id}`, createdAt: Date.now() });
  });
}

function started(store, webhookConcurrency, webhook) {
  const settings = { couriers: { webhook }, webhookConcurrency, keepDays: null, reminders: [], onDelivery() {} };
  const worker = new Worker(store, { ...settings, onError: (error) => expect.unreachable(String(error)) });
  worker.start();
  return worker;
}

test.each([
  ['memory', memoryStore],
  ['SQLite', scratchStore],
])("in %s, mailboxes take turns, and a new item does not wait for another's queue", async (_, emptyStore) => {
  const [store, order] = [emptyStore(), []];
  for (const mailbox of ['a', 'b']) await queue(store, mailbox, 20);
  const worker = started(store, 1, async ({ mailbox }) => {
    if (order.push(mailbox) === 2) await queue(store, 'c', 1);
  });
  await eventually(() => expect(order).toHaveLength(41));
  await worker.stop();
  expect(order.slice(0, 3)).toEqual(['a', 'b', 'c']);
});

test.each([
  [undefined, 32],
  [2, 2],
])('with a concurrency of %s, %i webhooks are under way at most', async (concurrency, expected) => {
  const store = memoryStore();
  await queue(store, 'a', 150);
  let [running, most] = [0, 0];
  const worker = started(store, concurrency, async () => {
    most = Math.max(most, ++running);
    await new Promise((resume) => setTimeout(resume, 2));
    running--;
  });
  await eventually(async () => expect(await store.outbox.count({ statuses: ['sent'] })).toBe(150));
  await worker.stop();
  expect(most).toBe(expected);
});

test.each([0, 1.5, 1001, '8'])('a concurrency of %j is refused', async (concurrency) => {
  const webhook = { url: 'http://127.0.0.1:1', secret: 'sixteen bytes or more', concurrency };
  await expect(startService({ lmtp: '0', store: memoryStore(), webhook })).rejects.toThrow('from 1 to 1000');
});
