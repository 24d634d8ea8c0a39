import type { Entry } from '../../ical/index.js';
import { wasGivenFor } from '../derive/answers.js';
import { attendanceOf } from '../derive/event.js';
import { type Plan, planOf } from '../derive/plan.js';
import type { Owner } from '../owner.js';
import { answerEntry } from '../state/answer-entry.js';
import { mergeAnswers, OWNER } from '../state/merge.js';
import type { Answer } from '../state/parts.js';
import type { EventState } from '../state/state.js';
import { hasSameTimes, isRescheduled, TIMING } from '../timing.js';

/**
 * The owner may have promised the time elsewhere meanwhile, so an answer does not return when its old time does,
 * whether or not the organizer raises SEQUENCE.
 */
export function withAnswersLapsed(before: EventState, after: EventState, owner: Owner): EventState {
  const { answers } = after.parts;
  if (after === before || answers.length === 0) return after;
  const [old, next] = [planOf(before), planOf(after)];
  const stillApplies = ({ source, entry }: Answer) => {
    if (source === 'reply') return true;
    const current = next.entryAt(entry.recurrenceId, entry.thisAndFuture);
    if (current === null || !wasGivenFor(entry, current)) return false;
    return entry.recurrenceId !== null || old.series.master === null || !isRescheduled(old.series.master, current);
  };
  const state = answers.every(stillApplies) ? after : after.with({ answers: answers.filter(stillApplies) });
  const reopened = returned(old, next).flatMap((entry) => reopening(entry, state, owner) ?? []);
  return state.with({ answers: mergeAnswers(state.parts.answers, reopened) });
}

/** The occurrences that were cancelled, excluded or moved, and now take place at another time than they did. */
function returned(old: Plan, next: Plan): Entry[] {
  const moved = old.series.overrides.flatMap(({ recurrenceId }) => recurrenceId ?? []);
  return [...(old.series.master?.recurrence?.exceptions ?? []), ...moved].flatMap((recurrenceId) => {
    const [was, is] = [old.entryAt(recurrenceId), next.entryAt(recurrenceId)];
    return is?.recurrenceId && !(was && hasSameTimes(was, is)) ? is : [];
  });
}

/** Sets the occurrence apart from an answer that would otherwise cover it. */
function reopening(entry: Entry, state: EventState, owner: Owner): Answer | null {
  const covering = attendanceOf(state, owner).answers.for(OWNER, entry)?.entry;
  const attendee = covering?.attendees[0];
  if (attendee === undefined || attendee.partstat === 'DECLINED') return null;
  const unanswered = answerEntry(
    entry,
    { address: attendee.address, partstat: 'NEEDS-ACTION' },
    entry.sequence,
    TIMING,
  );
  const stamp = state.parts.lastStamp;
  return { source: 'implied', entry: unanswered, stamp, sentAt: stamp, authenticated: true };
}
