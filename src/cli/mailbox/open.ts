import { existsSync } from 'node:fs';
import { Mailbox, type MailboxOptions } from '../../mailbox/index.js';
import { defaultStorePath, memoryStore, openStore, type Store } from '../../store/index.js';
import { type MailboxFlags, mailboxOptionsOf } from '../options/mailbox.js';
import type { SendingFlags } from '../options/sending.js';
import { isUrl, type StoreFlags } from '../options/store.js';
import { Mirroring } from '../sending/mirroring.js';
import { note } from '../terminal/output.js';
import { dim } from '../terminal/text.js';
import { rehearsalStore } from './rehearsal.js';

type DryRunFlags = Pick<SendingFlags, 'dryRun'>;

export interface Opening extends Partial<MailboxOptions> {
  /** False for a command that has nothing to put in a store that does not exist yet. */
  readonly creates?: boolean;
}

/** Runs `work` on the store that the flags name, and closes it. A dry run only reads it. */
export async function withStore<Value>(
  flags: StoreFlags & DryRunFlags,
  work: (store: Store) => Promise<Value>,
  { creates = true }: Pick<Opening, 'creates'> = {},
): Promise<Value> {
  const location = flags.store || defaultStorePath();
  const isAbsent = (!creates || flags.dryRun) && !isUrl(location) && !existsSync(location);
  if (isAbsent && !creates) note([dim(`There is no store at ${location} yet.`)]);
  const store = isAbsent ? memoryStore() : openStore(location);
  try {
    return await work(flags.dryRun ? rehearsalStore(store) : store);
  } finally {
    await store.close();
  }
}

/** Runs `work` on the mailbox that the flags describe, mirrors what has changed, and closes the store. */
export async function withMailbox<Value>(
  flags: MailboxFlags & DryRunFlags,
  work: (mailbox: Mailbox, mirroring: Mirroring | null) => Promise<Value>,
  { creates, ...more }: Opening = {},
): Promise<Value> {
  const mirroring = await Mirroring.of(flags);
  const options = { ...mailboxOptionsOf(flags), ...mirroring?.mailboxOptions, ...more };
  const workOn = async (store: Store): Promise<Value> => {
    const mailbox = new Mailbox({ ...options, store });
    const value = await work(mailbox, mirroring);
    if (creates !== false && !flags.dryRun) await mirroring?.catchUp(mailbox);
    return value;
  };
  return withStore(flags, workOn, { creates });
}
