import { type Change, compareSeries } from '../../calendar/index.js';
import type { Entry } from '../../ical/index.js';
import { attendanceOf, eventOf } from '../derive/event.js';
import { planOf } from '../derive/plan.js';
import { declineInCancel } from '../inbound/attendee-cancel.js';
import type { Decision } from '../inbound/decision.js';
import { heldIdOf, isCancellation } from '../inbound/held.js';
import { judge } from '../inbound/judge.js';
import { shapesEvent } from '../inbound/strangers.js';
import { isKeptAside, type Verdict } from '../inbound/verdict.js';
import { endingOf } from '../inbound/visible-change.js';
import { type Context, type IncomingMessage, stampOf } from '../message.js';
import { addressKey, type Owner } from '../owner.js';
import { type Finding, finding, type Outcome } from '../reasons.js';
import { answererOf } from '../state/merge.js';
import type { EventState } from '../state/state.js';
import { contentIdOf } from '../state/tombstone.js';
import { actionsFor } from './actions.js';
import { changesBetween, changesSince, isCalledOff, isInForce, type Subject, subjectsOf } from './subjects.js';
import type { View, ViewStatus } from './view.js';

const CHANGING: readonly Outcome[] = ['created', 'updated', 'cancelled'];

/** A message, what `receive` made of it, and the state and context that it was given. */
export interface Received {
  readonly before: EventState;
  readonly message: IncomingMessage;
  readonly decision: Pick<Decision, 'state' | 'outcome' | 'reason' | 'changes'>;
  readonly context: Context;
}

/** Reads off a decision where things stand. It is the same before and after the decision is stored, but for `new`. */
export function viewOf(given: Received): Omit<View, 'clashes' | 'notices'> {
  const { before, message: mail, decision, context } = given;
  const { owner } = context;
  const verdict = verdictOf(given);
  const message = declineInCancel({ ...context, state: before, message: mail, approved: false }) ?? mail;
  const received = { ...given, message };
  const admitted = isAdmitted(verdict, message);
  const state = admitted ? decision.state : before;
  const subjects = subjectsOf(state, message);
  const heldIds = [mail, verdict.proposal ?? []].flat().map((one) => (before.held.length > 0 ? heldIdOf(one) : ''));
  const held = before.held.find(({ id, reason }) => heldIds.includes(id) && reason.code !== 'early-cancel');
  const isPending =
    CHANGING.includes(decision.outcome) ||
    decision.outcome === 'held' ||
    decision.reason.code === 'not-answered' ||
    (admitted && hasNewVersion(received, subjects));
  const status = admitted
    ? statusOf(state, subjects, verdict, isPending, received)
    : unadmitted(state, subjects, verdict);

  const inForce =
    status !== 'outdated' && admitted && statesEvent(message)
      ? subjects.filter((one) => isInForce(state, one))
      : subjects;
  const about = status === 'cancelled' ? [] : inForce.flatMap(({ planned }) => planned ?? []);
  const [event = null, ...overrides] = status === 'cancelled' ? [] : shownOf(state, about, owner);
  const { role, verified, series } = eventOf(state, owner);
  const answered = event?.recurrenceId ? [event, ...overrides] : event ? [event] : [];
  const answers = new Set(answered.map((entry) => owner.attendeeIn(entry)?.partstat));
  const [answer = 'NEEDS-ACTION'] = role === 'attendee' && answers.size === 1 ? answers : [];
  const titled = event ?? series.entries[0] ?? planOf(state).replay.cancellation?.entry;
  return {
    uid: state.uid,
    method: mail.method,
    from: message.from,
    status,
    reason: admitted ? reasonFor(status, verdict, state, subjects) : verdict.reason,
    admitted,
    verified: admitted && verified && state.parts.authority !== null,
    role,
    answer: answer === 'NEEDS-ACTION' ? null : answer,
    listedAs: (event && owner.attendeeIn(event)?.address) ?? null,
    summary: titled?.summary ?? message.entries[0]?.summary ?? null,
    event,
    overrides,
    conference: event?.conference ?? null,
    changes: admitted ? changesFor(status, subjects, received) : changesIfApproved(verdict, subjects, received),
    actions: actionsFor(
      { state, status, isPending, held, stated: admitted && statesEvent(message) ? about : [] },
      owner,
    ),
    heldId: held?.id ?? null,
    entries: mail.entries,
  };
}

