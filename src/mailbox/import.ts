import { groupBy } from '../group-by.js';
import { batchesOf, type CalendarFile, type Entry, outlineOf, type ReadOptions, readRange } from '../ical/index.js';
import { kindOfFile } from '../imip/index.js';
import {
  type EventState,
  finding,
  importEvent,
  notice,
  type SchedulingNoticeCode,
  withIdentities,
  withSoundEntries,
} from '../itip/index.js';
import { enforceLimit, LimitError } from '../limits.js';
import { type Notice, Notices } from '../notices.js';
import { entriesOfCalendar } from './event-input.js';
import { DamagedEventError } from './events/damage.js';
import { writeResult } from './inbound/write-result.js';
import type { MailboxParts, Settings } from './options.js';
import { plainResult, type Result } from './results.js';
import { SENDERS_LOCK } from './senders/bookmarks.js';
import { correspondentsOfEvent, remember } from './senders/remember.js';
import { commit, type Transaction } from './transaction.js';

/** Enough to tell a calendar from a mail. */
const HEAD = 4096;
const ANY = Number.MAX_SAFE_INTEGER;
const ANY_SIZE = {
  messageSize: ANY,
  calendarSize: ANY,
  calendarItems: ANY,
  components: ANY,
  attendees: ANY,
  readingWork: ANY,
};

/** Reads all of it, and makes one commit. */
export function importCalendar(calendar: string | Uint8Array, mailbox: MailboxParts): Promise<Result[]> {
  const options = kindOfFile(calendar) === 'calendar' ? withoutSizeLimits(mailbox.settings) : mailbox.settings;
  const { entries, notices } = entriesOfCalendar(calendar, options);
  return commitEntries(entries, notices, mailbox);
}

/** Reads and commits a calendar in batches of whole events. A mail is read whole, within its limits. */
export async function* importFile(file: CalendarFile, mailbox: MailboxParts): AsyncGenerator<Result> {
  const { limits } = mailbox.settings;
  const isCalendar = kindOfFile(await readRange(file, 0, HEAD)) === 'calendar';
  const outline = isCalendar ? await outlineOf(file, limits.componentDepth) : null;
  if (outline === null || outline.events.length + outline.tooDeep.length === 0) {
    enforceLimit(limits, 'messageSize', file.size);
    return yield* await importCalendar(await readRange(file, 0, file.size), mailbox);
  }
  const options = withoutSizeLimits(mailbox.settings);
  for await (const { text, inFile } of batchesOf(file, outline)) {
    const { entries, notices } = entriesOfCalendar(text, options);
    yield* await commitEntries(entries, inFile(notices), mailbox);
  }
  const { message } = new LimitError('componentDepth', limits.componentDepth);
  for (const line of outline.tooDeep) {
    yield plainResult(finding('limit-exceeded', `The component at line ${line} was left out. ${message}`));
  }
}

/** Those limits guard against strangers. This is the owner's own calendar, which may hold what many mails brought. */
function withoutSizeLimits({ limits, zoneAliases }: Settings): ReadOptions {
  return { limits: { ...limits, ...ANY_SIZE }, zoneAliases };
}

async function commitEntries(all: readonly Entry[], read: readonly Notice[], mailbox: MailboxParts): Promise<Result[]> {
  const guesses = new Set<SchedulingNoticeCode>();
  const events = groupBy(
    withIdentities(null, all, (code) => guesses.add(code)),
    ({ uid }) => uid,
  );
  const notices = [...read, ...Array.from(guesses, notice)];
  const uids = [...events.keys()].filter((uid) => uid !== null);
  const results = await commit(mailbox, [...uids, SENDERS_LOCK], async (transaction) => {
    const imported: Result[] = [];
    const correspondents = new Set<string>();
    for (const [uid, written] of events) {
      const own = new Notices();
      const { entries } = withSoundEntries({ method: null, entries: written }, own);
      const known = { entries, notices: own.all.length > 0 ? [...notices, ...own.all] : notices };
      const { result, state } = await importEntries(uid, known, transaction);
      imported.push(result);
      if (state === undefined || result.outcome === 'rejected') continue;
      for (const one of await correspondentsOfEvent(state, transaction.stored, mailbox.settings))
        correspondents.add(one);
    }
    await remember([...correspondents], transaction);
    return imported;
  });
  results.forEach(mailbox.announce);
  return results;
}

async function importEntries(
  uid: string | null,
  known: Pick<Result, 'entries' | 'notices'>,
  transaction: Transaction,
): Promise<{ result: Result; state?: EventState }> {
  if (uid === null) return { result: plainResult(finding('missing-uid'), known) };
  const { events, context } = transaction;
  try {
    const { open, decided } = await events.decide(
      uid,
      {},
      (state) => importEvent(state, known.entries, context),
      () => false,
    );
    return { result: await writeResult({ open, decision: decided }, known, transaction), state: decided.state };
  } catch (error) {
    if (error instanceof DamagedEventError)
      return { result: plainResult(finding('damaged-event', error.message), known) };
    throw error;
  }
}
