import { demand, ImipError } from '../errors.js';
import { type Entry, type EntryFields, type PersonInput, withParameters } from '../ical/index.js';
import { Recurrence, Rule } from '../recurrence/index.js';
import {
  type Duration,
  durationBetween,
  type Time,
  toDuration,
  toZone,
  utc,
  type Zone,
  ZonedTime,
} from '../time/index.js';
import { refuseUnknownFields } from '../unknown-fields.js';
import { type TimeInput, toTime } from './action.js';
import { type AttachmentInput, withAttachments } from './attachments.js';
import { HIDES_ATTENDEES, READER_PARAMETERS } from './guest-settings.js';
import { withReminders } from './reminders.js';
import { shiftRecurrence } from './shift.js';
import { anchorOf } from './timing.js';

/** An event as a plain object. `null` removes a field; one that is left out stays as it is. */
export interface EventFields
  extends Pick<EntryFields, 'summary' | 'description' | 'location' | 'url' | 'conference' | 'status' | 'transparent'> {
  /** A date alone makes it an all-day event. */
  readonly start?: TimeInput | undefined;
  /** For a task, when it is due. With neither this nor `duration`, a new start keeps the length. */
  readonly end?: TimeInput | undefined;
  /** Such as `PT45M`. */
  readonly duration?: string | Duration | undefined;
  /** The zone of the start and end. By default the event keeps its own. */
  readonly zone?: Zone | string | undefined;
  /** Such as `FREQ=WEEKLY;BYDAY=TU`. */
  readonly rule?: string | Rule | null | undefined;
  /** Everyone invited, each as `ben@example.net`, `Ben <ben@example.net>` or an object. */
  readonly attendees?: readonly AttendeeInput[] | undefined;
  /** Each attendee gets a mail of their own, which names no other. */
  readonly hideAttendees?: boolean | undefined;
  /** How long before the start the attendees' calendars ring, such as `['P1D', 'PT15M']`. */
  readonly reminders?: readonly (string | Duration)[] | null | undefined;
  /** Links, and files of up to 1 MB together, which go out as parts of each invitation. */
  readonly attachments?: readonly AttachmentInput[] | null | undefined;
}

/** An attendee, with the language tag and the zone of their mail if those are not the mailbox's. `null` takes one back. */
export type AttendeeInput =
  | string
  | (Exclude<PersonInput, string> & {
      readonly language?: string | null | undefined;
      readonly zone?: Zone | string | null | undefined;
    });

const OTHER_FIELDS = ['summary', 'description', 'location', 'url', 'conference', 'status', 'transparent', 'attendees'];
const TIME_FIELDS = ['start', 'end', 'duration', 'zone', 'rule'];
const GUEST_FIELDS = ['hideAttendees', 'reminders', 'attachments'];

/** The entry with those fields. When a master's start moves, its rule and its added and excluded dates move along. */
export function withFields(entry: Entry, fields: EventFields, defaultZone: Zone = utc): Entry {
  refuseUnknownFields(fields, [...TIME_FIELDS, ...OTHER_FIELDS, ...GUEST_FIELDS], 'an event');
  const { start: _start, end: _end, duration: _duration, zone: _zone, rule, ...others } = fields;
  const next = withGuestFields(entry.with({ ...others, ...timesOf(entry, fields, defaultZone) }), fields);
  checkTimes(next);
  const anchor = anchorOf(next);
  if (rule && (anchor === null || entry.recurrenceId !== null)) {
    throw new ImipError('invalid-argument', 'A rule needs a start, and belongs to the series, not to one occurrence.');
  }
  if (rule === null) return next.with({ recurrence: null });
  const rules = rule === undefined ? undefined : [typeof rule === 'string' ? Rule.parse(rule) : rule];
  if (
    anchor === null ||
    (rules === undefined &&
      (entry.recurrence === null || (fields.start === undefined && fields.zone === undefined && next.start !== null)))
  )
    return next;
  return next.with({
    recurrence: shiftRecurrence(entry.recurrence ?? new Recurrence({ start: anchor }), anchor, rules),
  });
}

