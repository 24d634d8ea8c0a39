import { ImipError } from '../errors.js';
import { type Entry, type PersonInput, type Property, parameterOf } from '../ical/index.js';
import { SECOND, type Time, utc, type Zone, ZonedTime } from '../time/index.js';
import { withoutAlarms } from './content.js';
import { READER_PARAMETERS, UNSENT_PROPERTIES } from './guest-settings.js';
import { isKnownKeyword } from './keywords.js';
import type { OutgoingMessage } from './message.js';
import type { EventState } from './state/state.js';

// Each `for…` gives an entry as the method's table in RFC 5546 §3.2 and §3.4 allows it.

const IDENTITY = ['UID', 'RECURRENCE-ID', 'ORGANIZER'];
/** Gmail ignores a reply that says no more than it must. */
const ECHOED = [...IDENTITY, 'DTSTART', 'DTEND', 'DUE', 'DURATION', 'SUMMARY', 'LOCATION'];
/** The first three are between a client and its own server, and no scheduling message may have them (RFC 6638 §7). */
const UNSENT_PARAMETERS = [
  'schedule-agent',
  'schedule-status',
  'schedule-force-send',
  ...Object.values(READER_PARAMETERS),
];
const EVENT_STATUSES = ['TENTATIVE', 'CONFIRMED', 'CANCELLED'];
const TASK_STATUSES = ['NEEDS-ACTION', 'IN-PROCESS', 'COMPLETED', 'CANCELLED'];
const MOST_LISTED_DATES = 1000;

type Parts = Pick<OutgoingMessage, 'from' | 'to'> & {
  [Name in keyof OutgoingMessage]?: OutgoingMessage[Name] | undefined;
};

export function outgoing(method: string, entries: readonly Entry[], parts: Parts): OutgoingMessage {
  const { from, to, about, changes = [], update = false, inReplyTo = null, references = [], automatic = false } = parts;
  const comment = parts.comment?.trim() || null;
  const hasOneZone = method === 'REPLY' || (entries[0]?.type === 'VTODO' && method !== 'REQUEST');
  const commented = (hasOneZone ? inOneZone(entries) : entries)
    .map(withoutUnsent)
    .map((entry, index) => (index === 0 && comment !== null ? entry.with({ comment }) : entry));
  return { method, entries: commented, about, from, to, changes, update, comment, inReplyTo, references, automatic };
}

/** The entry without what is the owner's own business, and without a role or a type that RFC 5545 does not have. */
export function withoutUnsent(entry: Entry): Entry {
  const { component } = entry;
  const isUnsent = (line: Property, name: string) =>
    UNSENT_PARAMETERS.includes(name) || (line.name === 'ATTENDEE' && !isKnownKeyword(name, parameterOf(line, name)));
  const hasAny = (line: Property) => Object.keys(line.parameters).some((name) => isUnsent(line, name));
  if (!component.properties.some(hasAny) && !UNSENT_PROPERTIES.some((name) => component.get(name))) return entry;
  const cleared = (line: Property) => {
    const kept = Object.entries(line.parameters).filter(([name]) => !isUnsent(line, name));
    return { ...line, parameters: Object.fromEntries(kept) };
  };
  return entry.withComponent(component.withProperties(component.properties.map(cleared)).without(...UNSENT_PROPERTIES));
}

/** Threads a message under the invitations that came in, or under the first that went out. */
export function threadOf(
  { parts: { mails } }: EventState,
  direction: 'in' | 'out',
): Pick<OutgoingMessage, 'inReplyTo' | 'references'> {
  const invitations = mails.filter(
    (mail) => mail.direction === direction && mail.method === 'REQUEST' && mail.outcome !== 'unchanged',
  );
  const references = invitations
    .flatMap(({ messageId }) => messageId ?? [])
    .slice(0, direction === 'out' ? 1 : undefined);
  return { inReplyTo: references.at(-1) ?? null, references };
}

export function forRequest(entry: Entry, stamp: number): Entry {
  // One attendee's comment is not for the others.
  const attendees = entry.attendees.map((attendee) => ({ ...attendee, comment: null }));
  const status = statusesOf(entry).includes(entry.status ?? '') ? undefined : null;
  const fields = { stamp, sequence: entry.sequence, summary: entry.summary ?? '', attendees, status };
  const whole = withOneRule(withoutAlarms(entry)).with(fields);
  const component = whole.component.without('REQUEST-STATUS');
  return whole.withComponent(
    entry.type === 'VTODO' && !component.get('PRIORITY') ? component.with('PRIORITY', '0') : component,
  );
}

export function statusesOf({ type }: Entry): readonly string[] {
  return type === 'VTODO' ? TASK_STATUSES : EVENT_STATUSES;
}

/** The tables allow one RRULE. An endless one stays, and the dates of the others are listed. */
function withOneRule(entry: Entry): Entry {
  const { recurrence } = entry;
  if (recurrence === null || recurrence.rules.length < 2) return entry;
  const kept = recurrence.rules.find(({ count, until }) => count === null && until === null) ?? recurrence.rules[0];
  const one = recurrence.with({ rules: kept ? [kept] : [] });
  const dates = [...one.dates];
  let count = 0;
  for (const time of recurrence.with({ rules: recurrence.rules.filter((rule) => rule !== kept), dates: [] })) {
    if (++count > MOST_LISTED_DATES) {
      throw new ImipError('unsupported', 'This series has several long rules, and a mail can carry only one of them.');
    }
    if (!one.includes(time)) dates.push(time);
  }
  return entry.with({ recurrence: one.with({ dates }) });
}

