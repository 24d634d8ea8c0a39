import type { EventRecord, NewOutboxItem, Store } from '../store.js';

/** One thing that every {@link Store} must do. */
export interface StoreClause {
  /** The behaviour in words, to name a test by. */
  readonly name: string;
  /** Takes an empty store, and rejects with an AssertionError if it behaves otherwise. It does not close the store. */
  readonly check: (store: Store) => Promise<void>;
}

export const MIRA = 'mira@example.com';
export const OSKAR = 'oskar@example.org';
export const HOUR = 3_600_000;
export const NOW = Date.UTC(2027, 1, 2, 10);

export function clauses(checks: Readonly<Record<string, StoreClause['check']>>): StoreClause[] {
  return Object.entries(checks).map(([name, check]) => ({ name, check }));
}

export function record(uid: string, fields: Partial<EventRecord> = {}): EventRecord {
  const span = { from: NOW, to: NOW + HOUR };
  return { uid, state: '{}', span, held: [], tombstone: false, updatedAt: NOW, ...fields };
}

export function item(id: string, fields: Partial<NewOutboxItem> = {}): NewOutboxItem {
  const mail = { from: MIRA, to: [OSKAR], subject: 'Accepted: Budget review', body: Uint8Array.of(0, 13, 10, 255) };
  return { id, kind: 'mail', uid: 'budget', ...mail, automatic: false, createdAt: NOW, ...fields };
}

export function put(store: Store, mailbox: string, ...records: EventRecord[]): Promise<void> {
  return store.transaction(mailbox, 'mailbox', async (transaction) => {
    for (const each of records) await transaction.put(each);
  });
}

export function enqueue(store: Store, mailbox: string, ...items: NewOutboxItem[]): Promise<void> {
  return store.transaction(mailbox, [], async (transaction) => {
    for (const each of items) await transaction.enqueue(each);
  });
}

export async function uidsOf(records: AsyncIterable<EventRecord> | Iterable<EventRecord>): Promise<string[]> {
  const uids: string[] = [];
  for await (const { uid } of records) uids.push(uid);
  return uids;
}

export function idsOf(items: readonly NewOutboxItem[]): string[] {
  return items.map(({ id }) => id);
}
