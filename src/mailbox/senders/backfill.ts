import { Events } from '../events/events.js';
import type { MailboxParts } from '../options.js';
import { commit } from '../transaction.js';
import { isBackfilled, markBackfilled, SENDERS_LOCK } from './bookmarks.js';
import { correspondentsOfEvent, remember } from './remember.js';

/** Once for each mailbox, remembers the people in the events that it already has, and gives them. */
export async function backfill(mailbox: MailboxParts, dryRun = false): Promise<ReadonlySet<string>> {
  const { store, settings } = mailbox;
  const reader = store.read(settings.id);
  const found = new Set<string>();
  if (await isBackfilled(reader)) return found;
  // Reading needs no lock: what the owner does meanwhile is remembered in its own commit.
  for await (const state of new Events(reader, settings).soundStates(reader.all())) {
    for (const address of await correspondentsOfEvent(state, reader, settings)) found.add(address);
  }
  if (dryRun) return found;
  // This is not what the caller asked for, so it passes no guard.
  await commit({ ...mailbox, guard: undefined }, [SENDERS_LOCK], async (transaction) => {
    await remember([...found], transaction);
    await markBackfilled(transaction.stored);
  });
  return found;
}
