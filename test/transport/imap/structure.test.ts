import { expect, test } from 'vitest';
import { mayHoldCalendar } from '../../../src/transport/imap/structure.js';

const mixed = (...childNodes) => ({ type: 'multipart/mixed', childNodes: [{ type: 'text/plain' }, ...childNodes] });
const file = (filename) => ({ type: 'application/octet-stream', dispositionParameters: { filename } });

test.each([
  { type: 'TEXT/CALENDAR' },
  { type: 'text/x-vcalendar' },
  { type: 'application/ics' },
  { type: 'application/ms-tnef' },
  { type: 'application/pkcs7-mime' },
  { type: 'message/delivery-status' },
  { type: 'message/rfc822', childNodes: [mixed({ type: 'text/calendar' })] },
  file('Invite.ICS'),
  file('winmail.dat'),
  file('saved.eml'),
])('a mail with %j is downloaded', (part) => {
  expect(mayHoldCalendar(mixed(part))).toBe(true);
});

test.each([
  { type: 'text/html' },
  file('topics'),
  file('calendar.pdf'),
  { type: 'message/rfc822', childNodes: [mixed()] },
])('a mail with %j is skipped', (part) => {
  expect(mayHoldCalendar(mixed(part))).toBe(false);
});
