import { ImipError } from '../../errors.js';
import type { Entry } from '../../ical/index.js';
import type { Notice } from '../../notices.js';
import { utc, ZonedTime } from '../../time/index.js';
import {
  type Action,
  type ActionContext,
  actionOf,
  checkRole,
  type OccurrenceContext,
  occurrenceIn,
} from '../action.js';
import { wasGivenFor } from '../derive/answers.js';
import { attendanceOf, eventOf } from '../derive/event.js';
import { planOf } from '../derive/plan.js';
import { forReply, outgoing, threadOf } from '../outgoing.js';
import type { Owner } from '../owner.js';
import { answerTo } from '../state/answer.js';
import { identityOf, mergeAnswers, OWNER } from '../state/merge.js';
import { stampAfter } from '../state/next-version.js';
import type { Answer } from '../state/parts.js';
import type { EventState } from '../state/state.js';
import { delegatorIn, ownAttendee, recipientFor, senderOf, withOrganizer } from './addresses.js';

const PARTSTATS = {
  accept: 'ACCEPTED',
  decline: 'DECLINED',
  tentative: 'TENTATIVE',
  'in-process': 'IN-PROCESS',
  completed: 'COMPLETED',
} as const;

/** Enough for a year of weeks. More occurrences share a mail, or one invitation could draw thousands. */
const MOST_SINGLE_REPLIES = 60;

const SHARED_REPLY: Notice = {
  code: 'shared-reply',
  message: `More than ${MOST_SINGLE_REPLIES} occurrences are answered in one mail. Thunderbird and Outlook take only the first, so answer those that matter singly.`,
};

/** What the owner can answer. `in-process` and `completed` are for tasks. */
export type ReplyKind = keyof typeof PARTSTATS;

/** What goes with an answer. */
export interface ReplyContext extends OccurrenceContext {
  /** A task's progress, from 0 to 100. */
  readonly percentComplete?: number | undefined;
}

interface OwnAnswer {
  readonly partstat: string;
  readonly delegatedTo?: readonly string[];
  readonly percentComplete?: number | undefined;
}

/** Answers the series or one occurrence. An answer to the series leaves those given for single occurrences as they are. */
export function reply(state: EventState, kind: ReplyKind, context: ReplyContext): Action {
  const { occurrence, percentComplete } = context;
  checkRole(state, 'attendee', context.owner);
  const partstat = partstatOf(kind, state, percentComplete);
  const named = occurrence === undefined ? null : [occurrenceIn(state, occurrence)];
  return answer(state, named, { partstat, percentComplete }, context);
}

export function partstatOf(kind: ReplyKind, state: EventState, percentComplete?: number): string {
  if (!Object.hasOwn(PARTSTATS, kind)) {
    throw new ImipError(
      'invalid-argument',
      `The answer is one of ${Object.keys(PARTSTATS).join(', ')}, not ${JSON.stringify(kind)}.`,
    );
  }
  const reportsProgress = kind === 'in-process' || kind === 'completed' || percentComplete !== undefined;
  if (reportsProgress && planOf(state).series.entries[0]?.type !== 'VTODO') {
    throw new ImipError(
      'invalid-argument',
      'Only a task has progress. Answer an event with accept, decline or tentative.',
    );
  }
  return PARTSTATS[kind];
}

/**
 * Records one answer for the named entries, or with null for the whole event, and writes the REPLYs. An answer to the
 * series is repeated for those of its followers that `mayFollow`.
 */
