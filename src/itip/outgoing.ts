import type { Entry, PersonInput } from '../ical/index.js';
import { type Time, utc, type Zone } from '../time/index.js';
import { withoutAlarms } from './content.js';
import type { OutgoingMessage } from './message.js';
import type { EventState } from './state/state.js';

// Each `for…` gives an entry as the method's table in RFC 5546 §3.2 and §3.4 allows it.

const IDENTITY = ['UID', 'RECURRENCE-ID', 'ORGANIZER'];
/** Gmail ignores a reply that says no more than it must. */
const ECHOED = [...IDENTITY, 'DTSTART', 'DTEND', 'DUE', 'DURATION', 'SUMMARY', 'LOCATION'];

type Parts = Pick<OutgoingMessage, 'from' | 'to'> & {
  [Name in keyof OutgoingMessage]?: OutgoingMessage[Name] | undefined;
};

export function outgoing(method: string, entries: readonly Entry[], parts: Parts): OutgoingMessage {
  const { from, to, about, changes = [], update = false, inReplyTo = null, references = [], automatic = false } = parts;
  const comment = parts.comment?.trim() || null;
  const commented =
    comment === null ? entries : entries.map((entry, index) => (index === 0 ? entry.with({ comment }) : entry));
  return { method, entries: commented, about, from, to, changes, update, comment, inReplyTo, references, automatic };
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
  // One attendee's comment and delivery status are not for the others.
  const attendees = entry.attendees.map((attendee) => ({ ...attendee, comment: null, scheduleStatus: null }));
  const whole = withoutAlarms(entry).with({ stamp, sequence: entry.sequence, summary: entry.summary ?? '', attendees });
  const component = whole.component.without('REQUEST-STATUS');
  return whole.withComponent(
    entry.type === 'VTODO' && !component.get('PRIORITY') ? component.with('PRIORITY', '0') : component,
  );
}

export function forReply(entry: Entry, attendee: PersonInput, stamp: number): Entry {
  // A zone that is unknown here can have no VTIMEZONE, so its times are echoed only to name an occurrence.
  const echoed = unknownZoneIn(entry) === null ? ECHOED : [...IDENTITY, 'SUMMARY', 'LOCATION'];
  return reduced(entry, echoed).with({ stamp, sequence: entry.sequence, attendees: [attendee] });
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
  return entry.type === 'VTODO' ? cancel.withComponent(cancel.component.without('SUMMARY')) : cancel;
}

/** Outlook shows the proposal beside the times in these two properties (MS-OXCICAL). */
export function forCounter(proposal: Entry, current: Entry, attendee: PersonInput, stamp: number): Entry {
  const counter = forRequest(proposal.with({ attendees: [attendee], comment: null }), stamp);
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

/** A REPLY may have one VTIMEZONE, so times in any other zone than the first are given in UTC. */
export function inOneZone(entries: readonly Entry[]): Entry[] {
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
