import type { Outbox, OutboxItem } from '../store/index.js';

/** How long a claim hides an item. It is renewed while the courier works, and runs out if the process dies. */
export const LEASE = 30_000;

/** Keeps a claimed item from others while `work` runs, and lets `work` record the recipients who are left. */
export async function whileLeased<Value>(
  store: { readonly outbox: Pick<Outbox, 'update'> },
  claimed: OutboxItem,
  now: () => number,
  work: (recordRemaining: (recipients: readonly string[]) => Promise<void>) => Promise<Value>,
): Promise<Value> {
  let { to } = claimed;
  let writes = Promise.resolve();
  const renew = () => {
    // Without an error it does not look like an item that waits after a failure, which a retry would free.
    const write = writes.then(() => store.outbox.update({ ...claimed, to, lastError: null, dueAt: now() + LEASE }));
    // A lost lease costs a repeated delivery at worst.
    writes = write.catch(() => undefined);
    return write;
  };
  const timer = setInterval(renew, LEASE / 3);
  try {
    return await work((recipients) => {
      to = recipients;
      return renew();
    });
  } finally {
    clearInterval(timer);
    await writes;
  }
}
