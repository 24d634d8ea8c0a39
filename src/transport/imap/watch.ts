import { setTimeout as sleep } from 'node:timers/promises';
import { ImipError } from '../../errors.js';
import type { Mailbox, Result } from '../../mailbox/index.js';
import { MINUTE, SECOND } from '../../time/index.js';
import type { Credentials } from '../account.js';
import { Folder, parseFolderAddress } from './folder.js';
import { isNew, loadPlace, type Place, placeAfter, savePlace } from './place.js';

const MAILS_PER_PAGE = 500;
const LONGEST_IDLE = MINUTE;
const LONGEST_PAUSE = MINUTE;

/** How {@link watchImap} signs in, and when it ends. */
export interface WatchOptions extends Credentials {
  /** Ends as soon as the folder has been read to its end. */
  readonly once?: boolean | undefined;
  /** Ends the watch, without an error. */
  readonly signal?: AbortSignal | undefined;
}

/** What {@link watchImap} reports. */
export type WatchEvent =
  /** A mail was processed and committed. `uid` is its IMAP UID; `old` mail gets no automatic answer. */
  | { readonly type: 'mail'; readonly uid: number; readonly old: boolean; readonly results: readonly Result[] }
  /** All mail has been read. It comes again after new mail and once a minute: the moment to empty the outbox. */
  | { readonly type: 'caught-up' }
  /** The server or the store is away. The watch goes on after `retryIn` milliseconds. */
  | { readonly type: 'interrupted'; readonly error: ImipError; readonly retryIn: number };

/**
 * Follows an IMAP folder such as `imaps://user@host/INBOX`, and processes each mail in it that may hold a calendar.
 * The folder is only read. Its place is committed with each mail, so a new watch goes on where the last one ended.
 * It throws when the first connection fails or a sign-in is refused, and otherwise reconnects. Needs imapflow.
 */
export async function* watchImap(
  url: string,
  mailbox: Mailbox,
  options: WatchOptions = {},
): AsyncGenerator<WatchEvent, void> {
  const { once, signal } = options;
  const address = parseFolderAddress(url);
  let hasConnected = false;
  let failures = 0;
  for (;;) {
    const folder = await Folder.at(address, options);
    if (signal?.aborted) return;
    const close = () => folder.close();
    signal?.addEventListener('abort', close);
    try {
      await folder.open();
      hasConnected = true;
      for await (const event of follow(folder, address.name, mailbox, options)) {
        failures = 0;
        yield event;
      }
      return;
    } catch (error) {
      if (signal?.aborted) return;
      if (once || !hasConnected || !mayPass(error)) throw error;
      close();
      const retryIn = Math.min(SECOND * 2 ** failures++, LONGEST_PAUSE);
      yield { type: 'interrupted', error, retryIn };
      await sleep(retryIn, undefined, { signal }).catch(() => {});
    } finally {
      signal?.removeEventListener('abort', close);
      close();
    }
  }
}

/** A folder that was there before is missing for a moment while it is restored. */
function mayPass(error: unknown): error is ImipError {
  return error instanceof ImipError && (error.code === 'unavailable' || error.code === 'not-found');
}

async function* follow(
  folder: Folder,
  name: string,
  mailbox: Mailbox,
  options: WatchOptions,
): AsyncGenerator<WatchEvent> {
  let place = await loadPlace(mailbox, name, folder);
  for (;;) {
    const uids = await folder.uidsAfter(place.lastUid);
    for (let index = 0; index < uids.length; index += MAILS_PER_PAGE) {
      const lastUid = Math.max(...uids.slice(index, index + MAILS_PER_PAGE));
      place = yield* readUpTo(lastUid, place, folder, name, mailbox);
      await savePlace(mailbox, name, place);
    }
    yield { type: 'caught-up' };
    if (options.once) return;
    await folder.waitForNews(LONGEST_IDLE);
  }
}

async function* readUpTo(
  lastUid: number,
  start: Place,
  folder: Folder,
  name: string,
  mailbox: Mailbox,
): AsyncGenerator<WatchEvent, Place> {
  let place = start;
  for (const mail of await folder.list(start.lastUid + 1, lastUid)) {
    place = placeAfter(mail, place);
    // One byte past the limit is enough to have the mail rejected for its size.
    const bytes = mail.wanted ? await folder.download(mail.uid, mailbox.limits.messageSize + 1) : null;
    if (bytes === null) continue;
    const old = !isNew(mail, place);
    const bookmark = { name, value: JSON.stringify(place) };
    const results = await mailbox.process(bytes, { automaticAnswers: !old, bookmark });
    yield { type: 'mail', uid: mail.uid, old, results };
  }
  return { ...place, lastUid };
}
