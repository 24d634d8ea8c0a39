import { type EventRecord, type MailboxReader, memoryStore, type Store } from '../../store/index.js';

/** Reads `real`, and keeps what is written in memory, so that each step of a dry run sees the ones before it. */
export function rehearsalStore(real: Store): Store {
  const changes = memoryStore();
  return {
    read: (mailbox) => layered(changes.read(mailbox), real.read(mailbox)),
    transaction: (mailbox, lock, work) =>
      changes.transaction(mailbox, lock, (transaction) =>
        work({
          ...layered(transaction, real.read(mailbox)),
          put: (record) => transaction.put(record),
          delete: (uid) => transaction.delete(uid),
          enqueue: (item) => transaction.enqueue(item),
          setBookmark: (name, value) => transaction.setBookmark(name, value),
        }),
      ),
    outbox: changes.outbox,
    prune: (before) => changes.prune(before),
    deleteMailbox: (mailbox) => changes.deleteMailbox(mailbox),
    close: () => real.close(),
  };
}

function layered(upper: MailboxReader, lower: MailboxReader): MailboxReader {
  async function* both(list: (reader: MailboxReader) => AsyncIterable<EventRecord> | Promise<EventRecord[]>) {
    yield* await list(upper);
    for await (const record of await list(lower)) if (!(await upper.get(record.uid))) yield record;
  }

  async function holding(): Promise<EventRecord[]> {
    const records: EventRecord[] = [];
    for await (const record of both((reader) => reader.holding())) records.push(record);
    return records;
  }

  return {
    get: async (uid) => (await upper.get(uid)) ?? lower.get(uid),
    overlapping: (from, to) => both((reader) => reader.overlapping(from, to)),
    all: () => both((reader) => reader.all()),
    holding,
    countHeld: async (sender, since) =>
      (await holding()).flatMap(({ held }) => held).filter((mail) => mail.sender === sender && mail.receivedAt >= since)
        .length,
    countAutomatic: async (recipient, since) =>
      (await upper.countAutomatic(recipient, since)) + (await lower.countAutomatic(recipient, since)),
    getBookmark: async (name) => (await upper.getBookmark(name)) ?? lower.getBookmark(name),
  };
}
