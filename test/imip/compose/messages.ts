import { simpleParser } from 'mailparser';
import { Entry } from '../../../src/ical/index.js';
import { composeMail } from '../../../src/imip/compose/index.js';
import { parseTime, toZone } from '../../../src/time/index.js';

export const OSKAR = { address: 'oskar@example.org', name: 'Oskar Lind' };
export const MIRA = { address: 'mira@example.com', name: 'Mira Sato' };

export const berlin = (text) => parseTime(text, toZone('Europe/Berlin'));

export function meeting(fields = {}) {
  return Entry.create({
    uid: 'budget@example.org',
    stamp: Date.UTC(2027, 0, 20),
    summary: 'Budget review',
    start: berlin('2027-02-02T10:00:00'),
    end: berlin('2027-02-02T11:00:00'),
    location: 'Room 4',
    organizer: OSKAR,
    attendees: [MIRA],
    ...fields,
  });
}

/** Composes a mail, by default Oskar's invitation to Mira, and reads it back with mailparser. */
export async function composed(message = {}, options = {}) {
  const { subject, bytes } = await composeMail(
    {
      method: 'REQUEST',
      entries: [meeting()],
      from: OSKAR,
      to: [MIRA.address],
      changes: [],
      update: false,
      comment: null,
      inReplyTo: null,
      references: [],
      automatic: false,
      ...message,
    },
    { messageId: '<1@example.org>', date: new Date('2027-01-20'), language: 'en', zone: toZone('UTC'), ...options },
  );
  const source = Buffer.from(bytes);
  const mail = await simpleParser(source, { skipTextLinks: true, skipHtmlToText: true });
  return { ...mail, listedAs: subject, source: source.toString('latin1'), calendar: `${mail.attachments[0].content}` };
}

export function miraAnswers(partstat, fields = {}) {
  const entries = [meeting({ attendees: [{ ...MIRA, partstat }], ...fields })];
  return { method: 'REPLY', from: MIRA, to: [OSKAR.address], entries };
}
