import type { Store } from '../store.js';
import { Turns } from '../turns.js';
import type { Contents } from './contents.js';
import { MemoryMailbox } from './mailbox.js';
import { MemoryOutbox } from './outbox.js';

/** A store that lasts as long as the process: for tests, and for callers who keep the results elsewhere. */
export function memoryStore(): Store {
  const mailboxes = new Map<string, Contents>();
  const outbox = new MemoryOutbox();
  const turns = new Turns();
  return {
    outbox,
    read: (mailbox) => new MemoryMailbox(mailbox, mailboxes, outbox),
    transaction: (mailbox, _lock, work) =>
      turns.take(async () => {
        const transaction = new MemoryMailbox(mailbox, mailboxes, outbox);
        const value = await work(transaction).finally(() => transaction.end());
        transaction.commit();
        return value;
      }),
    prune: (before, now = before) =>
      turns.take(() => ({
        tombstones: [...mailboxes.values()].reduce((sum, contents) => sum + contents.prune(before, now), 0),
        sent: outbox.removeWhere((item) => item.status === 'sent' && item.createdAt < before),
      })),
    mailboxes: async () => [...mailboxes.keys()],
    deleteMailbox: (mailbox) =>
      turns.take(() => {
        mailboxes.delete(mailbox);
        outbox.removeWhere((item) => item.mailbox === mailbox);
      }),
    close: () => turns.take(() => undefined),
  };
}
