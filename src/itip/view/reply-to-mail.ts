import { ImipError } from '../../errors.js';
import { type Entry, quote } from '../../ical/index.js';
import { type Action, checkRole, occurrenceIn } from '../action.js';
import { answer, partstatOf, type ReplyContext, type ReplyKind } from '../attendee/reply.js';
import { planOf } from '../derive/plan.js';
import type { EventState } from '../state/state.js';
import { isCalledOff, isInForce, type Statement, subjectsOf } from './subjects.js';
import { statesEvent } from './view-of.js';

/** Answers the series, occurrences or range that a mail is about, as far as they still are as it has them. */
export function replyToMail(state: EventState, mail: Statement, kind: ReplyKind, context: ReplyContext): Action {
  const { occurrence, percentComplete, owner } = context;
  const name = quote(state.uid);
  checkRole(state, 'attendee', owner);
  const partstat = partstatOf(kind, state, percentComplete);
  if (!statesEvent(mail)) throw new ImipError('not-allowed', `This mail about ${name} is no invitation to answer.`);
  const subjects = subjectsOf(state, mail);
  const about = subjects.flatMap((subject) => (isInForce(state, subject) && subject.planned) || []);
  if (about.length === 0) {
    const why = subjects.every((subject) => isCalledOff(state, subject))
      ? 'is about dates that are cancelled.'
      : 'differs from the calendar. Process and answer the latest mail, or answer by the UID.';
    throw new ImipError('not-allowed', `This mail about ${name} ${why}`);
  }
  const named = occurrence === undefined ? about : [within(about, occurrenceIn(state, occurrence), state)];
  return answer(state, named, { partstat, percentComplete }, context);
}

function within(about: readonly Entry[], occurrence: Entry, state: EventState): Entry {
  const { replay } = planOf(state);
  const covers = ({ recurrenceId, thisAndFuture }: Entry) => {
    if (recurrenceId === null || occurrence.recurrenceId === null) return recurrenceId === null;
    const distance = replay.dateKey(occurrence.recurrenceId) - replay.dateKey(recurrenceId);
    return thisAndFuture ? distance >= 0 : distance === 0;
  };
  if (about.some(covers)) return occurrence;
  throw new ImipError('invalid-argument', `This mail is not about the occurrence at ${occurrence.recurrenceId}.`);
}
