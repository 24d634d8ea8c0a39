import { messageOf } from '../errors.js';
import type { Outbox, OutboxFilter, OutboxItem, Store } from '../store/index.js';
import { afterAttempt, type Backoff } from './backoff.js';
import { type Courier, type Couriers, DeliveryError } from './courier.js';
import { LEASE, whileLeased } from './lease.js';

/** One attempt to deliver an outbox item. */
export interface Delivery {
  /** The item after the attempt: `sent`, `waiting` for the next attempt, or `failed` and given up. */
  readonly item: OutboxItem;
  /** Why the attempt failed; null if it did not. */
  readonly error: string | null;
}

/** Which items to deliver, and how. */
export interface DeliveryOptions {
  /** Only this mailbox's items. */
  readonly mailbox?: string;
  /** Only these items. */
  readonly ids?: readonly string[];
  /** By default from half a minute up to an hour, for about five days (RFC 5321 §4.5.4.1). */
  readonly backoff?: Partial<Backoff>;
  /** Tells the time. */
  readonly clock?: () => Date;
  /** Stops after the item under way. */
  readonly signal?: AbortSignal;
}

const IDS_AT_ONCE = 50;

/** Makes one attempt at each item that is due. Any number of callers may share one store. */
export async function deliverOutbox(store: Store, couriers: Couriers, options?: DeliveryOptions): Promise<Delivery[]> {
  const made: Delivery[] = [];
  for await (const delivery of deliveries(store, couriers, options)) made.push(delivery);
  return made;
}

/** Like {@link deliverOutbox}, one attempt at a time. */
export async function* deliveries(
  store: { readonly outbox: Pick<Outbox, 'claim' | 'update'> },
  couriers: Couriers,
  { mailbox, ids, backoff = {}, clock = () => new Date(), signal }: DeliveryOptions = {},
): AsyncGenerator<Delivery> {
  const now = () => clock().getTime();
  // What fails in this round becomes due after its start, and so is not taken a second time.
  const start = now();
  const deliver = async (claimed: OutboxItem, courier: Courier): Promise<Delivery> => {
    const failure = await whileLeased(store, claimed, now, (record) => attempt(courier, claimed, record));
    const item = afterAttempt(claimed, failure, Math.max(start, now()), backoff);
    await store.outbox.update(item);
    return { item, error: item.lastError };
  };
  for (const { filter, courier } of roundsOf(couriers, { mailbox, ids })) {
    while (!signal?.aborted) {
      const damaged: OutboxItem[] = [];
      const lease = { now: start, until: now() + LEASE, limit: 1, onDamaged: (item: OutboxItem) => damaged.push(item) };
      const [claimed] = await store.outbox.claim(filter, lease);
      // The claimed item comes first, since its lease would run out while the caller takes its time.
      if (claimed) yield await deliver(claimed, courier);
      for (const item of damaged) yield { item, error: item.lastError };
      if (!claimed) break;
    }
  }
}

/** Every claim repeats its filter, so a long list of ids is taken in pieces. */
function* roundsOf(couriers: Couriers, { mailbox, ids }: OutboxFilter) {
  for (const [kind, courier] of Object.entries(couriers) as [OutboxItem['kind'], Courier | undefined][]) {
    for (let first = 0; courier && first < (ids?.length ?? 1); first += IDS_AT_ONCE) {
      yield { courier, filter: { mailbox, kinds: [kind], ids: ids?.slice(first, first + IDS_AT_ONCE) } };
    }
  }
}

async function attempt(
  courier: Courier,
  item: OutboxItem,
  recordRemaining: (recipients: readonly string[]) => Promise<void>,
): Promise<DeliveryError | null> {
  let remaining: readonly string[] | undefined;
  try {
    await courier(item, (recipients) => {
      remaining = recipients;
      return recordRemaining(recipients);
    });
    return null;
  } catch (cause) {
    if (cause instanceof DeliveryError && (cause.remaining || !remaining)) return cause;
    const told = cause instanceof DeliveryError ? cause : { permanent: false };
    return new DeliveryError(messageOf(cause), { ...told, remaining, cause });
  }
}
