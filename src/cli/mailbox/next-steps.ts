import type { Entry } from '../../ical/index.js';
import { statesEvent } from '../../itip/index.js';
import type { HeldMail, Mailbox, Result, StoredEvent } from '../../mailbox/index.js';
import type { Time } from '../../time/index.js';
import { isFile } from '../inputs/inputs.js';
import type { MailboxFlags } from '../options/mailbox.js';
import { abridged, type Detail } from '../terminal/layout.js';
import { suggestionFor } from './suggestion.js';

const MOST_ANSWERS = 5;
const ACCEPT = ['reply', 'accept'];
const WAITING_FOR_MAIL = new Set(['unknown-event', 'unknown-occurrence']);

/** Whether approving can help, which it cannot while the mail waits for what it refers to. */
export function awaitsDecision({ reason }: Pick<HeldMail, 'reason'>): boolean {
  return !WAITING_FOR_MAIL.has(reason.code);
}

/** A cancellation of one date asks for no answer, though the series may still lack one. */
export function awaitsAnswer(result: Result): boolean {
  const isTakenIn = result.outcome === 'created' || result.outcome === 'updated';
  return result.needsAnswer && isTakenIn && statesEvent(result);
}

/** The commands that a result leaves to the owner. `file` holds that mail, and is about no other event. */
export function nextSteps(result: Result, flags: MailboxFlags, file?: string): Detail[] {
  const { heldId, reason, from } = result;
  const limit = reason.code === 'limit-exceeded' ? /limit "(\w+)"/.exec(reason.message)?.[1] : undefined;
  return [
    ['answer', ...(awaitsAnswer(result) ? answersTo(result, flags, file) : [])],
    ['approve', heldId !== null && awaitsDecision(result) && suggestionFor(flags, ['held', 'approve'], heldId)],
    ['block', reason.code === 'unknown-sender' && from !== null && suggestionFor(flags, ['block'], from.address)],
    ['to allow', limit !== undefined && `--max ${limit}=N`],
  ];
}

/** The commands that answer what is open in an event, and leave the other answers as they are. */
export function openAnswers(
  { uid, series, needsAnswer }: StoredEvent,
  mailbox: Mailbox,
  flags: MailboxFlags,
): string[] {
  if (!needsAnswer || isFile(uid)) return [];
  const isAnswered = ({ attendees }: Entry): boolean =>
    attendees.some(({ address, partstat }) => mailbox.isOwner(address) && partstat !== 'NEEDS-ACTION');
  const open = series.entries.filter((entry) => entry.status !== 'CANCELLED' && !isAnswered(entry));
  if (open.some(({ recurrenceId }) => recurrenceId === null)) return [suggestionFor(flags, ACCEPT, uid)];
  return answersAt(
    open.flatMap(({ recurrenceId }) => recurrenceId ?? []),
    uid,
    flags,
  );
}

/** The occurrences that a mail names, as it writes them. There are none if it has the series. */
export function datesNamedIn({ method, entries }: Pick<Result, 'method' | 'entries'>): Time[] {
  const dates = entries.map(({ recurrenceId, start }) => recurrenceId ?? (method === 'ADD' ? start : null));
  return dates.every((date) => date !== null) ? dates : [];
}

function answersTo(result: Result, flags: MailboxFlags, file: string | undefined): string[] {
  const { uid, entries } = result;
  if (file !== undefined) return [suggestionFor(flags, ACCEPT, file)];
  if (uid === null) return [];
  const isWhole = datesNamedIn(result).length === 0;
  // No flag names a range, and an occurrence that comes with a rule may be one.
  const mayBeRange = !isWhole && entries.some(({ thisAndFuture, recurrence }) => thisAndFuture || recurrence);
  if (mayBeRange || isFile(uid)) return [`${suggestionFor(flags, ACCEPT, '-')} < THIS-MAIL`];
  if (isWhole) return [suggestionFor(flags, ACCEPT, uid)];
  const live = entries.filter(({ status }) => status !== 'CANCELLED');
  return answersAt(datesNamedIn({ ...result, entries: live }), uid, flags);
}

function answersAt(dates: readonly Time[], uid: string, flags: MailboxFlags): string[] {
  return abridged(dates, MOST_ANSWERS).map((date) =>
    typeof date === 'string' ? date : suggestionFor(flags, ACCEPT, uid, ['--occurrence', String(date)]),
  );
}
