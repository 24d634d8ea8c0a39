import { setTimeout } from 'node:timers/promises';
import { type Backoff, type Couriers, type Delivery, deliveries, freeStranded } from '../outbox/index.js';
import type { Store } from '../store/index.js';
import { OutboxTurns } from './outbox-turns.js';

export interface WorkerSettings {
  readonly couriers: Couriers;
  readonly backoff: Partial<Backoff> | undefined;
  readonly keepDays: number | null;
  readonly webhookConcurrency: number | undefined;
  /** Each queues reminders that are due, and is repeated beside the others. */
  readonly reminders: readonly (() => Promise<void>)[];
  onDelivery(delivery: Delivery): void;
  onPruned(counts: { tombstones: number; sent: number }): void;
  onError(error: unknown): void;
}

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
/** How soon work is noticed that nobody announces: another process's, or a retry that falls due. */
const POLL = 1000;
/** Deliveries of one kind at a time. Many meetings begin at the same minute, so webhooks have more. */
const [LANES, WEBHOOK_LANES] = [4, 32];

/**
 * Queues reminders, empties the outbox and prunes the store. Each kind of item has its own lanes, so that a slow webhook
 * holds up no mail.
 */
export class Worker {
  readonly #store: Store;
  readonly #settings: WorkerSettings;
  readonly #stopping = new AbortController();
  readonly #running = new Set<Promise<void>>();
  readonly #busyLanes = new Map<string, number>();
  readonly #turns = new Map<string, OutboxTurns>();

  constructor(store: Store, settings: WorkerSettings) {
    this.#store = store;
    this.#settings = settings;
  }

  start(): void {
    const { backoff, keepDays, onPruned, reminders } = this.#settings;
    this.#every(POLL, async () => this.wake());
    this.#every(HOUR, () => freeStranded(this.#store, backoff));
    for (const remind of reminders) this.#every(POLL, () => remind().finally(() => this.wake()));
    if (keepDays !== null)
      this.#every(DAY, async () => onPruned(await this.#store.prune(Date.now() - keepDays * DAY, Date.now())));
  }

  /** Looks at the outbox now. */
  wake(): void {
    for (const [kind, courier] of Object.entries(this.#settings.couriers)) this.#addLane(kind, { [kind]: courier });
  }

  /** Finishes the deliveries under way. */
  async stop(): Promise<void> {
    this.#stopping.abort();
    await Promise.all(this.#running);
  }

  #addLane(kind: string, couriers: Couriers): void {
    const { signal } = this.#stopping;
    const busy = () => this.#busyLanes.get(kind) ?? 0;
    const lanes = kind === 'webhook' ? (this.#settings.webhookConcurrency ?? WEBHOOK_LANES) : LANES;
    if (signal.aborted || busy() >= lanes) return;
    const outbox = this.#turns.get(kind) ?? new OutboxTurns(this.#store.outbox);
    this.#turns.set(kind, outbox);
    const drain = async () => {
      for await (const delivery of deliveries({ outbox }, couriers, { backoff: this.#settings.backoff, signal })) {
        this.#settings.onDelivery(delivery);
        // Where there was one there may be more.
        this.#addLane(kind, couriers);
      }
    };
    this.#busyLanes.set(kind, busy() + 1);
    this.#run(drain().finally(() => this.#busyLanes.set(kind, busy() - 1)));
  }

  #every(interval: number, task: () => Promise<void>): void {
    const { signal } = this.#stopping;
    const repeat = async () => {
      while (!signal.aborted) {
        await task().catch(this.#settings.onError);
        await setTimeout(interval, undefined, { signal }).catch(() => undefined);
      }
    };
    this.#run(repeat());
  }

  #run(work: Promise<void>): void {
    const running = work.catch(this.#settings.onError).finally(() => this.#running.delete(running));
    this.#running.add(running);
  }
}
