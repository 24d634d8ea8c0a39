import { Series } from '../../calendar/index.js';
import type { Attendee, Entry } from '../../ical/index.js';
import type { Time } from '../../time/index.js';
import type { Owner } from '../owner.js';
import { OWNER } from '../state/merge.js';
import type { Identity, MailRecord } from '../state/parts.js';
import type { EventState } from '../state/state.js';
import { Attendance, isOrganizedBy } from './attendance.js';
import { type Plan, planOf } from './plan.js';

/** An event as it stands in the owner's calendar. */
export interface StoredEvent {
  readonly uid: string;
  /** The master and overrides, with everyone's answers. Empty when the event is cancelled or has not arrived. */
  readonly series: Series;
  /** The owner's part in it; `none` for a published event, and for someone else's that names the owner as organizer. */
  readonly role: 'organizer' | 'attendee' | 'none';
  readonly cancelled: boolean;
  /** All of it comes from the organizer's address, or from someone whom the organizer or the owner named. */
  readonly verified: boolean;
  /** The owner has yet to answer the series or an occurrence. */
  readonly needsAnswer: boolean;
  /** The mails that made it, oldest first. */
  readonly mails: readonly MailRecord[];
}

interface Derived {
  readonly owner: Owner;
  readonly attendance: Attendance;
  readonly event: Omit<StoredEvent, 'uid' | 'mails'>;
}

/** Derives the visible event from what was said. */
export function eventOf(state: EventState, owner: Owner): StoredEvent {
  const { series, role, cancelled, verified, needsAnswer } = derived(state, owner).event;
  return { uid: state.uid, series, role, cancelled, verified, needsAnswer, mails: state.parts.mails };
}

export function attendanceOf(state: EventState, owner: Owner): Attendance {
  return derived(state, owner).attendance;
}

/** The owner's PARTSTAT for an entry of an event that they attend, by what they did and not by their addresses. */
export function ownAnswerTo(entry: Entry, state: EventState, owner: Owner): Attendee['partstat'] | null {
  const { attendance, event } = derived(state, owner);
  return event.role === 'attendee' ? (attendance.answers.for(OWNER, entry)?.partstat ?? 'NEEDS-ACTION') : null;
}

/** Whether the owner has yet to answer this entry of an event that they attend. */
export function awaitsOwner(entry: Entry, owner: Owner): boolean {
  return entry.status !== 'CANCELLED' && (owner.attendeeIn(entry)?.partstat ?? 'NEEDS-ACTION') === 'NEEDS-ACTION';
}

/** Whether there is someone to answer: the entry's organizer, or without one the sender of a mail that lists the owner. */
export function invites(entry: Entry, state: EventState, owner: Owner): boolean {
  if (entry.organizer !== null) return !owner.is(entry.organizer.address) && entry.attendees.length > 0;
  const isOther = (sender: string) => sender !== '' && !owner.is(sender);
  return owner.attendeeIn(entry) !== undefined && (state.parts.authority?.senders.some(isOther) ?? false);
}

function derived(state: EventState, owner: Owner): Derived {
  const memo = state.memo('event') as { value?: Derived };
  if (memo.value?.owner === owner) return memo.value;
  const plan = planOf(state);
  const attendance = new Attendance(state.parts, plan, owner);
  const series = seriesOf(state, plan, attendance);
  const isInvitation = series.entries.some((entry) => invites(entry, state, owner));
  const role = isOrganizedBy(owner, state.parts) ? 'organizer' : isInvitation ? 'attendee' : 'none';
  const event: Derived['event'] = {
    series,
    role,
    cancelled: series.entries.length === 0 && state.parts.revisions.length > 0,
    verified: plan.verified,
    needsAnswer: role === 'attendee' && series.entries.some((entry) => awaitsOwner(entry, owner)),
  };
  memo.value = { owner, attendance, event };
  return memo.value;
}

function seriesOf(state: EventState, plan: Plan, attendance: Attendance): Series {
  const planned = plan.series.entries;
  const entries = planned.map((entry) => attendance.applyTo(entry));
  const apart = answeredApart(state, plan, attendance);
  const isAsPlanned = apart.length === 0 && entries.every((entry, index) => entry === planned[index]);
  return isAsPlanned ? plan.series : new Series([...entries, ...apart]);
}

/** An entry for each occurrence or range that has no override, but other answers than the series around it. */
function answeredApart({ parts }: EventState, plan: Plan, attendance: Attendance): Entry[] {
  const { replay } = plan;
  const named: (Partial<Identity> & { recurrenceId: Time | null })[] = [
    ...parts.answers,
    ...parts.resets,
    ...replay.gained.values(),
  ];
  const candidates = new Map<string, Entry | null>();
  // The series leaves out an override that is older than the range which starts with it.
  const hasOverride = (key: number, recurrenceId: Time) =>
    replay.dates.has(key) && !(replay.ranges.has(key) && plan.series.occurrence(recurrenceId)?.entry.thisAndFuture);
  for (const { recurrenceId, thisAndFuture = false } of named) {
    if (recurrenceId === null) continue;
    const key = replay.dateKey(recurrenceId);
    const identity = `${thisAndFuture} ${key}`;
    if (candidates.has(identity) || (thisAndFuture ? replay.ranges.has(key) : hasOverride(key, recurrenceId))) continue;
    candidates.set(identity, plan.entryAt(recurrenceId, thisAndFuture));
  }
  const { master } = plan.series;
  if (master === null || candidates.size === 0) return [];
  const entries = [...candidates.values()].flatMap((entry) => (entry ? attendance.applyTo(entry) : []));
  const hasRanges = replay.ranges.size > 0 || entries.some(({ thisAndFuture }) => thisAndFuture);
  const usual = attendance.applyTo(master);
  const order = ({ recurrenceId }: Entry) => (recurrenceId ? replay.dateKey(recurrenceId) : 0);
  return entries
    .filter((entry) => hasRanges || !hasSameAnswers(entry, usual))
    .sort((one, other) => order(one) - order(other));
}

function hasSameAnswers(one: Entry, other: Entry): boolean {
  const isSame = ({ address, partstat, comment }: Attendee, index: number) => {
    const twin = other.attendees[index];
    return address === twin?.address && partstat === twin.partstat && comment === twin.comment;
  };
  return (
    one.percentComplete === other.percentComplete &&
    one.attendees.length === other.attendees.length &&
    one.attendees.every(isSame)
  );
}
