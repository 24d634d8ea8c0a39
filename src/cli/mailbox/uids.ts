import { DamagedEventError, type Mailbox } from '../../mailbox/index.js';
import { eventTableOf } from '../../store/index.js';
import { EXIT, Failure, usageFailure } from '../failure.js';
import type { MailboxFlags } from '../options/mailbox.js';
import { note, warn } from '../terminal/output.js';
import { shellWord } from '../terminal/shell-word.js';
import { dim } from '../terminal/text.js';
import { eventLabel } from '../views/events.js';
import { suggestion } from './suggestion.js';
import { beginningWith, looksLikeFile, mayStandFor, shortenerAmong } from './uid-prefixes.js';

const MOST_CANDIDATES = 10;

interface Candidate {
  readonly uid: string;
  readonly label: string;
}

/** Cancelled and removed events are among them, so that their prefix does not pass to another event. */
export async function storedUids({ store, id }: Mailbox): Promise<string[]> {
  const reader = store.read(id);
  const uids = await eventTableOf(reader).uids?.();
  if (uids) return uids;
  const found: string[] = [];
  for await (const { uid } of reader.all()) found.push(uid);
  return found;
}

/** Null where there is only mail that was not taken in. */
export async function labelOf(uid: string, mailbox: Mailbox): Promise<string | null> {
  try {
    const event = await mailbox.event(uid);
    return event && eventLabel(event, mailbox);
  } catch (error) {
    if (error instanceof DamagedEventError) return '(damaged)';
    throw error;
  }
}

/**
 * The UID that the owner means by a whole one or a prefix. Senders choose UIDs, so whenever the text could mean
 * anything but itself, the owner is told what it was taken for.
 */
export async function uidNamed(text: string, mailbox: Mailbox, flags: MailboxFlags): Promise<string> {
  const all = await storedUids(mailbox);
  const longer =
    text === ''
      ? []
      : beginningWith(text, all)
          .filter((uid) => uid !== text)
          .sort();
  const listed = ({ found, rest }: Candidates): string[] => {
    const shorten = shortenerAmong(all);
    const lines = found.map(({ uid, label }) => `  ${shellWord(shorten(uid))}  ${label}`);
    return rest > 0 ? [...lines, `  and ${rest} more`] : lines;
  };

  const exact = all.includes(text) ? await labelOf(text, mailbox) : null;
  if (exact !== null) {
    const others = await candidatesAmong(
      longer.filter((uid) => mayStandFor(text, uid)),
      mailbox,
    );
    if (others.found.length > 0)
      warn(`"${text}" is taken as the whole UID of ${exact}.`, 'It is also a prefix of:', ...listed(others));
    return text;
  }

  const candidates = await candidatesAmong(longer, mailbox);
  const [only, ...others] = candidates.found;
  if (only && others.length > 0 && candidates.found.some(({ uid }) => mayStandFor(text, uid)))
    throw usageFailure(`"${text}" is a prefix of several UIDs.`, 'Name one of them:', ...listed(candidates));
  if (only && mayStandFor(text, only.uid)) {
    note([dim(`"${text}" stands for `), only.label]);
    return only.uid;
  }
  const message = looksLikeFile(text)
    ? `${text}: There is no such file, and no event with this UID.`
    : `The calendar of ${mailbox.address} has no event with the UID "${text}".`;
  const advice = only
    ? ['If you mean one of these, give more of its UID:', ...listed(candidates)]
    : [`List the UIDs with: ${suggestion(flags, 'agenda', '--uids')}`];
  throw new Failure(EXIT.noInput, message, looksLikeFile(text) ? [] : advice);
}

interface Candidates {
  readonly found: readonly Candidate[];
  /** How many were not looked at. */
  readonly rest: number;
}

async function candidatesAmong(uids: readonly string[], mailbox: Mailbox): Promise<Candidates> {
  const found: Candidate[] = [];
  for (const [index, uid] of uids.entries()) {
    if (found.length === MOST_CANDIDATES) return { found, rest: uids.length - index };
    const label = await labelOf(uid, mailbox);
    if (label !== null) found.push({ uid, label });
  }
  return { found, rest: 0 };
}