function withGuestFields(entry: Entry, { attendees, hideAttendees, reminders, attachments }: EventFields): Entry {
  let next = attendees ? withReaders(entry, attendees) : entry;
  if (reminders !== undefined) next = withReminders(next, reminders ?? []);
  if (attachments !== undefined) next = withAttachments(next, attachments ?? []);
  if (hideAttendees === undefined) return next;
  demand(typeof hideAttendees === 'boolean', 'hideAttendees is true or false.');
  demand(entry.recurrenceId === null, 'hideAttendees belongs to the series, not to one occurrence.');
  return next.withComponent(next.component.with(HIDES_ATTENDEES, hideAttendees ? 'TRUE' : 'FALSE'));
}

function withReaders(entry: Entry, attendees: readonly AttendeeInput[]): Entry {
  const lines = entry.component.getAll('ATTENDEE').map((line, index) => {
    const { language, zone } = typeof attendees[index] === 'object' ? attendees[index] : {};
    return withParameters(line, {
      ...(language !== undefined && { [READER_PARAMETERS.language]: language ?? '' }),
      ...(zone !== undefined && { [READER_PARAMETERS.zone]: zone === null ? '' : toZone(toZone(zone).id).id }),
    });
  });
  return entry.withComponent(entry.component.replacing('ATTENDEE', lines));
}

function timesOf(entry: Entry, fields: EventFields, defaultZone: Zone): EntryFields {
  const anchor = anchorOf(entry);
  const chosenZone = fields.zone === undefined ? undefined : toZone(fields.zone);
  const zone =
    chosenZone ?? (anchor?.kind === 'zoned' ? anchor.zone : anchor?.kind === 'floating' ? null : defaultZone);
  // A zone alone keeps the time of day.
  const kept =
    chosenZone && entry.start && entry.start.kind !== 'date'
      ? ZonedTime.fromLocal(entry.start.localMilliseconds, chosenZone)
      : undefined;
  const start = fields.start === undefined ? kept : placed(fields.start, zone);
  if (fields.end !== undefined && fields.duration !== undefined)
    throw new ImipError('invalid-argument', 'Give an end or a duration, not both.');
  if (fields.end !== undefined) return { start, end: placed(fields.end, start?.kind === 'zoned' ? start.zone : zone) };
  if (fields.duration !== undefined) return { start, end: (start ?? entry.start)?.plus(toDuration(fields.duration)) };
  if (start === undefined || entry.start === null || entry.end === null) return { start };
  const keepsKind = (start.kind === 'date') === (entry.start.kind === 'date');
  const usual = start.kind === 'date' ? { days: 1 } : { seconds: 3600 };
  return { start, end: start.plus(keepsKind ? durationBetween(entry.start, entry.end) : usual) };
}

/** A time with only an offset is put on the zone's clocks, so that a series follows them. */
function placed(input: TimeInput, zone: Zone | null): Time {
  const time = toTime(input);
  if (time.kind === 'date' || zone === null) return time;
  if (time.kind === 'floating') return ZonedTime.fromLocal(time.localMilliseconds, zone);
  const isBareOffset = typeof input === 'string' || time.zone === utc;
  return isBareOffset ? time.inZone(zone) : time;
}

function checkTimes({ start, end }: Entry): void {
  if (start === null || end === null) return;
  if ((start.kind === 'date') !== (end.kind === 'date')) {
    throw new ImipError(
      'invalid-argument',
      `The start (${start}) and the end (${end}) must both be dates, or both have a time of day.`,
    );
  }
  if (end.instantIn(utc) < start.instantIn(utc))
    throw new ImipError('invalid-argument', `The end (${end}) is before the start (${start}).`);
}
