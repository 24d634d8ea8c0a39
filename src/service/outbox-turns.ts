import type { Outbox, OutboxFilter, OutboxItem } from '../store/index.js';

/** How many mailboxes are remembered as having had their turn. */
const LONGEST_ROUND = 100;
/** Looking past a long queue takes time. After a look in vain, the next waits so many times as long, up to that. */
const [REST_FACTOR, LONGEST_REST] = [10, 250];

/** An outbox in which mailboxes take turns, so that one's long queue holds up no other's item. */
export class OutboxTurns implements Pick<Outbox, 'claim' | 'update'> {
  readonly #outbox: Outbox;
  #served: string[] = [];
  #nextLook = 0;

  constructor(outbox: Outbox) {
    this.#outbox = outbox;
  }

  async claim(filter: OutboxFilter, given: Parameters<Outbox['claim']>[1]): Promise<OutboxItem[]> {
    // What has become due since the caller began must not wait for the end of a long queue.
    const lease = { ...given, now: Date.now() };
    const start = performance.now();
    let items: OutboxItem[] = [];
    if (this.#served.length > 0 && start >= this.#nextLook) {
      items = await this.#outbox.claim({ ...filter, exceptMailboxes: this.#served }, lease);
      if (items.length === 0) {
        this.#served = [];
        this.#nextLook = start + Math.min(REST_FACTOR * (performance.now() - start), LONGEST_REST);
      }
    }
    if (items.length === 0) items = await this.#outbox.claim(filter, lease);
    this.#served = [...new Set([...this.#served, ...items.map(({ mailbox }) => mailbox)])].slice(-LONGEST_ROUND);
    return items;
  }

  update(item: OutboxItem): Promise<void> {
    return this.#outbox.update(item);
  }
}
