// What a mail is about, held against the event as it now is.
import { type Change, compareSeries, Series } from '../../calendar/index.js';
import { type Entry, recursFromOccurrence } from '../../ical/index.js';
import { Notices } from '../../notices.js';
import { type Plan, planOf } from '../derive/plan.js';
import { withSoundEntries } from '../inbound/sound-entries.js';
import type { IncomingMessage } from '../message.js';
import type { EventState } from '../state/state.js';
import { knowsOf, occurrenceAtMidnight } from '../timing.js';

/** What a mail says about one UID, as a result or a view keeps it. */
export type Statement = Pick<IncomingMessage, 'method' | 'entries'>;

/** The series, an occurrence or a range that a mail names. */
export interface Subject {
  /** The mail's entry, with the RECURRENCE-ID by which the event knows it. */
  readonly stated: Entry;
  /** Null if it does not take place. */
  readonly planned: Entry | null;
}

/** These differ from one recipient's mail to another's, and as answers come in. */
const PERSONAL: readonly Change['kind'][] = ['answer', 'people', 'organizer', 'progress'];
/** Outgoing mail has the rule in the form that other calendars read best, and each attendee's own exclusions. */
const REWRITTEN: readonly Change['kind'][] = ['rule', 'occurrences'];

/** A mail that has the series is about the series, whichever overrides come with it. */
export function subjectsOf(state: EventState, statement: Statement): Subject[] {
  const plan = planOf(state);
  const named = statedIn(statement, plan);
  const master = named.find(({ recurrenceId }) => recurrenceId === null);
  return (master ? [master] : named).map((stated) => ({
    stated,
    planned: plan.entryAt(stated.recurrenceId, stated.thisAndFuture),
  }));
}

/** A mail's entries, with the RECURRENCE-IDs by which the event knows them. */
export function statedIn(statement: Statement, plan: Plan): Entry[] {
  const sound = withSoundEntries(statement, new Notices()).entries;
  return sound.map((entry) => withKnownIdentity(entry, statement.method, plan));
}

/** The readings of `receiveAdd` and of the replay. */
function withKnownIdentity(entry: Entry, method: string | null, { replay, series }: Plan): Entry {
  if (entry.recurrenceId === null) return method === 'ADD' ? entry.with({ recurrenceId: entry.start }) : entry;
  if (replay.revisionFor(entry)) return entry;
  if (replay.hasLoneSeries && recursFromOccurrence(entry)) return entry.with({ recurrenceId: null });
  const meant = series.master && occurrenceAtMidnight(entry.recurrenceId, series.master);
  return meant ? entry.with({ recurrenceId: meant }) : entry;
}

/** Whether it was called off. A date that went away as its series moved was not. */
export function isCalledOff(state: EventState, { stated, planned }: Subject): boolean {
  const { replay, series } = planOf(state);
  const { recurrenceId } = stated;
  if (planned !== null) return false;
  if (series.entries.length === 0) return state.parts.revisions.length > 0;
  if (recurrenceId === null) return stated.status === 'CANCELLED';
  const governing = replay.revisionFor(stated) ?? replay.rangeOver(replay.dateKey(recurrenceId));
  return governing?.action === 'cancel' || (replay.master !== null && knowsOf(replay.master.entry, recurrenceId));
}

/** Whether the event still is, or already is, as an organizer's mail has it. */
export function isInForce(state: EventState, subject: Subject): boolean {
  const [{ stated, planned }, latest] = [subject, latestOf(state, subject)];
  if (planned === null || latest === null) return false;
  const isSameVersion = state.parts.authority?.local
    ? stated.sequence >= planOf(state).rescheduledAt(planned)
    : stated.sequence === latest.sequence;
  return isSameVersion && stated.conference === latest.conference && changesSince(state, subject).length === 0;
}

/** What has changed since an organizer's mail. */
export function changesSince(state: EventState, subject: Subject): Change[] {
  const { stated } = subject;
  const latest = latestOf(state, subject);
  if (latest === null) return [];
  const ignored = state.parts.authority?.local ? [...PERSONAL, ...REWRITTEN] : PERSONAL;
  const { recurrenceId } = stated;
  return changesBetween(stated, latest)
    .filter(({ kind }) => !ignored.includes(kind))
    .map((change) => ({ ...change, recurrenceId }));
}

/** Of two entries for the same series, occurrence or range. */
export function changesBetween(before: Entry, after: Entry): Change[] {
  const alone = (entry: Entry) => {
    if (entry.recurrenceId === null) return new Series([entry]);
    // Some senders repeat the rule in each override.
    return new Series([entry.with({ recurrenceId: null, ...(!entry.thisAndFuture && { recurrence: null }) })]);
  };
  return compareSeries(alone(before), alone(after));
}

/** As it was last stated. A planned master also has the dates that other mails have cancelled or added. */
function latestOf(state: EventState, { stated, planned }: Subject): Entry | null {
  const revision = planOf(state).replay.revisionFor(stated);
  return planned && revision?.action === 'set' ? revision.entry : planned;
}
