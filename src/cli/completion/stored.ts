import { homedir } from 'node:os';
import { Command } from 'commander';
import { Mailbox } from '../../mailbox/index.js';
import type { Store } from '../../store/index.js';
import { isCurrentSqliteStore, sqliteStore } from '../../store/node/index.js';
import { locationOf } from '../mailbox/open.js';
import { distinctPart, isPrefixOf, shortenerAmong } from '../mailbox/uid-prefixes.js';
import { labelOf, storedUids } from '../mailbox/uids.js';
import { addMailboxOptions, type MailboxFlags, mailboxOptionsOf, ownerAddresses } from '../options/mailbox.js';
import { shortId } from '../views/outbox.js';
import type { Position } from './position.js';

export interface Candidate {
  readonly word: string;
  readonly meaning?: string;
}

export type Source = (store: Store, flags: MailboxFlags, typed: string) => Promise<Candidate[]>;

const NAMING_FLAGS = ['--as', '--store', '--config', '--zone', '--language'];

/** Opening an event takes time, and nobody reads a longer list. */
const MOST_DESCRIBED = 200;
const LOCK_TIMEOUT = 500;

/** Only reads, and only an SQLite store that is there: a key press creates nothing and connects to nothing. */
export async function storedFor(values: Position['values'], source: Source, typed: string): Promise<Candidate[]> {
  try {
    const flags = await flagsOf(values);
    if (!(await isCurrentSqliteStore(locationOf(flags)))) return [];
    const store = sqliteStore(locationOf(flags), { lockTimeout: LOCK_TIMEOUT });
    return await source(store, flags, typed).finally(() => store.close());
  } catch {
    // The command itself will say what is wrong, and here there is no place to.
    return [];
  }
}

/** What the line, the environment and the config file say of the mailbox. */
async function flagsOf(values: Position['values']): Promise<MailboxFlags> {
  const words = values.flatMap(([flag, value]) => (NAMING_FLAGS.includes(flag) ? [flag, expanded(value)] : []));
  const command = addMailboxOptions(new Command().exitOverride()).action(() => {});
  return (await command.parseAsync(words, { from: 'user' })).opts();
}

/** A shell hands its words over before it expands them. */
function expanded(word: string): string {
  return word.replace(/^~(?=\/)|\$(\w+)|\$\{(\w+)\}/g, (all, bare?: string, braced?: string) =>
    all === '~' ? homedir() : (process.env[bare ?? braced ?? ''] ?? all),
  );
}

function mailboxIn(store: Store, flags: MailboxFlags): Mailbox {
  return new Mailbox({ ...mailboxOptionsOf(flags), store });
}

/** Whole UIDs, but for Outlook's, which would fill the line and all begin alike. */
export const events: Source = async (store, flags, typed) => {
  const mailbox = mailboxIn(store, flags);
  const all = await storedUids(mailbox);
  const shorten = shortenerAmong(all);
  const matching = all.filter((uid) => isPrefixOf(typed, uid));
  const candidates: Candidate[] = [];
  for (const uid of matching) {
    const names = uid === distinctPart(uid) ? [] : [shorten(uid), distinctPart(uid)];
    const meaning = matching.length > MOST_DESCRIBED ? undefined : await labelOf(uid, mailbox);
    if (meaning !== null) candidates.push({ word: names.find((name) => name.startsWith(typed)) ?? uid, meaning });
  }
  return candidates;
};

export const heldMails: Source = async (store, flags) =>
  (await mailboxIn(store, flags).held()).map(({ id, from, entries }) => ({
    word: id,
    meaning: [from?.address, entries[0]?.summary].filter(Boolean).join(' · '),
  }));

export const outboxItems: Source = async ({ outbox }, flags) => {
  const items = await outbox.list({
    mailbox: ownerAddresses(flags)[0]?.toLowerCase(),
    statuses: ['waiting', 'failed'],
  });
  return items.map((item) => ({ word: shortId(item), meaning: item.subject }));
};

export const blockedSenders: Source = async (store, flags) =>
  (await mailboxIn(store, flags).blocked()).map((word) => ({ word }));
