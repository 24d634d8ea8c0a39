import type { NewOutboxItem, Outbox, OutboxFilter, OutboxItem } from '../store.js';

export class MemoryOutbox implements Outbox {
  readonly #items = new Map<string, OutboxItem>();

  async list(filter: OutboxFilter = {}): Promise<OutboxItem[]> {
    return this.#matching(filter);
  }

  async count(filter: OutboxFilter = {}): Promise<number> {
    return this.#matching(filter).length;
  }

  async claim(filter: OutboxFilter, lease: { now: number; until: number; limit: number }): Promise<OutboxItem[]> {
    const claimed = this.#matching(filter)
      .filter(({ status, dueAt }) => status === 'waiting' && dueAt <= lease.now)
      .sort((a, b) => a.dueAt - b.dueAt)
      .slice(0, lease.limit)
      .map((item) => ({ ...item, dueAt: lease.until }));
    for (const item of claimed) this.#set(item);
    return claimed;
  }

  async update({ mailbox, id, status, attempts, dueAt, lastError, to }: OutboxItem): Promise<void> {
    const stored = this.#items.get(keyOf(mailbox, id));
    if (stored) this.#set({ ...stored, status, attempts, dueAt, lastError, to });
  }

  has(mailbox: string, id: string): boolean {
    return this.#items.has(keyOf(mailbox, id));
  }

  add(mailbox: string, item: NewOutboxItem): void {
    this.#set({ ...item, mailbox, status: 'waiting', attempts: 0, dueAt: item.createdAt, lastError: null });
  }

  async remove({ mailbox, id }: Pick<OutboxItem, 'mailbox' | 'id'>): Promise<boolean> {
    return this.#items.delete(keyOf(mailbox, id));
  }

  /** Returns the number of items removed. */
  removeWhere(unwanted: (item: OutboxItem) => boolean): number {
    const before = this.#items.size;
    for (const [key, item] of this.#items) if (unwanted(item)) this.#items.delete(key);
    return before - this.#items.size;
  }

  #set(item: OutboxItem): void {
    this.#items.set(keyOf(item.mailbox, item.id), item);
  }

  #matching({ mailbox, kinds, statuses, ids, exceptMailboxes }: OutboxFilter): OutboxItem[] {
    const wantedIds = ids && new Set(ids);
    return [...this.#items.values()].filter(
      (item) =>
        (mailbox === undefined || item.mailbox === mailbox) &&
        !exceptMailboxes?.includes(item.mailbox) &&
        (kinds?.includes(item.kind) ?? true) &&
        (statuses?.includes(item.status) ?? true) &&
        (wantedIds?.has(item.id) ?? true),
    );
  }
}

function keyOf(mailbox: string, id: string): string {
  return JSON.stringify([mailbox, id]);
}