/** Whether it is an organizer's word that something takes place. */
export function statesEvent({ method, entries }: Pick<IncomingMessage, 'method' | 'entries'>): boolean {
  const message = { method, entries, from: null };
  return shapesEvent(message) && !isCancellation(message);
}

/** A `repeat` may be of a held mail, and what is `outdated` may be from someone without a say. Their verdicts tell. */
function verdictOf({ before, message, decision, context }: Received): Verdict {
  const { outcome, reason, state } = decision;
  if (reason.code !== 'repeat' && reason.code !== 'outdated') return { outcome, reason, state };
  const received = { ...context, state: before, message };
  const verdict = judge({ ...received, approved: false });
  if (reason.code === 'outdated' && verdict.state) return { outcome, reason, state };
  if (!isKeptAside(verdict) || !before.parts.handled.includes(heldIdOf(message))) return verdict;
  // A proposal that was turned down is still its attendee's own word.
  if (verdict.reason.code === 'counter-proposal') return { ...finding('dismissed'), outcome: 'unchanged' };
  const wasTakenIn = message.method !== 'COUNTER' && isOnRecord(before, message);
  return wasTakenIn ? judge({ ...received, approved: true }) : finding('dismissed');
}

function isAdmitted({ outcome, reason, state }: Verdict, message: IncomingMessage): boolean {
  if (outcome === 'held') return reason.code === 'counter-proposal' || reason.code === 'early-cancel';
  const isOutranked = reason.code === 'outdated' && state === undefined && shapesEvent(message);
  return outcome !== 'rejected' && !isOutranked;
}

function isOnRecord({ parts }: EventState, message: IncomingMessage): boolean {
  const [stamp, from] = [stampOf(message), message.from && addressKey(message.from)];
  return (
    parts.revisions.some((one) => one.stamp === stamp && (from === null || one.from === from)) ||
    parts.answers.some((one) => one.stamp === stamp && answererOf(one) === from)
  );
}

/** A higher SEQUENCE changes nothing that shows, but an answer has to name it. */
function hasNewVersion({ before, message, decision }: Received, subjects: readonly Subject[]): boolean {
  if (decision.state === before || !statesEvent(message)) return false;
  const countIn = (state: EventState, all: readonly Subject[]) => all.filter((one) => isInForce(state, one)).length;
  return countIn(decision.state, subjects) > countIn(before, subjectsOf(before, message));
}

function statusOf(
  state: EventState,
  subjects: readonly Subject[],
  { reason }: Finding,
  isPending: boolean,
  { message, context }: Received,
): ViewStatus {
  const isOff = (subject: Subject) => isCalledOff(state, subject);
  const cancels = isCancellation(message);
  const isGone = (subject: Subject) => (subject.stated.recurrenceId ? subject.planned === null : isOff(subject));
  if (cancels ? subjects.some(isGone) : subjects.every(isOff)) return 'cancelled';
  const holds = (subject: Subject) => {
    if (statesEvent(message)) return isInForce(state, subject);
    if (reason.code === 'own-event') return isOwnWordInForce(state, subject, message.method, context.owner);
    return cancels ? isPending || reason.code === 'others-removed' : reason.code !== 'outdated';
  };
  if (!subjects.some(holds)) return 'outdated';
  return isPending ? 'new' : 'current';
}

