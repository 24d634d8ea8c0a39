import { type Change, compareSeries } from '../calendar/index.js';
import { ImipError } from '../errors.js';
import { type Entry, quote } from '../ical/index.js';
import type { Notice } from '../notices.js';
import { parseTime, type Time, utc, type Zone, ZonedTime } from '../time/index.js';
import { eventOf } from './derive/event.js';
import { planOf } from './derive/plan.js';
import type { Context, OutgoingMessage } from './message.js';
import type { Owner } from './owner.js';
import type { EventState } from './state/state.js';

/** A time as `imip/time` has it, as a `Date`, or as text such as `2027-02-02T10:00`. */
export type TimeInput = Time | Date | string;

/** What goes with anything that the owner does. */
export interface ActionContext extends Context {
  /** A note to the recipients. */
  readonly comment?: string | null | undefined;
  /** The zone of a new event's times, where they name none, and of floating ones. UTC by default. */
  readonly zone?: Zone;
}

/** What goes with something that the owner may do to one occurrence. */
export interface OccurrenceContext extends ActionContext {
  /** The occurrence's original start. A date is enough where the series has one occurrence that day. */
  readonly occurrence?: TimeInput | undefined;
}

/** What came of something that the owner did. */
export interface Action {
  /** To be stored. */
  readonly state: EventState;
  readonly changes: readonly Change[];
  /** To be sent once the state is stored. */
  readonly outgoing: readonly OutgoingMessage[];
  /** Where an attendee's calendar may show something else than the organizer means. */
  readonly notices?: readonly Notice[];
}

export function actionOf(
  before: EventState,
  state: EventState,
  outgoing: readonly OutgoingMessage[],
  owner: Owner,
): Action {
  const [old, next] = [eventOf(before, owner).series, eventOf(state, owner).series];
  const changes = old.entries.length > 0 && next.entries.length > 0 ? compareSeries(old, next) : [];
  return { state, changes, outgoing };
}

/** Throws unless the event is on the calendar and the owner has that part in it. */
export function checkRole(state: EventState, role: 'organizer' | 'attendee', owner: Owner): void {
  const event = eventOf(state, owner);
  const name = quote(state.uid);
  if (event.cancelled) throw new ImipError('not-allowed', `The event ${name} is cancelled.`);
  if (event.series.entries.length === 0)
    throw new ImipError('not-found', `There is no event ${name} in this calendar.`);
  if (event.role === role) return;
  const refusals = {
    organizer: `You organize ${name}, so there is nobody to answer. Update or cancel it instead.`,
    attendee: `Only its organizer can change ${name}. You can propose another time, or decline.`,
    none: `The event ${name} was published, or sent in your name by someone else. Only its sender can change it.`,
  };
  throw new ImipError('not-allowed', refusals[event.role]);
}

/** The occurrence as an entry of its own. For an event that does not recur, that is the event. */
export function occurrenceIn(state: EventState, occurrence: TimeInput): Entry {
  const plan = planOf(state);
  const time = toTime(occurrence);
  const { master, overrides } = plan.series;
  const isWrittenSo = ({ recurrenceId }: Entry) => recurrenceId?.toString().startsWith(time.toString());
  const entry = plan.entryAt(time) ?? (master ? undefined : overrides.find(isWrittenSo));
  if (entry) return master && plan.isOneOff ? master : entry;
  const hint = master?.recurrence?.hasException(time)
    ? 'It is cancelled.'
    : 'Name an occurrence by its original start, even if it has moved.';
  throw new ImipError('not-found', `The event ${quote(state.uid)} has no occurrence at ${time}. ${hint}`);
}

export function toTime(input: TimeInput): Time {
  if (typeof input === 'string') return parseTime(input);
  if (input instanceof Date && !Number.isNaN(input.getTime())) return ZonedTime.fromInstant(input.getTime(), utc);
  if (!(input instanceof Date) && typeof input?.localMilliseconds === 'number') return input;
  throw new ImipError(
    'invalid-argument',
    `${String(input)} is no time. Give a Date, or text such as 2027-02-02T10:00.`,
  );
}
