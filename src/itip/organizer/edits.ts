import { Series } from '../../calendar/index.js';
import { ImipError } from '../../errors.js';
import type { Entry } from '../../ical/index.js';
import type { Recurrence } from '../../recurrence/index.js';
import { durationBetween, type Time } from '../../time/index.js';
import { type Action, checkRole, type OccurrenceContext, occurrenceIn, type TimeInput } from '../action.js';
import type { EventFields } from '../fields.js';
import { SUCCESSOR } from '../guest-settings.js';
import { releaseHeld } from '../inbound/release.js';
import { EventState } from '../state/state.js';
import { revise } from './revise.js';
import { changed, changeFields } from './update.js';
import { currentVersion, masterOf } from './version.js';

/** What goes with a cancellation. */
export interface CancelContext extends OccurrenceContext {
  /** The later occurrences too. */
  readonly following?: boolean | undefined;
}

/** Where a series is split. */
export interface SplitContext extends OccurrenceContext {
  readonly occurrence: TimeInput;
  /** The UID of the new series. */
  readonly uid: string;
}

/** Changes some fields of the owner's event, or of one occurrence. When the series moves, its exceptions move along. */
export function update(state: EventState, fields: EventFields, context: OccurrenceContext): Action {
  return released(state, changeFields(state, fields, context), context);
}

/** Cancels the owner's event, one occurrence, or one and all that follow it. */
export function cancel(state: EventState, context: CancelContext): Action {
  const { owner, occurrence, following } = context;
  checkRole(state, 'organizer', owner);
  if (following && occurrence === undefined)
    throw new ImipError('invalid-argument', 'Name the occurrence from which on the series is cancelled.');
  const version = currentVersion(state, owner);
  const instance = occurrence === undefined ? null : occurrenceIn(state, occurrence);
  if (!instance?.recurrenceId) return released(state, revise(state, [], context), context);
  const remaining = following
    ? halves(version, instance.recurrenceId)[0]
    : [masterOf(version), ...version.overrides, instance.with({ status: 'CANCELLED' })];
  return released(state, revise(state, remaining, context), context);
}

/**
 * Changes one occurrence and all that follow it. The old series ends before it, and a new one takes over under another
 * UID, since not every calendar understands RANGE=THISANDFUTURE. From the first occurrence on, it is a plain update.
 */
export function split(state: EventState, fields: EventFields, context: SplitContext): Action[] {
  const { owner, occurrence, uid, zone } = context;
  checkRole(state, 'organizer', owner);
  const { recurrenceId } = occurrenceIn(state, occurrence);
  const [earlier, later] = recurrenceId ? halves(currentVersion(state, owner), recurrenceId) : [[], []];
  if (earlier.length === 0) return [update(state, fields, { ...context, occurrence: undefined })];
  const renamed = later.map((entry) =>
    entry
      .withComponent(entry.component.with('RELATED-TO', state.uid, { reltype: 'SIBLING' }))
      .with({ uid, sequence: 0 }),
  );
  const successor = revise(EventState.empty(uid), changed(new Series(renamed), fields, zone), context);
  // The later half keeps the successor that the series had, so a series that is split again stays one chain.
  const ended = earlier.map((entry) => entry.withComponent(entry.component.with(SUCCESSOR, uid)));
  return [released(state, revise(state, ended, context), context), successor];
}

/** The entries before an occurrence, and those from it on. */
function halves(version: Series, at: Time): [earlier: Entry[], later: Entry[]] {
  const master = masterOf(version);
  const { recurrence } = master;
  if (recurrence === null) return [[], [...version.entries]];
  const [head, tail] = recurrence.splitAt(at);
  const part = (kept: Recurrence, first: Entry) => [
    first.with({ recurrence: kept }),
    ...version.overrides.filter(({ recurrenceId }) => recurrenceId !== null && kept.includes(recurrenceId)),
  ];
  const end = master.start && master.end && tail.start.plus(durationBetween(master.start, master.end));
  return [head ? part(head, master) : [], part(tail, master.with({ start: tail.start, end }))];
}

function released(before: EventState, action: Action, context: OccurrenceContext): Action {
  return { ...action, state: releaseHeld(before, action.state, context) };
}
