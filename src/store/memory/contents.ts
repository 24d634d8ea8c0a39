import type { EventRecord } from '../store.js';
import { SpanIndex } from './span-index.js';

/** What a mailbox holds in memory, or what a transaction is about to change in it. */
export class Contents {
  readonly records = new Map<string, EventRecord>();
  readonly holding = new Map<string, EventRecord>();
  readonly spans = new SpanIndex();
  readonly bookmarks = new Map<string, string>();
  /** When automatic mails were queued, by recipient in lower case. */
  readonly automatic = new Map<string, number[]>();

  /** Without a record, the UID is removed. */
  set(uid: string, record: EventRecord | undefined): void {
    if (record) this.records.set(uid, record);
    else this.records.delete(uid);
    if (record?.held.length) this.holding.set(uid, record);
    else this.holding.delete(uid);
    this.spans.set(uid, record?.span ?? null);
  }

  noteAutomatic(recipient: string, queuedAt: number): void {
    const times = this.automatic.get(recipient);
    if (times) times.push(queuedAt);
    else this.automatic.set(recipient, [queuedAt]);
  }

  /** Returns the number of tombstones removed. */
  prune(before: number): number {
    for (const [recipient, times] of this.automatic) {
      const recent = times.filter((time) => time >= before);
      if (recent.length > 0) this.automatic.set(recipient, recent);
      else this.automatic.delete(recipient);
    }
    const old = [...this.records.values()].filter(({ tombstone, updatedAt }) => tombstone && updatedAt < before);
    for (const { uid } of old) this.set(uid, undefined);
    return old.length;
  }
}