export function answer(
  state: EventState,
  named: readonly Entry[] | null,
  own: OwnAnswer,
  context: ActionContext,
  mayFollow: (entry: Entry) => boolean = () => true,
): Action {
  const { owner, now, comment } = context;
  const plan = planOf(state);
  const { master, overrides } = plan.series;
  // An occurrence under a range has the range's SEQUENCE, and an answer with that would lapse at once under a later master.
  const numbered = (entry: Entry) =>
    plan.rescheduledAt(entry) > entry.sequence ? entry.with({ sequence: plan.rescheduledAt(entry) }) : entry;
  const asked = (named ?? (master ? [master] : overrides)).map(numbered);
  const implied =
    master && asked.includes(master) ? followers(state, master, owner).filter(mayFollow).map(numbered) : [];
  const [first] = asked;
  if (first === undefined) return actionOf(state, state, [], owner);

  const stamp = stampAfter(state.parts.lastStamp, now);
  const { partstat, delegatedTo = [] } = own;
  const isDone = partstat === 'COMPLETED';
  const progress = {
    percentComplete: isDone ? 100 : (own.percentComplete ?? null),
    completed: isDone ? ZonedTime.fromInstant(stamp, utc) : null,
  };
  const statusIn = (entry: Entry) => ({ ...ownAttendee(entry, owner), partstat, delegatedTo });
  const answerFor = (entry: Entry, source: Answer['source']) =>
    answerTo(
      entry.with(progress),
      { ...statusIn(entry), comment },
      { source, stamp, sentAt: stamp, authenticated: true },
    );
  const given = [
    ...asked.map((entry) => answerFor(entry, 'owner')),
    ...implied.map((entry) => answerFor(entry, 'implied')),
  ];
  const next = state.with({ answers: mergeAnswers(state.parts.answers, given), lastStamp: stamp });

  const { organizer } = withOrganizer(first, state, owner);
  const replies = [...asked, ...implied].map((entry) => {
    const delegatedFrom = owner.attendeeIn(entry)?.delegatedFrom;
    return forReply(entry, { ...statusIn(entry), delegatedFrom }, stamp).with({
      ...progress,
      organizer,
    });
  });
  const to = [...new Set([recipientFor(first, state, owner), delegatorIn(first, owner) ?? []].flat())];
  const parts = { from: senderOf(first, owner), to, comment, ...threadOf(state, 'in') };
  const messages = inMails(replies).map((entries) => outgoing('REPLY', entries, parts));
  const isShared = messages.some(({ entries }) => entries.length > 1);
  return { ...actionOf(state, next, messages, owner), ...(isShared && { notices: [SHARED_REPLY] }) };
}

/** Thunderbird and Outlook take one component from a REPLY. The series comes first, as it may overwrite the others. */
function inMails(replies: readonly Entry[]): Entry[][] {
  const series = replies.filter(({ recurrenceId }) => recurrenceId === null);
  const dates = replies.filter(({ recurrenceId }) => recurrenceId !== null);
  const apart = (entries: readonly Entry[]) => entries.map((entry) => [entry]);
  return [...apart(series), ...(dates.length > MOST_SINGLE_REPLIES ? [dates] : apart(dates))];
}

/** Whether a new answer to the series would count for this entry, since the owner has not answered it by name. */
export function followsSeries(state: EventState, entry: Entry, owner: Owner): boolean {
  const given = attendanceOf(state, owner).answers.for(OWNER, entry);
  return !given?.recurrenceId || given.source === 'implied';
}

/**
 * The occurrences that follow the owner's answer to the series, but that the organizer would not count it for: they
 * have moved, have a SEQUENCE of their own, or were answered in this way before.
 */
function followers(state: EventState, master: Entry, owner: Owner): Entry[] {
  const plan = planOf(state);
  const { answers } = attendanceOf(state, owner);
  const earlier = state.parts.answers.filter(({ source }) => source === 'implied');
  const candidates = [...eventOf(state, owner).series.overrides, ...earlier];
  const entries = candidates.flatMap(
    ({ recurrenceId, thisAndFuture }) => plan.entryAt(recurrenceId, thisAndFuture) ?? [],
  );
  const follows = (entry: Entry) => {
    const given = answers.for(OWNER, entry);
    if (given?.recurrenceId) return given.source === 'implied';
    return entry.sequence > master.sequence || !wasGivenFor(master, entry);
  };
  return [...new Map(entries.map((entry) => [identityOf(entry), entry])).values()].filter(follows);
}
