// A program as it could be written against release 0.1.0, where codes and keywords were plain strings. It is only compiled.
import { type Attendee, type ErrorCode, ImipError, Mailbox, type Notice, type Reason, readInvitations } from 'imip';
import { Entry, writeCalendar } from 'imip/ical';

declare const text: string;
const mailbox = new Mailbox({ addresses: ['mira@example.com'] });
const counts: Record<string, number> = {};

export const notice: Notice = { code: 'my-own-code', message: text };
export const reason: Reason = { code: text, message: text };

for (const result of await mailbox.process(text)) {
  counts[result.reason.code] = result.notices.filter(({ code }) => code === text || code === 'no-such-code').length;
  let { method } = result;
  method = text;
  switch (result.reason.code) {
    case 'new-event':
    case 'from-a-later-release':
      console.log(method.toLowerCase());
      break;
    default:
      console.log(result.reason.code.length);
  }
  const codes = result.notices.map(({ code }) => code);
  codes.push(text);
  console.log(new Set(codes).has(text), result.mails[0]?.method === 'POLLSTATUS');
}

for (const { method, components } of readInvitations(text).invitations) {
  const changed = components.map((entry) => {
    const attendees: Attendee[] = entry.attendees.map((one) => ({ ...one, role: text, partstat: text, cutype: text }));
    return entry.with({ attendees, status: entry.status === 'X-POSTPONED' ? null : text });
  });
  writeCalendar([...changed, Entry.create({ status: 'confirmed' })], { method: method ?? text });
}

const guest = { address: 'ben@example.net', role: 'CHAIR', cutype: 'individual' };
await mailbox.invite({ summary: text, start: '2027-02-02T10:00', status: text, attendees: [guest] });

/** Fails to compile if an error code is added or taken away. */
const IS_PASSING: Record<ErrorCode, boolean> = {
  'invalid-argument': false,
  'invalid-data': false,
  unsupported: false,
  'limit-exceeded': false,
  'not-found': false,
  'not-allowed': false,
  'missing-package': false,
  unavailable: true,
};
export const isPassing = (error: unknown) => error instanceof ImipError && IS_PASSING[error.code];