/** For the owner's sent mail, which `receive` does not look into. */
function isOwnWordInForce(state: EventState, { stated, planned }: Subject, method: string | null, owner: Owner) {
  if (planned === null) return false;
  const now = attendanceOf(state, owner).applyTo(planned);
  if (method === 'CANCEL') {
    const listed = new Set(now.attendees.map(addressKey));
    return !stated.attendees.some((attendee) => listed.has(addressKey(attendee)));
  }
  if (method !== 'REFRESH' && stated.sequence < planOf(state).rescheduledAt(planned)) return false;
  return method !== 'REPLY' || owner.attendeeIn(stated)?.partstat === owner.attendeeIn(now)?.partstat;
}

/** What a mail says has no part in this: a forged cancellation is never `cancelled`, nor a forged copy `current`. */
function unadmitted(state: EventState, subjects: readonly Subject[], { outcome }: Finding): ViewStatus {
  const { revisions } = state.parts;
  if (planOf(state).series.entries.length === 0) return revisions.length > 0 ? 'cancelled' : 'new';
  const isOff = (subject: Subject) => subject.stated.recurrenceId !== null && isCalledOff(state, subject);
  if (subjects.length > 0 && subjects.every(isOff)) return 'cancelled';
  return outcome === 'held' ? 'new' : 'outdated';
}

/** Where the mail's occurrences are no more, what is left of the event stands in for them. */
function shownOf(state: EventState, about: readonly Entry[], owner: Owner): readonly Entry[] {
  const isWhole = about.every(({ recurrenceId }) => recurrenceId === null);
  return isWhole ? eventOf(state, owner).series.entries : about.map((one) => attendanceOf(state, owner).applyTo(one));
}

function reasonFor(status: ViewStatus, { reason }: Finding, state: EventState, subjects: readonly Subject[]) {
  if (status === 'outdated') return reason.code === 'outdated' ? reason : finding('outdated').reason;
  if (status !== 'cancelled') return reason.code === 'outdated' ? finding('repeat').reason : reason;
  const { replay, series } = planOf(state);
  const { handled, revisions } = state.parts;
  const wasRemoved = () =>
    series.entries.length === 0 &&
    revisions.some(({ action, entry }) => action === 'set' && handled.includes(contentIdOf(entry)));
  if (reason.code === 'removed' || (handled.length > 0 && wasRemoved())) return finding('removed').reason;
  const stated = subjects[0]?.stated;
  const range = replay.rangeOver(stated?.recurrenceId ? replay.dateKey(stated.recurrenceId) : Infinity);
  const causes = [replay.cancellation, stated && replay.revisionFor(stated), range];
  return endingOf(causes.find((revision) => revision?.action === 'cancel')?.entry).reason;
}

/** So that the owner does not approve blind. An event that the calendar never had has nothing to differ from. */
function changesIfApproved(
  verdict: Verdict,
  [first]: readonly Subject[],
  { before, message, context }: Received,
): Change[] {
  if (verdict.outcome !== 'held' || first === undefined) return [];
  if (verdict.reason.code === 'uninvited-reply' && message.from)
    return [{ kind: 'people', recurrenceId: first.stated.recurrenceId, added: [message.from.address], removed: [] }];
  const { state = before } = judge({ ...context, state: before, message, approved: true });
  const [old, next] = [planOf(before).series, planOf(state).series];
  const [was, now] = [old.entries[0], next.entries[0]];
  if (was && now) return compareSeries(old, next);
  if (was) return changesBetween(was, was.with({ status: 'CANCELLED' }));
  const ended = before.parts.revisions[0]?.entry;
  return ended && now ? changesBetween(ended.with({ status: 'CANCELLED' }), now) : [];
}

function changesFor(
  status: ViewStatus,
  subjects: readonly Subject[],
  { message, decision }: Received,
): readonly Change[] {
  const [first] = subjects;
  if (status === 'cancelled' || first === undefined) return [];
  if (status === 'outdated')
    return statesEvent(message) ? subjects.flatMap((one) => changesSince(decision.state, one)) : [];
  if (message.method !== 'COUNTER') return decision.changes;
  const { stated, planned } = first;
  const changes = planned && stated.start ? changesBetween(planned, stated) : [];
  return changes.filter(({ kind }) => kind === 'time');
}
