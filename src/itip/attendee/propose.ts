import { compareSeries, Series } from '../../calendar/index.js';
import { ImipError } from '../../errors.js';
import type { Entry } from '../../ical/index.js';
import { type Action, checkRole, type OccurrenceContext, occurrenceIn, type TimeInput } from '../action.js';
import { attendanceOf } from '../derive/event.js';
import { planOf } from '../derive/plan.js';
import { withFields } from '../fields.js';
import { forCounter, outgoing, threadOf } from '../outgoing.js';
import { answerTo, COUNTER_ANSWERS } from '../state/answer.js';
import { mergeAnswers } from '../state/merge.js';
import { stampAfter } from '../state/next-version.js';
import type { EventState } from '../state/state.js';
import { hasSameTimes } from '../timing.js';
import { ownAttendee, recipientFor, senderOf, withOrganizer } from './addresses.js';
import { followsSeries } from './reply.js';

/** Another time for an event. Without an end, it keeps its length. */
export interface Proposal {
  readonly start: TimeInput;
  readonly end?: TimeInput | undefined;
}

/** Proposes another time with a COUNTER. The times stay as they are until the organizer takes it up. */
export function propose(state: EventState, { start, end }: Proposal, context: OccurrenceContext): Action {
  const { owner, now, comment } = context;
  const current = withOrganizer(subjectOf(state, context), state, owner);
  if (!takesProposals(current)) {
    throw new ImipError(
      'not-allowed',
      'The organizer takes no proposals for this event. Reply with a comment instead.',
    );
  }
  const proposal = withFields(current, { start, end }, context.zone);
  if (hasSameTimes(proposal, current))
    throw new ImipError('invalid-argument', 'The event already takes place at that time.');

  const stamp = stampAfter(state.parts.lastStamp, now);
  const from = senderOf(current, owner);
  // A proposal is its sender's answer too, which Outlook makes tentative where they gave none.
  const given = owner.attendeeIn(attendanceOf(state, owner).applyTo(current));
  const partstat = given && given.partstat !== 'NEEDS-ACTION' ? given.partstat : 'TENTATIVE';
  const status = { ...ownAttendee(current, owner), partstat, delegatedTo: given?.delegatedTo ?? [] };
  const counter = forCounter(proposal, current, status, stamp);
  // The organizer records it for this occurrence, so a later answer to the series has to name the occurrence too.
  const follows = current.recurrenceId !== null && followsSeries(state, current, owner);
  const origin = { source: follows ? 'implied' : 'owner', stamp, sentAt: stamp, authenticated: true } as const;
  const counted = COUNTER_ANSWERS.includes(partstat) ? [answerTo(current, { ...status, comment }, origin)] : [];
  const answers = mergeAnswers(state.parts.answers, counted);
  const changes = compareSeries(new Series([current]), new Series([proposal]));
  const parts = { from, to: [recipientFor(current, state, owner)], comment, changes, ...threadOf(state, 'in') };
  return {
    state: state.with({ answers, lastStamp: stamp }),
    changes: [],
    outgoing: [outgoing('COUNTER', [counter], parts)],
  };
}

export function takesProposals({ component }: Entry): boolean {
  return component.text('X-MICROSOFT-DISALLOW-COUNTER')?.toUpperCase() !== 'TRUE';
}

/** The one entry that a proposal is about. */
function subjectOf(state: EventState, { owner, occurrence }: OccurrenceContext): Entry {
  checkRole(state, 'attendee', owner);
  if (occurrence !== undefined) return occurrenceIn(state, occurrence);
  const { master, overrides } = planOf(state).series;
  const only = master ?? (overrides.length === 1 ? overrides[0] : undefined);
  if (only) return only;
  throw new ImipError('invalid-argument', 'You are invited to single occurrences of this event. Name the occurrence.');
}
