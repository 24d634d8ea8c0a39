import { Series } from '../../calendar/index.js';
import { ImipError } from '../../errors.js';
import { type Entry, quote, withDistinctAttendees } from '../../ical/index.js';
import type { Action, ActionContext } from '../action.js';
import { isOrganizedBy } from '../derive/attendance.js';
import { releaseHeld } from '../inbound/release.js';
import { faultIn } from '../inbound/validation.js';
import { withTaskStart } from '../outgoing.js';
import { addressKey, type Owner } from '../owner.js';
import { shiftBetween } from '../shift.js';
import type { EventState } from '../state/state.js';
import { anchorOf, isSameTime, knowsOf } from '../timing.js';
import { withoutFloatingTimes } from './floating-times.js';
import { revise, withoutStrangers } from './revise.js';
import { recurrenceOf, shiftOverrides } from './shift-overrides.js';
import { currentVersion, withOverrides } from './version.js';

/**
 * Takes a new event, or the new version of a known one, and works out who gets which REQUEST or CANCEL. It raises
 * SEQUENCE where it must. Overrides that are handed in without their master are merged into the series.
 */
export function invite(stored: EventState, entries: readonly Entry[], context: ActionContext): Action {
  const { owner } = context;
  const state = withoutStrangers(stored, owner);
  const current = currentVersion(state, owner);
  const whole = entries.map((entry) => completed(entry, state.uid, current, context));
  const handed = new Series(withoutFloatingTimes(whole, current, context));
  check(handed, state, owner);

  const master = handed.master ?? current.master;
  if (master === null)
    throw new ImipError(
      'invalid-data',
      'These are single occurrences of a series that is not known. Hand in its master too.',
    );
  const statesExceptions = handed.overrides.length > 0 || Boolean(master.recurrence?.exceptions.length);
  const version = handed.master
    ? succeeding(current, handed, master, statesExceptions, state)
    : withOverrides(current, handed.overrides);
  const action = revise(
    state,
    version.map((entry) => withDelegates(entry, current)),
    context,
  );
  const next = action.state.with({ statedExceptions: handed.master ? statesExceptions : state.parts.statedExceptions });
  return { ...action, state: releaseHeld(state, next, context) };
}

function completed(entry: Entry, uid: string, current: Series, { owner, now }: ActionContext): Entry {
  const organizer = entry.organizer ?? current.entries[0]?.organizer ?? { address: owner.address, name: owner.name };
  const whole = withDistinctAttendees(entry).with({ uid: entry.uid ?? uid, organizer });
  return withTaskStart(whole, now.getTime(), current.master?.start);
}

function check({ uid, entries }: Series, state: EventState, owner: Owner): void {
  const fault = faultIn({ method: 'REQUEST', entries });
  if (fault) throw new ImipError('invalid-data', fault.reason.message);
  if (uid !== state.uid)
    throw new ImipError(
      'invalid-argument',
      `The event ${quote(uid ?? '')} does not belong to the state of ${quote(state.uid)}.`,
    );
  const [type, storedType] = [entries[0]?.type, state.parts.revisions[0]?.entry.type];
  if (type === 'VFREEBUSY' || (storedType ?? type) !== type)
    throw new ImipError(
      'invalid-data',
      `A ${type} cannot be sent as ${storedType ? `this ${storedType}` : 'an invitation'}.`,
    );
  const isOthers = state.parts.authority !== null && !isOrganizedBy(owner, state.parts);
  const organizer = isOthers ? state.parts.authority?.organizer : entries[0]?.organizer?.address;
  if (isOthers ? owner.is(organizer) : owner.sendsFor(entries[0]?.organizer)) return;
  throw new ImipError(
    'not-allowed',
    `The event ${quote(state.uid)} is organized by ${quote(organizer ?? 'someone else')}, which is not one of your addresses.` +
      (isOthers ? '' : ' To send for them, name yourself in SENT-BY.'),
  );
}

/** The handed-in version, with what it takes over from the current one. */
function succeeding(
  current: Series,
  handed: Series,
  master: Entry,
  statesExceptions: boolean,
  state: EventState,
): Entry[] {
  const old = current.master;
  const [from, to] = [old && recurrenceOf(old), master.recurrence];
  if (old === null || from === null || to === null) return [...handed.entries];
  const shift = shiftBetween(from, to);
  const hasMoved = !isSameTime(anchorOf(old), anchorOf(master));
  if (!statesExceptions) {
    // Leaving out what was last handed in takes it back. What was changed here, or has to move along, stays.
    if (state.parts.statedExceptions && !hasMoved) return [master];
    const next = master.with({
      recurrence: to.with({ exceptions: from.exceptions.flatMap((time) => shift(time) ?? []) }),
    });
    return [next, ...shiftOverrides(current.overrides, old, next)];
  }
  // Exceptions that still name the old times move with the series.
  const bare = master.with({ recurrence: to.with({ exceptions: [] }) });
  const isBehind = (time: Entry['recurrenceId']) =>
    hasMoved && time !== null && !knowsOf(bare, time) && knowsOf(old, time);
  const exceptions = to.exceptions.flatMap((time) => (isBehind(time) ? (shift(time) ?? []) : time));
  const next = to.exceptions.some(isBehind) ? master.with({ recurrence: to.with({ exceptions }) }) : master;
  const behind = handed.overrides.filter(({ recurrenceId }) => isBehind(recurrenceId));
  const oldTimes = next.with({ start: old.start, end: old.end, recurrence: from });
  return [
    next,
    ...handed.overrides.filter((entry) => !behind.includes(entry)),
    ...shiftOverrides(behind, oldTimes, next),
  ];
}

/** A version that was written elsewhere does not know of delegates. They stay while whoever sent them is invited. */
function withDelegates(entry: Entry, current: Series): Entry {
  const old = entry.recurrenceId ? current.instance(entry.recurrenceId) : current.master;
  const listed = new Set(entry.attendees.map(addressKey));
  const delegates = old?.attendees.filter((attendee) => {
    const stays =
      !listed.has(addressKey(attendee)) &&
      attendee.delegatedFrom.some((address) => listed.has(addressKey({ address })));
    if (stays) listed.add(addressKey(attendee));
    return stays;
  });
  return delegates?.length ? entry.with({ attendees: [...entry.attendees, ...delegates] }) : entry;
}
