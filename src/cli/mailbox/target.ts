import { statSync } from 'node:fs';
import type { Command } from 'commander';
import type { Mailbox, Result, StoredEvent } from '../../mailbox/index.js';
import { FloatingTime, type Time } from '../../time/index.js';
import { EXIT, Failure, usageFailure } from '../failure.js';
import { type Input, nameOf, readOneInput } from '../inputs/inputs.js';
import { type MailboxFlags, ownerAddresses } from '../options/mailbox.js';
import { readingOf } from '../options/reading.js';
import { typedTime } from '../options/times.js';
import { note } from '../terminal/output.js';
import { awaitsDecision } from './next-steps.js';
import { whoseMail } from './owner.js';
import { suggestionFor } from './suggestion.js';
import { uidNamed } from './uids.js';

export interface TargetFlags extends MailboxFlags {
  readonly occurrence?: string;
}

export interface ScopeFlags extends TargetFlags {
  readonly following?: boolean;
}

/** The event, or the one occurrence of it, that a command acts on. */
export interface Target {
  readonly event: StoredEvent;
  readonly occurrence: Time | undefined;
}

/** Finds a target once the mailbox is open. */
export type TargetFinder = (mailbox: Mailbox) => Promise<Target>;

const OCCURRENCE_OPTION = ['--occurrence <time>', 'only this occurrence: its original start, or its day'] as const;

/** For an attendee's commands. */
export function addTargetArgument(command: Command): Command {
  return command
    .argument('<uid|file>', 'the event\'s UID or a prefix of it, or the mail that invites you; "-" for standard input')
    .option(...OCCURRENCE_OPTION);
}

/** For an organizer's commands. */
export function addScopeArgument(command: Command): Command {
  return command
    .argument('<uid>', 'or a prefix of it, as imip agenda --uids lists them')
    .option(...OCCURRENCE_OPTION)
    .option('--following', 'that occurrence and all after it');
}

/** An event by its UID. */
export function byUid(uid: string, flags: ScopeFlags): TargetFinder {
  if (flags.following && flags.occurrence === undefined) {
    throw usageFailure('--following needs the occurrence to start from.', 'Name it with --occurrence.');
  }
  return async (mailbox) => targetIn(await storedEvent(mailbox, uid, flags), mailbox, flags);
}

function targetIn(event: StoredEvent, mailbox: Mailbox, { occurrence }: TargetFlags): Target {
  return { event, occurrence: occurrence === undefined ? undefined : occurrenceOf(event, occurrence, mailbox) };
}

/** An event by its UID, or by a mail about it, which is processed first. A mail about one occurrence stands for that. */
export async function byUidOrMail(argument: string, flags: TargetFlags): Promise<TargetFinder> {
  if (!isFile(argument)) return byUid(argument, flags);
  const reading = readingOf(flags);
  const input = await readOneInput(argument, reading.limits);
  if (ownerAddresses(flags).length === 0) throw whoseMail(input, reading);
  return async (mailbox) => {
    const { uid, entries } = usableResult(
      await mailbox.process(input.bytes, { automaticAnswers: false }),
      input,
      flags,
    );
    const { event, occurrence } = targetIn(await eventWithUid(uid, mailbox), mailbox, flags);
    const isOutdated = entries.some(({ recurrenceId, sequence }) => {
      return sequence < ((recurrenceId ? event.series.instance(recurrenceId) : event.series.master)?.sequence ?? 0);
    });
    if (isOutdated)
      note(['The calendar has a newer version of this event than the mail, and that is the one answered.']);
    return { event, occurrence: occurrence ?? ((entries.length === 1 && entries[0]?.recurrenceId) || undefined) };
  };
}

/** An event by its UID or a prefix of it. */
export async function storedEvent(mailbox: Mailbox, text: string, flags: MailboxFlags): Promise<StoredEvent> {
  return eventWithUid(await uidNamed(text, mailbox, flags), mailbox);
}

export async function eventWithUid(uid: string, mailbox: Mailbox): Promise<StoredEvent> {
  const event = await mailbox.event(uid);
  if (event) return event;
  throw new Failure(EXIT.noInput, `The calendar of ${mailbox.address} has no event with the UID "${uid}".`);
}

function isFile(argument: string): boolean {
  try {
    return argument === '-' || !statSync(argument).isDirectory();
  } catch {
    // A UID may be longer than any path, or lead through a file.
    return false;
  }
}

function usableResult(results: readonly Result[], input: Input, flags: MailboxFlags): Result & { uid: string } {
  const name = nameOf(input.origin);
  const [result, ...others] = results;
  if (!result || others.length > 0) {
    const commands = results.map(({ uid, summary }) => `  ${uid}  ${summary ?? ''}`);
    throw usageFailure(`${name}: It is about ${results.length} events.`, 'Name one by its UID:', ...commands);
  }
  const { outcome, uid, reason, heldId } = result;
  if (uid !== null && outcome !== 'rejected' && outcome !== 'held') return { ...result, uid };
  const advice =
    heldId === null || !awaitsDecision(result)
      ? []
      : [`To take it in: ${suggestionFor(flags, ['held', 'approve'], heldId)}`];
  throw new Failure(EXIT.data, `${name}: ${reason.message}`, advice);
}

/** A day stands for the one occurrence on it, and a typed time follows a floating series onto its wall clock. */
function occurrenceOf({ series }: StoredEvent, text: string, { zone, limits }: Mailbox): Time {
  const time = typedTime(text, '--occurrence', zone);
  const [first] = series.entries;
  const kind = (first?.recurrenceId ?? first?.start)?.kind;
  if (time.kind !== 'date') return kind === 'floating' ? FloatingTime.fromLocal(time.localMilliseconds) : time;
  if (kind === 'date') return time;

  const from = new Date(time.instantIn(zone));
  const to = new Date(time.plus({ days: 1 }).instantIn(zone));
  const candidates = [series.instance(time)?.recurrenceId].filter((one) => one !== undefined && one !== null);
  for (const { recurrenceId, start } of series.occurrences({ from, to, zone, limits })) {
    if (!recurrenceId || start.instantIn(zone) < from.getTime() || candidates[0]?.equals(recurrenceId)) continue;
    if (candidates.push(recurrenceId) === 1) continue;
    const advice = `Name one by its original start, such as ${candidates.join(' or ')}.`;
    throw usageFailure(`Several occurrences are, or were, on ${time}.`, advice);
  }
  return candidates[0] ?? time;
}
