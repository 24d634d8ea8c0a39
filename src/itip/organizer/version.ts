import { Series } from '../../calendar/index.js';
import { ImipError } from '../../errors.js';
import { type Entry, quote } from '../../ical/index.js';
import { withWholeFiles } from '../attachments.js';
import { UNANSWERED } from '../derive/attendance.js';
import { attendanceOf, eventOf } from '../derive/event.js';
import { Plan, planOf } from '../derive/plan.js';
import { statusesOf, unknownZoneIn } from '../outgoing.js';
import { addressKey, checkAddress, type Owner } from '../owner.js';
import { revisionOf } from '../state/merge.js';
import type { EventState } from '../state/state.js';
import { isSameTime } from '../timing.js';

// A version is the event as its organizer writes it: a master and overrides, with nobody's answer in them.

/** The version that the attendees have, with the delegates that they brought in. */
export function currentVersion(state: EventState, owner: Owner): Series {
  const plan = planOf(state);
  const attendance = attendanceOf(state, owner);
  const withDelegates = (entry: Entry) => {
    const delegates = attendance.applyTo(entry).attendees.slice(entry.attendees.length);
    const attendees = [...entry.attendees, ...delegates.map((delegate) => ({ ...delegate, ...UNANSWERED }))];
    return delegates.length === 0 ? entry : entry.with({ attendees });
  };
  const planned = withWholeFiles(plan.series).map(withDelegates);
  const usual = new Set(planned[0]?.attendees.map(addressKey));
  const isPlanned = ({ recurrenceId, thisAndFuture }: Entry) =>
    recurrenceId !== null && (thisAndFuture || plan.replay.dates.has(plan.replay.dateKey(recurrenceId)));
  const delegated = eventOf(state, owner)
    .series.overrides.filter(
      (entry) => !isPlanned(entry) && entry.attendees.some((attendee) => !usual.has(addressKey(attendee))),
    )
    .flatMap(({ recurrenceId }) => plan.entryAt(recurrenceId) ?? []);
  if (delegated.length === 0) return new Series(planned);
  // Such an occurrence also has the series' delegates.
  const series = new Series(planned);
  const apart = delegated.flatMap(({ recurrenceId }) => (recurrenceId && series.instance(recurrenceId)) ?? []);
  return new Series([...planned, ...apart.map(withDelegates)]);
}

/** Refuses what RFC 5546's tables do not allow in a REQUEST. */
export function checkSendable(entry: Entry): void {
  const { type, status, recurrence, attendees } = entry;
  const zone = unknownZoneIn(entry);
  if (zone !== null) {
    throw new ImipError('invalid-data', `The zone ${quote(zone)} is unknown. Add its VTIMEZONE, or use an IANA name.`);
  }
  const statuses = statusesOf(entry);
  if (status !== null && !statuses.includes(status)) {
    throw new ImipError(
      'invalid-argument',
      `The status of a ${type} is one of ${statuses.join(', ')}, not ${quote(status)}.`,
    );
  }
  if (recurrence !== null && (recurrence.rules.length > 1 || recurrence.exceptionRules.length > 0)) {
    throw new ImipError(
      'unsupported',
      'An invitation can have one RRULE and no EXRULE. Send each rule as an event of its own.',
    );
  }
  // A room or a group may have a URI of another kind, and then simply gets no mail.
  for (const { address } of attendees) if (!/^[a-z][a-z\d+.-]*:|^\//i.test(address)) checkAddress(address);
}

export function masterOf(version: Series): Entry {
  if (version.master) return version.master;
  throw new ImipError('not-allowed', 'This event has only single occurrences. Hand in the whole series, or cancel it.');
}

export function withOverrides(version: Series, overrides: readonly Entry[]): Entry[] {
  const isReplaced = ({ recurrenceId, thisAndFuture }: Entry) =>
    overrides.some((override) => {
      const time =
        override.recurrenceId && (version.master?.recurrence?.align(override.recurrenceId) ?? override.recurrenceId);
      return override.thisAndFuture === thisAndFuture && isSameTime(time, recurrenceId);
    });
  return [...version.entries.filter((entry) => !isReplaced(entry)), ...overrides];
}

/** Cancelled occurrences become EXDATEs, and every override gets a date in the master. */
export function folded(entries: readonly Entry[]): Series {
  // All in one version, so that none of them overtakes another.
  const sender = { stamp: 0, sentAt: 0, from: '', authenticated: false };
  const revisions = entries.map((entry) =>
    revisionOf(entry.with({ sequence: 0 }), { ...sender, action: entry.status === 'CANCELLED' ? 'cancel' : 'set' }),
  );
  return new Plan(revisions, null).series;
}

/** Answers are kept apart from the version. Everyone is asked for one, unless the entry says otherwise. */
export function withoutAnswers(entry: Entry, owner: Owner): Entry {
  const lines = entry.component.getAll('ATTENDEE');
  const attendees = entry.attendees.map((attendee, index) => {
    if (owner.is(attendee.address)) return attendee;
    const rsvp = lines[index]?.parameters.rsvp === undefined ? attendee.role !== 'NON-PARTICIPANT' : attendee.rsvp;
    return { ...attendee, ...UNANSWERED, scheduleStatus: null, rsvp };
  });
  // NEEDS-ACTION is the default, but is spelled out so that a version with it equals one without.
  const { component } = entry.with({ attendees });
  const spelled = component
    .getAll('ATTENDEE')
    .map((line) => ({ ...line, parameters: { partstat: 'NEEDS-ACTION', ...line.parameters } }));
  return entry.withComponent(component.replacing('ATTENDEE', spelled));
}
