import { keysInBatches } from '../batches.js';
import { transactionEnded } from '../failures.js';
import { overlaps } from '../span-tree.js';
import type { EventRecord, MailboxTransaction, NewOutboxItem } from '../store.js';
import { Contents } from './contents.js';
import type { MemoryOutbox } from './outbox.js';

/** A view of one mailbox. Its writes lie over the committed contents, unseen by others until `commit`. */
export class MemoryMailbox implements MailboxTransaction {
  readonly #name: string;
  readonly #mailboxes: Map<string, Contents>;
  readonly #outbox: MemoryOutbox;
  readonly #draft = new Contents();
  readonly #changed = new Set<string>();
  readonly #queued = new Map<string, NewOutboxItem>();
  #ended = false;

  constructor(name: string, mailboxes: Map<string, Contents>, outbox: MemoryOutbox) {
    this.#name = name;
    this.#mailboxes = mailboxes;
    this.#outbox = outbox;
  }

  async get(uid: string): Promise<EventRecord | undefined> {
    return this.#record(uid);
  }

  async *overlapping(from: number, to: number): AsyncGenerator<EventRecord> {
    const find = (limit: number) => unique(this.#layers.flatMap(({ spans }) => spans.find(from, to, limit)));
    for await (const uids of keysInBatches(find)) {
      yield* this.#records(uids).filter(({ span }) => overlaps(span, from, to));
    }
  }

  async *all(): AsyncGenerator<EventRecord> {
    yield* this.#records(unique(this.#layers.flatMap(({ records }) => [...records.keys()])).sort());
  }

  async holding(): Promise<EventRecord[]> {
    const uids = unique(this.#layers.flatMap(({ holding }) => [...holding.keys()])).sort();
    return this.#records(uids).filter(({ held }) => held.length > 0);
  }

  async countHeld(sender: string, since: number): Promise<number> {
    const held = (await this.holding()).flatMap((record) => record.held);
    return held.filter((mail) => mail.sender === sender && mail.receivedAt >= since).length;
  }

  async countAutomatic(recipient: string, since: number): Promise<number> {
    const times = this.#layers.flatMap(({ automatic }) => automatic.get(recipient.toLowerCase()) ?? []);
    return times.filter((time) => time >= since).length;
  }

  async getBookmark(name: string): Promise<string | undefined> {
    return this.#draft.bookmarks.get(name) ?? this.#committed?.bookmarks.get(name);
  }

  async put(record: EventRecord): Promise<void> {
    this.#writable.set(record.uid, record);
    this.#changed.add(record.uid);
  }

  async delete(uid: string): Promise<void> {
    this.#writable.set(uid, undefined);
    this.#changed.add(uid);
  }

  async enqueue(item: NewOutboxItem): Promise<void> {
    const draft = this.#writable;
    if (this.#queued.has(item.id) || this.#outbox.has(this.#name, item.id)) return;
    this.#queued.set(item.id, item);
    if (item.kind !== 'mail' || !item.automatic) return;
    for (const recipient of item.to) draft.noteAutomatic(recipient.toLowerCase(), item.createdAt);
  }

  async setBookmark(name: string, value: string): Promise<void> {
    this.#writable.bookmarks.set(name, value);
  }

  commit(): void {
    const contents = this.#committed ?? new Contents();
    this.#mailboxes.set(this.#name, contents);
    for (const uid of this.#changed) contents.set(uid, this.#draft.records.get(uid));
    for (const [name, value] of this.#draft.bookmarks) contents.bookmarks.set(name, value);
    for (const [recipient, times] of this.#draft.automatic) {
      for (const time of times) contents.noteAutomatic(recipient, time);
    }
    for (const item of this.#queued.values()) this.#outbox.add(this.#name, item);
  }

  end(): void {
    this.#ended = true;
  }

  get #committed(): Contents | undefined {
    return this.#mailboxes.get(this.#name);
  }

  get #layers(): Contents[] {
    return this.#committed ? [this.#committed, this.#draft] : [this.#draft];
  }

  get #writable(): Contents {
    if (this.#ended) throw transactionEnded();
    return this.#draft;
  }

  #record(uid: string): EventRecord | undefined {
    return (this.#changed.has(uid) ? this.#draft : this.#committed)?.records.get(uid);
  }

  #records(uids: readonly string[]): EventRecord[] {
    return uids.flatMap((uid) => this.#record(uid) ?? []);
  }
}

function unique(uids: readonly string[]): string[] {
  return [...new Set(uids)];
}
