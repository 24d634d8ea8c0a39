import { deepStrictEqual, rejects, strictEqual } from 'node:assert';
import { setTimeout } from 'node:timers/promises';
import type { MailboxReader, MailboxTransaction, Store } from '../store.js';
import { clauses, HOUR, item, MIRA, NOW, OSKAR, put, record, uidsOf } from './clause.js';

const NOTHING = { got: false, all: [], overlapping: [], holding: [], held: 0, automatic: 0, bookmark: undefined };
const ALL = { got: true, all: ['a'], overlapping: ['a'], holding: ['a'], held: 1, automatic: 1, bookmark: '7' };

export const transactionClauses = clauses({
  async 'shows a transaction its own writes, and others only the commit'(store) {
    const value = await store.transaction(MIRA, ['a'], async (transaction) => {
      await writeAll(transaction);
      deepStrictEqual(await readAll(transaction), ALL);
      deepStrictEqual(await readAll(store.read(MIRA)), NOTHING);
      strictEqual(await store.outbox.count(), 0);
      return 42;
    });
    strictEqual(value, 42);
    deepStrictEqual(await readAll(store.read(MIRA)), ALL);
    strictEqual(await store.outbox.count(), 1);
  },

  async 'rolls back the transaction that throws, and no other'(store) {
    const failure = new Error('Changed my mind.');
    const failing = async (transaction: MailboxTransaction) => {
      await writeAll(transaction);
      throw failure;
    };
    await Promise.all([
      put(store, OSKAR, record('before')),
      rejects(store.transaction(MIRA, ['a'], failing), (error) => error === failure),
      put(store, OSKAR, record('later')),
    ]);
    deepStrictEqual(await readAll(store.read(MIRA)), NOTHING);
    strictEqual(await store.outbox.count(), 0);
    deepStrictEqual(await uidsOf(store.read(OSKAR).all()), ['before', 'later']);
  },

  async 'runs transactions on the same UID one after another'(store) {
    const locks = [
      ['a'],
      ['a', 'b'],
      ['b', 'a'],
      'mailbox',
      ['a', ...Array.from('0'.repeat(99), (_, n) => `${n}`)],
    ] as const;
    await Promise.all([...locks, ...locks, ...locks].map((lock) => countUp(store, lock)));
    strictEqual((await store.read(MIRA).get('a'))?.state, String(3 * locks.length));
  },

  async 'lets no mailbox see or change another'(store) {
    await store.transaction(MIRA, 'mailbox', writeAll);
    deepStrictEqual(await readAll(store.read(OSKAR)), NOTHING);
    await store.transaction(OSKAR, 'mailbox', async (transaction) => {
      await writeAll(transaction);
      await transaction.delete('a');
    });
    deepStrictEqual(await readAll(store.read(MIRA)), ALL);
    strictEqual(await store.outbox.count(), 2);
  },

  async 'deletes a mailbox whole, and no other'(store) {
    for (const mailbox of [MIRA, OSKAR]) await store.transaction(mailbox, 'mailbox', writeAll);
    await store.deleteMailbox(MIRA);
    deepStrictEqual(await readAll(store.read(MIRA)), NOTHING);
    deepStrictEqual(await readAll(store.read(OSKAR)), ALL);
    const left = await store.outbox.list();
    deepStrictEqual(
      left.map(({ mailbox }) => mailbox),
      [OSKAR],
    );
  },
});

async function writeAll(transaction: MailboxTransaction): Promise<void> {
  await transaction.put(record('a', { held: [{ sender: OSKAR, receivedAt: NOW }] }));
  await transaction.enqueue(item('1', { automatic: true }));
  await transaction.setBookmark('INBOX', '7');
}

async function readAll(reader: MailboxReader) {
  return {
    got: (await reader.get('a')) !== undefined,
    all: await uidsOf(reader.all()),
    overlapping: await uidsOf(reader.overlapping(NOW, NOW + HOUR)),
    holding: await uidsOf(await reader.holding()),
    held: await reader.countHeld(OSKAR, 0),
    automatic: await reader.countAutomatic(OSKAR, 0),
    bookmark: await reader.getBookmark('INBOX'),
  };
}

function countUp(store: Store, lock: readonly string[] | 'mailbox'): Promise<void> {
  return store.transaction(MIRA, lock, async (transaction) => {
    const count = Number((await transaction.get('a'))?.state ?? 0);
    // Time for the others to read the same count, if nothing keeps them out.
    await setTimeout(2);
    await transaction.put(record('a', { state: String(count + 1) }));
  });
}