/** RFC 5546 §3.4.2 wants a start in a task, which must be of the same kind as DUE and no later. */
export function withTaskStart(entry: Entry, now: number, earlier?: Time | null): Entry {
  if (entry.type !== 'VTODO' || entry.start !== null) return entry;
  const zone = entry.end?.kind === 'zoned' ? entry.end.zone : utc;
  const usual = earlier ?? ZonedTime.fromInstant(Math.floor(now / SECOND) * SECOND, zone);
  const start = entry.end?.withLocal(usual.localMilliseconds) ?? usual;
  const startsWhenDue =
    entry.end !== null && (entry.recurrence !== null || entry.end.localMilliseconds < start.localMilliseconds);
  return entry.with({ start: entry.recurrenceId ?? (startsWhenDue ? entry.end : start) });
}

export function forReply(entry: Entry, attendee: PersonInput, stamp: number): Entry {
  // A zone that is unknown here can have no VTIMEZONE, so its times are echoed only to name an occurrence.
  const echoed = unknownZoneIn(entry) === null ? ECHOED : [...IDENTITY, 'SUMMARY', 'LOCATION'];
  const reply = reduced(entry, echoed).with({ stamp, sequence: entry.sequence, attendees: [attendee] });
  if (entry.type !== 'VTODO') return reply;
  // RFC 2446 demanded this of a task, and Cyrus still does.
  const success = { name: 'REQUEST-STATUS', parameters: {}, value: '2.0;Success' };
  return reply.withComponent(reply.component.replacing(success.name, [success]));
}

/** Without STATUS:CANCELLED it uninvites the attendees that it lists. */
export function forCancel(
  entry: Entry,
  to: readonly string[],
  version: { sequence: number; stamp: number },
  isOver: boolean,
): Entry {
  const attendees = to.map((address) => ({ address }));
  const cancel = reduced(entry, ECHOED).with({ ...version, attendees, status: isOver ? 'CANCELLED' : null });
  // The table of §3.4.5 lists no SUMMARY.
  return entry.type === 'VTODO' ? cancel.withComponent(cancel.component.without('SUMMARY')) : cancel;
}

/** Outlook shows the proposal beside the times in these two properties (MS-OXCICAL). */
export function forCounter(proposal: Entry, current: Entry, attendee: PersonInput, stamp: number): Entry {
  // Rewritten, the added and excluded dates are in the zone of the start.
  const recurrence = proposal.recurrence ?? undefined;
  const counter = forRequest(proposal.with({ attendees: [attendee], comment: null, recurrence }), stamp);
  let { component } = counter;
  for (const [name, time] of [
    ['START', current.start],
    ['END', current.end],
  ] as const) {
    if (time?.kind === 'zoned') component = component.with(`X-MS-OLK-ORIGINAL${name}`, time.inZone(utc).toICalendar());
  }
  return counter.withComponent(component);
}

export function forDeclineCounter(entry: Entry, proposer: string, stamp: number): Entry {
  return withoutZones(reduced(entry, IDENTITY)).with({
    stamp,
    sequence: entry.sequence,
    attendees: [{ address: proposer }],
  });
}

export function forRefresh(entry: Entry, attendee: string, stamp: number): Entry {
  const names = entry.type === 'VTODO' ? ['UID', 'RECURRENCE-ID'] : IDENTITY;
  return withoutZones(reduced(entry, names)).with({ stamp, attendees: [{ address: attendee }] });
}

/** A REPLY, and a task's CANCEL or COUNTER, may have one VTIMEZONE. Times in another than the first go in UTC. */
function inOneZone(entries: readonly Entry[]): Entry[] {
  const times = entries.flatMap(({ recurrenceId, start, end }) => [recurrenceId, start, end]);
  const first = times.find((time) => time?.kind === 'zoned' && time.zone !== utc);
  return entries.map((entry) => withoutZones(entry, first?.kind === 'zoned' ? first.zone : utc));
}

function withoutZones(entry: Entry, kept: Zone = utc): Entry {
  const inUtc = (time: Time | null) =>
    time?.kind === 'zoned' && time.zone.id !== kept.id ? time.inZone(utc) : undefined;
  const end = entry.duration ? undefined : inUtc(entry.end);
  return entry.with({ recurrenceId: inUtc(entry.recurrenceId), start: inUtc(entry.start), end });
}

/** A TZID in the entry's times that neither a VTIMEZONE nor its name explains. */
export function unknownZoneIn(entry: Entry): string | null {
  const floating = ['DTSTART', 'DTEND', 'DUE'].filter((name) => entry.time(name)?.kind === 'floating');
  return floating.flatMap((name) => entry.component.get(name)?.parameters.tzid ?? [])[0] ?? null;
}

function reduced(entry: Entry, names: readonly string[]): Entry {
  return entry.withComponent(entry.component.only(...names));
}
