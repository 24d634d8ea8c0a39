import type { Entry } from '../../ical/index.js';
import { utc, ZonedTime } from '../../time/index.js';
import { checkRole, occurrenceIn } from '../action.js';
import { partstatOf, type ReplyContext, type ReplyKind } from '../attendee/reply.js';
import { attendanceOf, eventOf } from '../derive/event.js';
import { planOf } from '../derive/plan.js';
import { hidesAttendees } from '../guest-settings.js';
import { type Decision, decide } from '../inbound/decision.js';
import { addressKey, checkAddress } from '../owner.js';
import { finding } from '../reasons.js';
import { answerTo } from '../state/answer.js';
import { answererOf, identityOf, mergeAnswers } from '../state/merge.js';
import { stampAfter } from '../state/next-version.js';
import type { EventState } from '../state/state.js';
import { notInvited } from './resend.js';

/**
 * Takes an answer that reached the organizer by another way than mail, as if the guest had sent a REPLY just now. One to
 * the series also answers its moved occurrences, and leaves those that the guest has answered singly.
 */
export function recordAnswer(state: EventState, address: string, kind: ReplyKind, context: ReplyContext): Decision {
  const { owner, now, occurrence, comment, percentComplete = null } = context;
  checkRole(state, 'organizer', owner);
  checkAddress(address);
  const partstat = partstatOf(kind, state, context.percentComplete);
  const key = addressKey({ address });
  const plan = planOf(state);
  const attendance = attendanceOf(state, owner);
  const { answers } = attendance;
  const earlier = state.parts.answers.filter((answer) => answererOf(answer) === key);
  const guestIn = (entry: Entry) => attendance.applyTo(entry).attendees.find((one) => addressKey(one) === key);

  const named = occurrence === undefined ? eventOf(state, owner).series.entries : [occurrenceIn(state, occurrence)];
  const listing = named.filter((entry) => entry.status !== 'CANCELLED' && guestIn(entry));
  const [first = notInvited(address, state)] = listing;
  // A guest who sees nobody else gets no mail when another is taken off, and their calendar still has the older number.
  const isBehind = hidesAttendees(plan.series);
  const sequenceFor = (entry: Entry) =>
    Math.max(
      isBehind ? 0 : entry.sequence,
      answers.lowestSequence(key, entry),
      earlier.find((answer) => identityOf(answer) === identityOf(entry))?.sequence ?? 0,
    );
  const ofSeries = earlier.find(({ recurrenceId }) => recurrenceId === null);
  const needsOwnAnswer = (entry: Entry) => {
    if (entry === first || first.recurrenceId !== null) return true;
    const given = answers.for(key, entry);
    // Answers that were recorded together have one time.
    return given?.recurrenceId
      ? given.sentAt === ofSeries?.sentAt
      : answers.lowestSequence(key, entry) > sequenceFor(first);
  };

  // A DTSTAMP counts whole seconds. Raising it for each quick answer would outrank the guest's next REPLY.
  const stamp = Math.max(stampAfter(0, now), ...earlier.map((answer) => answer.stamp));
  const sentAt = Math.max(now.getTime(), ...earlier.map((answer) => answer.sentAt + 1));
  // It must outrank their authenticated replies, and must not lock out plain ones.
  const authenticated = earlier.some((answer) => answer.authenticated);
  const isDone = partstat === 'COMPLETED';
  const progress = {
    percentComplete: isDone ? 100 : percentComplete,
    completed: isDone ? ZonedTime.fromInstant(stamp, utc) : null,
  };
  const given = listing.filter(needsOwnAnswer).map((entry) => {
    const status = { address: guestIn(entry)?.address ?? address, partstat, comment };
    const about = entry.with({ ...progress, sequence: sequenceFor(entry) });
    return answerTo(about, status, { source: 'reply', authenticated, stamp, sentAt });
  });
  return decide(state, state.with({ answers: mergeAnswers(state.parts.answers, given) }), finding('repeat'), context);
}
