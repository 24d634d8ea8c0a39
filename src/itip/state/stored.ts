import { ImipError } from '../../errors.js';
import { Entry } from '../../ical/index.js';
import type { Limits } from '../../limits.js';
import { parseTime } from '../../time/index.js';
import type { IncomingMessage } from '../message.js';
import { type HeldMessage, type MailRecord, NO_PARTS, type Reset, type Statement, type StateParts } from './parts.js';

/** Users have stored this format. A change needs a new version, and a migration from each older one. */
const VERSION = 1;

type Changed<Value, Changes> = Omit<Value, keyof Changes> & Changes;

interface StoredParts {
  readonly revisions: readonly Changed<StateParts['revisions'][number], { entry: unknown }>[];
  readonly answers: readonly Changed<StateParts['answers'][number], { entry: unknown }>[];
  readonly resets: readonly Changed<Reset, { recurrenceId: string | null }>[];
  readonly held: readonly Changed<
    HeldMessage,
    { message: Changed<IncomingMessage, { entries: unknown[] }>; receivedAt: number }
  >[];
  readonly mails: readonly Changed<MailRecord, { at: number }>[];
}

type StoredState = Changed<StateParts, StoredParts> & { readonly version: number; readonly uid: string };

export function writeState(uid: string, parts: StateParts): StoredState {
  const write = <Said extends Statement>(said: Said) => ({ ...said, entry: said.entry.toStored() });
  return {
    version: VERSION,
    uid,
    ...parts,
    revisions: parts.revisions.map(write),
    answers: parts.answers.map(write),
    resets: parts.resets.map((reset) => ({ ...reset, recurrenceId: reset.recurrenceId?.toString() ?? null })),
    held: parts.held.map((held) => ({
      ...held,
      message: { ...held.message, entries: held.message.entries.map((entry) => entry.toStored()) },
      receivedAt: held.receivedAt.getTime(),
    })),
    mails: parts.mails.map((mail) => ({ ...mail, at: mail.at.getTime() })),
  };
}

export function readState(json: unknown, options?: { readonly limits?: Limits }): { uid: string; parts: StateParts } {
  const { version: _, uid, ...stored } = checked(json);
  const entryOf = (entry: unknown) => Entry.fromStored(entry, options);
  const read = <Said extends { entry: unknown }>(said: Said) => ({ ...said, entry: entryOf(said.entry) });
  const parts = {
    ...NO_PARTS,
    ...stored,
    revisions: stored.revisions.map(read),
    answers: stored.answers.map(read),
    resets: stored.resets.map((reset) => ({
      ...reset,
      recurrenceId: reset.recurrenceId ? parseTime(reset.recurrenceId) : null,
    })),
    held: stored.held.map((held) => ({
      ...held,
      message: { ...held.message, entries: held.message.entries.map(entryOf) },
      receivedAt: new Date(held.receivedAt),
    })),
    mails: stored.mails.map((mail) => ({ ...mail, at: new Date(mail.at) })),
  };
  return { uid, parts };
}

function checked(json: unknown): StoredState {
  const stored = json as Partial<StoredState> | null;
  if (typeof stored?.version === 'number' && stored.version > VERSION) {
    throw new ImipError(
      'unsupported',
      `This event was stored by a newer imip (format ${stored.version}). Upgrade imip.`,
    );
  }
  const lists = [stored?.revisions, stored?.answers, stored?.resets, stored?.held, stored?.mails];
  if (stored?.version === VERSION && typeof stored.uid === 'string' && lists.every(Array.isArray))
    return stored as StoredState;
  throw new ImipError('invalid-data', 'This is not the stored state of an event. Pass what EventState.toJSON() gave.');
}
