import { messageOf } from '../errors.js';
import type { OutboxFilter, OutboxItem, Store } from '../store/index.js';

/** Hands one item to the outside. It throws to fail: for now, unless a {@link DeliveryError} says otherwise. */
export type Courier = (item: OutboxItem) => Promise<void>;

/** The courier for each kind of item. Items of other kinds are left waiting. */
export type Couriers = Partial<Record<OutboxItem['kind'], Courier>>;

/** One attempt to deliver an outbox item. */
export interface Delivery {
  /** The item after the attempt: `sent`, `waiting` for the next attempt, or `failed` and given up. */
  readonly item: OutboxItem;
  /** Why the attempt failed; null if it did not. */
  readonly error: string | null;
}

/** When to try again. The delay doubles with each attempt. */
export interface Backoff {
  /** Milliseconds after the first failure. */
  readonly firstDelay: number;
  /** Milliseconds between two attempts, at most. */
  readonly longestDelay: number;
  /** An item is given up after this many attempts. */
  readonly attempts: number;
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

/** Lets a courier say that a failure is final, or that only some recipients are left. */
export class DeliveryError extends Error {
  override readonly name: string = 'DeliveryError';
  /** Trying again would fail in the same way. */
  readonly permanent: boolean;
  /** The recipients who were not reached; null for all of them. */
  readonly remaining: readonly string[] | null;

  constructor(message: string, options: { permanent: boolean; remaining?: readonly string[]; cause?: unknown }) {
    super(message, options);
    this.permanent = options.permanent;
    this.remaining = options.remaining ?? null;
  }
}

/** How long a claim hides an item. It is renewed while the courier works, and runs out if the process dies. */
const LEASE = 30_000;
const LONGEST_ERROR = 1000;
const IDS_AT_ONCE = 50;

/** Makes one attempt at each item that is due. Any number of callers may share one store. */
export async function deliverOutbox(store: Store, couriers: Couriers, options?: DeliveryOptions): Promise<Delivery[]> {
  const made: Delivery[] = [];
  for await (const delivery of deliveries(store, couriers, options)) made.push(delivery);
  return made;
}

/** Like {@link deliverOutbox}, one attempt at a time. */
export async function* deliveries(
  store: Store,
  couriers: Couriers,
  { mailbox, ids, backoff = {}, clock = () => new Date(), signal }: DeliveryOptions = {},
): AsyncGenerator<Delivery> {
  const now = () => clock().getTime();
  // What fails in this round becomes due after its start, and so is not taken a second time.
  const start = now();
  for (const { filter, courier } of roundsOf(couriers, { mailbox, ids })) {
    while (!signal?.aborted) {
      const lease = { now: start, until: now() + LEASE, limit: 1 };
      const [claimed] = await store.outbox.claim(filter, lease);
      if (!claimed) break;
      const failure = await whileLeased(store, claimed, now, () => attempt(courier, claimed));
      const item = afterAttempt(claimed, failure, Math.max(start, now()), backoff);
      await store.outbox.update(item);
      yield { item, error: item.lastError };
    }
  }
}

/** Makes items due at once, with a fresh count of attempts: those given up, and those waiting after a failure. */
export async function retryOutbox(store: Store, filter: OutboxFilter = {}): Promise<number> {
  const items = await store.outbox.list({ ...filter, statuses: filter.statuses ?? ['failed', 'waiting'] });
  const tried = items.filter(({ status, attempts }) => status !== 'waiting' || attempts > 0);
  for (const item of tried)
    await store.outbox.update({ ...item, status: 'waiting', attempts: 0, dueAt: item.createdAt });
  return tried.length;
}

/** Every claim repeats its filter, so a long list of ids is taken in pieces. */
function* roundsOf(couriers: Couriers, { mailbox, ids }: OutboxFilter) {
  for (const [kind, courier] of Object.entries(couriers) as [OutboxItem['kind'], Courier | undefined][]) {
    for (let first = 0; courier && first < (ids?.length ?? 1); first += IDS_AT_ONCE) {
      yield { courier, filter: { mailbox, kinds: [kind], ids: ids?.slice(first, first + IDS_AT_ONCE) } };
    }
  }
}

async function attempt(courier: Courier, item: OutboxItem): Promise<DeliveryError | null> {
  try {
    await courier(item);
    return null;
  } catch (cause) {
    return cause instanceof DeliveryError ? cause : new DeliveryError(messageOf(cause), { permanent: false, cause });
  }
}

async function whileLeased<Value>(store: Store, item: OutboxItem, now: () => number, work: () => Promise<Value>) {
  let renewals = Promise.resolve();
  const renew = () => store.outbox.update({ ...item, dueAt: now() + LEASE });
  const timer = setInterval(() => {
    // A lost lease costs a repeated delivery at worst.
    renewals = renewals.then(renew).catch(() => undefined);
  }, LEASE / 3);
  try {
    return await work();
  } finally {
    clearInterval(timer);
    await renewals;
  }
}

function afterAttempt(
  item: OutboxItem,
  failure: DeliveryError | null,
  now: number,
  backoff: Partial<Backoff>,
): OutboxItem {
  const attempts = item.attempts + 1;
  if (!failure) return { ...item, status: 'sent', attempts, dueAt: now, lastError: null };
  const { firstDelay = 30_000, longestDelay = 3_600_000, attempts: mostAttempts = 120 } = backoff;
  return {
    ...item,
    status: failure.permanent || attempts >= mostAttempts ? 'failed' : 'waiting',
    attempts,
    dueAt: now + Math.max(1, Math.min(firstDelay * 2 ** item.attempts, longestDelay)),
    lastError: failure.message.slice(0, LONGEST_ERROR),
    to: failure.remaining ?? item.to,
  };
}

/** What {@link mailCourier} needs of a nodemailer transport. */
export interface MailTransport {
  /** Sends finished bytes to the recipients of the envelope. */
  sendMail(mail: { envelope: { from: string; to: string[] }; raw: Buffer }): Promise<unknown>;
}

/** What nodemailer adds to its errors and results. */
interface SmtpReport {
  readonly command?: string;
  readonly responseCode?: number;
  readonly response?: string;
  readonly recipient?: string;
  readonly rejectedErrors?: readonly SmtpReport[];
}

/** Sends mail through a nodemailer transport. A recipient whom the server took is not sent to again. */
export function mailCourier(transport: MailTransport): Courier {
  return async ({ from, to, body }) => {
    const raw = Buffer.from(body.buffer, body.byteOffset, body.byteLength);
    const result = await transport.sendMail({ envelope: { from, to: [...to] }, raw }).catch((cause: SmtpReport) => {
      if (cause?.rejectedErrors?.length) return cause;
      throw new DeliveryError(messageOf(cause), { permanent: isFinal(cause), cause });
    });
    const refusals = (result as SmtpReport | undefined)?.rejectedErrors ?? [];
    if (refusals.length === 0) return;
    // Those refused for good stay on the item beside those who are put off, so that it ends as failed and names them.
    throw new DeliveryError(refusals.map(({ recipient, response }) => `${recipient}: ${response}`).join('; '), {
      permanent: refusals.every(isFinal),
      remaining: refusals.flatMap(({ recipient }) => recipient ?? []),
    });
  };
}

/** A 5xx reply about this mail. One about the connection or the login (530, RFC 4954 §6) is ours to put right. */
function isFinal(report: SmtpReport | undefined): boolean {
  const { command = '', responseCode = 0 } = report ?? {};
  return responseCode >= 500 && responseCode !== 530 && ['MAIL FROM', 'RCPT TO', 'DATA'].includes(command);
}
