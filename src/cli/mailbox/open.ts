import { existsSync } from 'node:fs';
import { Mailbox, type MailboxOptions } from '../../mailbox/index.js';
import { defaultStorePath, memoryStore, openStore, type Store } from '../../store/index.js';
import { type MailboxFlags, mailboxOptionsOf } from '../options/mailbox.js';
import { isUrl, type StoreFlags } from '../options/store.js';
import { note } from '../terminal/output.js';
import { dim } from '../terminal/text.js';

export interface Opening extends Partial<MailboxOptions> {
  /** False for a command that has nothing to put in a store that does not exist yet. */
  readonly creates?: boolean;
}

/** Runs `work` on the store that the flags name, and closes it. */
export async function withStore<Value>(
  flags: StoreFlags,
  work: (store: Store) => Promise<Value>,
  { creates = true }: Pick<Opening, 'creates'> = {},
): Promise<Value> {
  const location = flags.store || defaultStorePath();
  const isAbsent = !creates && !isUrl(location) && !existsSync(location);
  if (isAbsent) note([dim(`There is no store at ${location} yet.`)]);
  const store = isAbsent ? memoryStore() : openStore(location);
  try {
    return await work(store);
  } finally {
    await store.close();
  }
}

/** Runs `work` on the mailbox that the flags describe, and closes its store. */
export function withMailbox<Value>(
  flags: MailboxFlags,
  work: (mailbox: Mailbox) => Promise<Value>,
  { creates, ...more }: Opening = {},
): Promise<Value> {
  const options = { ...mailboxOptionsOf(flags), ...more };
  return withStore(flags, (store) => work(new Mailbox({ ...options, store })), { creates });
}
