import type { Command } from 'commander';
import type { Mailbox, Result, StoredEvent, View } from '../../mailbox/index.js';
import { CalendarDate, DAY, FloatingTime, type Time } from '../../time/index.js';
import { EXIT, Failure, usageFailure } from '../failure.js';
import { type Input, isFile, nameOf, readOneInput } from '../inputs/inputs.js';
import { type MailboxFlags, ownerAddresses } from '../options/mailbox.js';
import { readingOf } from '../options/reading.js';
import { typedTime } from '../options/times.js';
import { abridged } from '../terminal/layout.js';
import { note } from '../terminal/output.js';
import { shellWord } from '../terminal/shell-word.js';
import { awaitsDecision, datesNamedIn } from './next-steps.js';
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
  /** The mail that named it. Its `dates` are empty if it is about the series. */
  readonly mail?: View;
  readonly dates?: readonly Time[];
}

/** Finds a target once the mailbox is open. */
export type TargetFinder = (mailbox: Mailbox) => Promise<Target>;

const MOST_CHOICES = 10;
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

/** An event by its UID, or by a mail about it, which is processed first. */
export async function byUidOrMail(argument: string, flags: TargetFlags): Promise<TargetFinder> {
  if (!isFile(argument)) return byUid(argument, flags);
  const reading = readingOf(flags);
  const input = await readOneInput(argument, reading.limits);
  if (ownerAddresses(flags).length === 0) throw whoseMail(input, reading);
  return async (mailbox) => {
    const result = usableResult(await mailbox.process(input.bytes, { automaticAnswers: false }), input, flags);
    const target = targetIn(await eventWithUid(result.uid, mailbox), mailbox, flags);
    const [view] = await mailbox.view(input.bytes, { clashes: false });
    if (!view) return target;
    const dates = datesOf(view);
    if (view.status !== 'outdated' || dates.length > 1 || view.event?.thisAndFuture)
      return { ...target, mail: view, dates };
    if (!target.occurrence && dates[0] && !view.event?.recurrenceId) {
      const message = `${nameOf(input.origin)}: It is about ${dates[0]}, which is no longer a date of the series.`;
      throw new Failure(EXIT.noInput, message, [`See the event with: ${suggestionFor(flags, ['show'], view.uid)}`]);
    }
    note(['The calendar has a newer version of this event than the mail, and that is the one answered.']);
    return { ...target, occurrence: target.occurrence ?? dates[0] };
  };
}

/** For what is done to the series or to a single occurrence. A mail about one occurrence stands for that. */
export function oneOccurrenceOf({ occurrence, dates = [] }: Target): Time | undefined {
  if (occurrence || dates.length <= 1) return occurrence ?? dates[0];
  const choices = abridged(dates, MOST_CHOICES).map(
    (date) => `  ${typeof date === 'string' ? '' : '--occurrence '}${date}`,
  );
  throw usageFailure(`The mail is about ${dates.length} occurrences.`, 'Name one of them:', ...choices);
}

/** Where the mail's dates are no more, the view shows the series in their place, which is not what was meant. */
function datesOf(view: View): Time[] {
  const { event, overrides, status } = view;
  if (event?.recurrenceId) return [event, ...overrides].flatMap(({ recurrenceId }) => recurrenceId ?? []);
  return event && status !== 'outdated' ? [] : datesNamedIn(view);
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

function usableResult(results: readonly Result[], input: Input, flags: MailboxFlags): Result & { uid: string } {
  const name = nameOf(input.origin);
  const [result, ...others] = results;
  if (!result || others.length > 0) {
    const commands = results.map(({ uid, summary }) => `  ${shellWord(uid ?? '')}  ${summary ?? ''}`);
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
  const typed = typedTime(text, '--occurrence', zone);
  // Some senders name an occurrence by the midnight of its day, and a hint repeats that.
  const isMidnight = typed.kind === 'zoned' && typed.localMilliseconds % DAY === 0 && !series.instance(typed);
  const time = isMidnight ? CalendarDate.fromLocal(typed.localMilliseconds) : typed;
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
