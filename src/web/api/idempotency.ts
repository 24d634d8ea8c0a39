// The response to a request with an Idempotency-Key is stored in the commit of what the request does. So a retry finds
// both or neither, after a crash and from another process too.
import { toBytes } from '#runtime';
import type { CommitGuard, Mailbox } from '../../mailbox/index.js';
import type { MailboxReader } from '../../store/index.js';
import { DayNote } from '../day-note.js';
import { Problem } from '../problem.js';

export const KEY_PATTERN = /^[ -~]{1,255}$/;

/** A request that changes something. */
export interface KeyedRequest {
  readonly key: string;
  /** All that it asks for but its body. */
  readonly target: unknown;
  readonly body: Uint8Array;
  run(mailbox: Mailbox): Promise<unknown>;
  /** The response's text, from what was committed or what `run` gave. */
  present(value: unknown): string;
}

interface Note {
  readonly fingerprint: string;
  readonly json: string;
}

class AlreadyDone extends Error {}

/** The header is a quoted string in its draft standard, and bare text with most clients. */
export function keyOf(request: Request): string | null {
  const key = request.headers.get('Idempotency-Key')?.replace(/^"(.*)"$/, '$1') ?? null;
  if (key === null || KEY_PATTERN.test(key)) return key;
  throw new Problem('invalid-argument', 'An Idempotency-Key has 1 to 255 ASCII characters. A UUID is a good one.');
}

/** Runs the request unless its key has been used. A request that fails leaves its key free. */
export async function runOnce(mailbox: Mailbox, request: KeyedRequest): Promise<{ json: string; isReplay: boolean }> {
  const note = new DayNote<Note>(['request', request.key], mailbox.clock());
  const fingerprint = await fingerprintOf(request);
  const recall = async (reader: MailboxReader = mailbox.store.read(mailbox.id)) => {
    const earlier = await note.read(reader);
    if (earlier === undefined) return null;
    if (earlier.fingerprint === fingerprint) return { json: earlier.json, isReplay: true };
    throw new Problem('key-reused', 'This Idempotency-Key was used for another request. Make a new one for each.');
  };

  let json = '';
  const guard: CommitGuard = {
    lock: note.lock,
    async before(stored) {
      if (await recall(stored)) throw new AlreadyDone();
    },
    after(stored, committed) {
      json = request.present(committed);
      return note.write(stored, { fingerprint, json });
    },
  };

  const earlier = await recall();
  if (earlier) return earlier;
  try {
    const value = await request.run(mailbox.guarded(guard));
    // A mail without a calendar makes no commit.
    if (json === '') {
      await mailbox.store.transaction(mailbox.id, [guard.lock], async (stored) => {
        await guard.before(stored);
        await guard.after(stored, value);
      });
    }
    return { json, isReplay: false };
  } catch (error) {
    // A retry that another overtakes can also fail before its commit, as when the held mail is gone by then.
    const replay = await recall();
    if (replay && json === '') return replay;
    throw error;
  }
}

async function fingerprintOf({ target, body }: KeyedRequest): Promise<string> {
  const digestOf = async (bytes: Uint8Array) =>
    toBytes(new Uint8Array(await crypto.subtle.digest('SHA-256', bytes))).toString('base64');
  return digestOf(toBytes(JSON.stringify([target, await digestOf(body)])));
}
