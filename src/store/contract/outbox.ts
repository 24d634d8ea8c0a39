import { deepStrictEqual, strictEqual } from 'node:assert';
import type { OutboxFilter, OutboxItem, Store } from '../store.js';
import { clauses, enqueue, HOUR, idsOf, item, MIRA, NOW, OSKAR, put, record, uidsOf } from './clause.js';

export const outboxClauses = clauses({
  async 'queues an item as waiting, and an id only once'(store) {
    const first = item('<1@example.com>', { subject: 'Grüße\0', automatic: true });
    await enqueue(store, MIRA, first, { ...first, subject: 'Second' });
    await enqueue(store, MIRA, { ...first, subject: 'Third' });
    const waiting = { ...first, mailbox: MIRA, status: 'waiting', attempts: 0, dueAt: NOW, lastError: null };
    const listed = (await store.outbox.list()).map((each) => ({ ...each, body: Uint8Array.from(each.body) }));
    deepStrictEqual(listed, [waiting]);
    strictEqual(await store.read(MIRA).countAutomatic(OSKAR, 0), 1);
  },

  async 'lists and counts the outbox by filter, oldest first'(store) {
    await enqueue(store, MIRA, item('c'), item('b', { kind: 'webhook', body: new Uint8Array() }));
    await enqueue(store, OSKAR, item('a', { kind: 'caldav' }));
    await change(store, 'c', { status: 'failed' });
    const cases: [OutboxFilter, string[]][] = [
      [{}, ['c', 'b', 'a']],
      [{ mailbox: MIRA }, ['c', 'b']],
      [{ kinds: ['mail', 'caldav'] }, ['c', 'a']],
      [{ mailbox: MIRA, statuses: ['waiting'] }, ['b']],
      [{ ids: ['a', 'b', 'z'] }, ['b', 'a']],
      [{ ids: [] }, []],
    ];
    for (const [filter, ids] of cases) {
      deepStrictEqual(idsOf(await store.outbox.list(filter)), ids);
      strictEqual(await store.outbox.count(filter), ids.length);
    }
  },

  async 'hides a claimed item until its lease ends'(store) {
    await enqueue(store, MIRA, item('b'), item('a', { createdAt: NOW - 1 }), item('c', { createdAt: NOW + 1 }));
    const claim = async (now: number, limit: number, filter = {}) =>
      idsOf(await store.outbox.claim(filter, { now, until: now + HOUR, limit }));
    deepStrictEqual(await claim(NOW, 9, { mailbox: OSKAR }), []);
    deepStrictEqual(await claim(NOW, 1), ['a']);
    deepStrictEqual(await claim(NOW, 9), ['b']);
    deepStrictEqual(await claim(NOW + HOUR - 1, 9), ['c']);
    await change(store, 'a', { status: 'sent' });
    deepStrictEqual(await claim(NOW + HOUR, 9), ['b']);
  },

  async 'gives an item to one of several who claim at once'(store) {
    const items = Array.from({ length: 60 }, (_, index) => item(`id${index}`));
    await enqueue(store, MIRA, ...items);
    const claimAll = async (): Promise<string[]> => {
      const claimed = idsOf(await store.outbox.claim({}, { now: NOW, until: NOW + HOUR, limit: 4 }));
      return claimed.length === 0 ? [] : [...claimed, ...(await claimAll())];
    };
    const shares = await Promise.all(Array.from({ length: 5 }, claimAll));
    deepStrictEqual(shares.flat().sort(), idsOf(items).sort());
  },

  async 'records the progress of a delivery'(store) {
    await enqueue(store, MIRA, item('a', { to: [OSKAR, 'bea@example.net'] }));
    const progress = { status: 'failed', attempts: 3, dueAt: NOW + HOUR, lastError: '550 No\0', to: [OSKAR] } as const;
    await change(store, 'a', progress);
    const [stored] = await store.outbox.list();
    deepStrictEqual(stored, { ...stored, ...progress });
  },

  async 'counts the automatic mails to an address, sent ones too'(store) {
    const automatic = { automatic: true, to: ['Oskar@Example.org'] };
    await enqueue(
      store,
      MIRA,
      item('old', { ...automatic, createdAt: NOW - 1 }),
      item('a', automatic),
      item('by hand'),
    );
    await enqueue(store, MIRA, item('b', automatic), item('hook', { ...automatic, kind: 'webhook' }));
    await change(store, 'a', { status: 'sent' });
    strictEqual(await store.read(MIRA).countAutomatic('OSKAR@example.org', NOW), 2);
  },

  async 'prunes old tombstones and old sent items, and nothing else'(store) {
    const [tombstone, old] = [{ span: null, tombstone: true }, NOW - 1];
    await put(store, MIRA, record('old', { ...tombstone, updatedAt: old }), record('recent', tombstone));
    await put(store, MIRA, record('live', { updatedAt: old }));
    await enqueue(store, MIRA, ...['sent', 'failed', 'waiting'].map((id) => item(id, { createdAt: old })), item('new'));
    for (const id of ['sent', 'new']) await change(store, id, { status: 'sent' });
    await change(store, 'failed', { status: 'failed' });
    deepStrictEqual(await store.prune(NOW), { tombstones: 1, sent: 1 });
    deepStrictEqual(await uidsOf(store.read(MIRA).all()), ['live', 'recent']);
    deepStrictEqual(idsOf(await store.outbox.list()), ['failed', 'waiting', 'new']);
  },
});

async function change(store: Store, id: string, fields: Partial<OutboxItem>): Promise<void> {
  for (const stored of await store.outbox.list({ ids: [id] })) await store.outbox.update({ ...stored, ...fields });
}
