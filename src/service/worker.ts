import { setTimeout } from 'node:timers/promises';
import { type Backoff, type Couriers, type Delivery, deliveries, freeStranded } from '../outbox/index.js';
import type { Store } from '../store/index.js';

export interface WorkerSettings {
  readonly couriers: Couriers;
  readonly backoff: Partial<Backoff> | undefined;
  readonly keepDays: number | null;
  /** Queues the reminders that are due. */
  readonly remind: (() => Promise<void>) | undefined;
  onDelivery(delivery: Delivery): void;
  onPruned(counts: { tombstones: number; sent: number }): void;
  onError(error: unknown): void;
}

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
/** How soon work is noticed that nobody announces: another process's, or a retry that falls due. */
const POLL = 1000;
/** The search for reminders rests so many times as long as it took, and at most that long. */
const [REST_FACTOR, LONGEST_REST] = [20, 20_000];
/** Deliveries of one kind at a time. */
const LANES = 4;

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

  constructor(store: Store, settings: WorkerSettings) {
    this.#store = store;
    this.#settings = settings;
  }

  start(): void {
    const { backoff, keepDays, onPruned, remind } = this.#settings;
    this.#every(POLL, async () => this.wake());
    this.#every(HOUR, () => freeStranded(this.#store, backoff));
    if (remind) {
      const rest = (took: number) => Math.min(Math.max(POLL, REST_FACTOR * took), LONGEST_REST);
      this.#every(rest, () => remind().finally(() => this.wake()));
    }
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
    if (signal.aborted || busy() >= LANES) return;
    const drain = async () => {
      for await (const delivery of deliveries(this.#store, couriers, { backoff: this.#settings.backoff, signal })) {
        this.#settings.onDelivery(delivery);
        // Where there was one there may be more.
        this.#addLane(kind, couriers);
      }
    };
    this.#busyLanes.set(kind, busy() + 1);
    this.#run(drain().finally(() => this.#busyLanes.set(kind, busy() - 1)));
  }

  #every(interval: number | ((took: number) => number), task: () => Promise<void>): void {
    const { signal } = this.#stopping;
    const repeat = async () => {
      while (!signal.aborted) {
        const start = performance.now();
        await task().catch(this.#settings.onError);
        const rest = typeof interval === 'number' ? interval : interval(performance.now() - start);
        await setTimeout(rest, undefined, { signal }).catch(() => undefined);
      }
    };
    this.#run(repeat());
  }

  #run(work: Promise<void>): void {
    const running = work.catch(this.#settings.onError).finally(() => this.#running.delete(running));
    this.#running.add(running);
  }
}
