import { ImipError } from '../../errors.js';
import { type Entry, quote } from '../../ical/index.js';
import { type Action, checkRole, occurrenceIn } from '../action.js';
import { answer, partstatOf, type ReplyContext, type ReplyKind } from '../attendee/reply.js';
import { wasGivenFor } from '../derive/answers.js';
import { attendanceOf } from '../derive/event.js';
import { type Plan, planOf } from '../derive/plan.js';
import { OWNER } from '../state/merge.js';
import type { EventState } from '../state/state.js';
import { isCalledOff, isInForce, type Statement, statedIn, subjectsOf } from './subjects.js';
import { statesEvent } from './view-of.js';

/**
 * Answers the series, occurrences or range that a mail is about, as far as they still are as it has them. Only the mail
 * tells what the owner has seen, since a server makes its view anew when the answer comes in.
 */
export function replyToMail(state: EventState, mail: Statement, kind: ReplyKind, context: ReplyContext): Action {
  const { occurrence, percentComplete, owner } = context;
  const refusal = (why: string) => new ImipError('not-allowed', `This mail about ${quote(state.uid)} ${why}`);
  checkRole(state, 'attendee', owner);
  const partstat = partstatOf(kind, state, percentComplete);
  if (!statesEvent(mail)) throw refusal('is no invitation to answer.');
  const subjects = subjectsOf(state, mail);
  if (subjects.every((subject) => isCalledOff(state, subject))) throw refusal('is about dates that are cancelled.');
  const about = subjects.flatMap((subject) => (isInForce(state, subject) && subject.planned) || []);
  const named = occurrence === undefined || about.length === 0 ? about : [occurrenceIn(state, occurrence)];
  const isShown = timesShownBy(mail, planOf(state));
  const action = answer(state, named, { partstat, percentComplete }, context, isShown);
  // A date that was added under the series' own SEQUENCE cannot be kept out of an answer to the series.
  const { answers } = attendanceOf(action.state, owner);
  const answered = planOf(state).series.overrides.filter(
    (entry) => entry.status !== 'CANCELLED' && answers.for(OWNER, entry)?.stamp === action.state.parts.lastStamp,
  );
  if (about.length > 0 && [...named, ...answered].every((entry) => about.includes(entry) || isShown(entry)))
    return action;
  throw refusal('differs from the calendar, or lacks that date. Answer the latest mail, or by the UID.');
}

/** Makes the test of whether a mail has an occurrence or range at these times: in its own entry, or the nearest range or series. */
function timesShownBy(mail: Statement, plan: Plan): (entry: Entry) => boolean {
  const keyOf = ({ recurrenceId }: Entry) => (recurrenceId ? plan.replay.dateKey(recurrenceId) : -Infinity);
  const isSingle = (entry: Entry) => entry.recurrenceId && !entry.thisAndFuture;
  const all = statedIn(mail, plan);
  const singles = new Map(all.filter(isSingle).map((entry) => [keyOf(entry), entry]));
  const wider = all.filter((entry) => !isSingle(entry)).sort((one, other) => keyOf(other) - keyOf(one));
  return (entry) => {
    const key = keyOf(entry);
    const stated = (isSingle(entry) && singles.get(key)) || wider.find((one) => keyOf(one) <= key);
    return stated !== undefined && stated.status !== 'CANCELLED' && wasGivenFor(stated, entry);
  };
}
