import { Mailbox, memoryStore, readInvitations } from '../../src/exports/imip.js';
import { parseMessage } from '../../src/exports/mime.js';
import { expectValidMessage } from '../itip/tables.js';

export const [MIRA, OSKAR, BEN, ZOE, ROOM, EVE] = [
  'mira@example.com',
  'oskar@example.org',
  'ben@example.net',
  'zoe@example.net',
  'room@example.com',
  'eve@elsewhere.example',
];
export const UID = 'review@example.org';
export const NOW = new Date('2027-01-20T09:00:00Z');

export function mailboxOf(address, options = {}) {
  return new Mailbox({
    addresses: [address],
    store: memoryStore(),
    zone: 'Europe/Berlin',
    clock: () => NOW,
    ...options,
  });
}

/** A component's lines. A name that is given replaces the usual line, and null leaves it out. */
export function component(lines = {}, type = 'VEVENT') {
  const all = {
    UID,
    DTSTAMP: '20270110T090000Z',
    SEQUENCE: 0,
    SUMMARY: 'Review',
    DTSTART: at('02-02 10:00'),
    [type === 'VTODO' ? 'DUE' : 'DTEND']: at('02-02 11:00'),
    ORGANIZER: `mailto:${OSKAR}`,
    ATTENDEE: `mailto:${MIRA}`,
    ...lines,
  };
  const spelled = Object.entries(all).flatMap(([name, values]) =>
    [values ?? []].flat().map((value) => (String(value).startsWith(';') ? name + value : `${name}:${value}`)),
  );
  return [`BEGIN:${type}`, ...spelled, `END:${type}`].join('\r\n');
}

/** `02-09 10:00` as a parameter and value in Berlin, in 2027. */
export function at(time, parameters = '') {
  return `${parameters};TZID=Europe/Berlin:2027${time.replace(/[-:]/g, '').replace(' ', 'T')}00`;
}

/** The lines of an override of the weekly review. */
export function on(day, start = `${day} 10:00`, end = `${start.slice(0, 5)} ${Number(start.slice(6, 8)) + 1}:00`) {
  return { 'RECURRENCE-ID': at(`${day} 10:00`), DTSTART: at(start), DTEND: at(end) };
}

/** The lines of a later revision. */
export function revision(sequence, hour = sequence) {
  return { SEQUENCE: sequence, DTSTAMP: `20270111T${String(hour).padStart(2, '0')}0000Z` };
}

export const WEEKLY = { RRULE: 'FREQ=WEEKLY;COUNT=4' };

export function calendar(method, ...components) {
  const head = ['BEGIN:VCALENDAR', 'VERSION:2.0', 'PRODID:-//Tests//EN', ...(method ? [`METHOD:${method}`] : [])];
  return [...head, ...components, 'END:VCALENDAR', ''].join('\r\n');
}

export function mail(method, components, headers = {}) {
  const all = { From: OSKAR, To: MIRA, Subject: 'Review', ...headers, 'Content-Type': 'text/calendar; charset=utf-8' };
  const head = Object.entries(all).flatMap(([name, value]) => (value === null ? [] : `${name}: ${value}\r\n`));
  return `${head.join('')}\r\n${calendar(method, ...[components].flat())}`;
}

export const request = (lines, headers) => mail('REQUEST', component(lines), headers);
export const cancellation = (lines, headers) => mail('CANCEL', component({ STATUS: 'CANCELLED', ...lines }), headers);

/** An attendee's message to Oskar. */
export function fromAttendee(method, address, partstat, lines = {}, headers = {}) {
  const attendee = `;PARTSTAT=${partstat}:mailto:${address}`;
  return mail(method, component({ ATTENDEE: attendee, ...lines }), { From: address, To: OSKAR, ...headers });
}

/** Processes mails in order, and gives each result's outcome and reason code. */
export async function outcomesOf(mailbox, ...mails) {
  const results = (await mailbox.processAll(mails)).flat();
  return results.map(({ outcome, reason }) => `${outcome} ${reason.code}`);
}

/** Empties the outbox. Every mail that a test takes from it is held to RFC 5546's tables on the way. */
export async function sentBy(mailbox) {
  const raws = [];
  await mailbox.send({ sendMail: async (sent) => raws.push(sent) });
  return raws.map(({ raw, envelope }) => {
    const root = parseMessage(raw);
    const table = expectValidMessage([...root.leaves()].find(({ type }) => type === 'text/calendar').text());
    const [{ method, components }] = readInvitations(raw).invitations;
    return { raw, root, table, to: envelope.to, method, entries: components };
  });
}

/** Carries mail between mailboxes until none is left, and gives what went where. */
export async function exchange(...mailboxes) {
  const carried = [];
  for (let count = -1; count < carried.length; ) {
    count = carried.length;
    for (const mailbox of mailboxes) {
      for (const sent of await sentBy(mailbox)) {
        carried.push(sent);
        for (const other of mailboxes.filter(({ address }) => sent.to.includes(address))) await other.process(sent.raw);
      }
    }
  }
  return carried;
}

/** `REQUEST 02-09 → ben, zoe` for each mail. */
export function described(sent) {
  return sent.map(({ method, entries, to }) => {
    const subjects = entries.map(({ recurrenceId }) => (recurrenceId ? shortly(recurrenceId).slice(0, 5) : 'series'));
    return `${method} ${subjects.join(',')} → ${to.map((address) => address.split('@')[0]).join(', ')}`;
  });
}

export const YEAR = { from: new Date('2027-01-01T00:00:00Z'), to: new Date('2028-01-01T00:00:00Z') };

/** `02-09 10:00` for each occurrence, with an attendee's status if one is named. */
export async function agendaOf(mailbox, address) {
  return (await mailbox.agenda(YEAR)).map(({ start, attendees }) => {
    const status = attendees.find((attendee) => attendee.address === address)?.partstat ?? 'absent';
    return address ? `${shortly(start)} ${status}` : shortly(start);
  });
}

function shortly(time) {
  return time.toString().slice(5, 16).replace('T', ' ');
}

/** Oskar's mailbox, in which he has invited Mira and Ben to the weekly review. */
export async function organizing(fields = {}, options = {}) {
  const oskar = mailboxOf(OSKAR, options);
  const event = { uid: UID, summary: 'Review', start: '2027-02-02T10:00', end: '2027-02-02T11:00', rule: WEEKLY.RRULE };
  await oskar.invite({ ...event, attendees: [MIRA, BEN], ...fields });
  return oskar;
}

/** The review, with Oskar's invitation delivered to Mira and Ben. */
export async function meeting(fields) {
  const [oskar, mira, ben] = [await organizing(fields), mailboxOf(MIRA), mailboxOf(BEN)];
  await exchange(oskar, mira, ben);
  return { oskar, mira, ben, carry: (...others) => exchange(oskar, mira, ben, ...others) };
}
