import { ImipError } from '../../errors.js';
import { writeCalendar } from '../../ical/index.js';
import type { OutgoingMessage } from '../../itip/index.js';
import { Part } from '../../mime/index.js';
import type { Zone } from '../../time/index.js';
import { type Card, type LanguageTag, oneLine } from '../../wording/index.js';
import { cardOf } from './card.js';
import { cardPage } from './card-html.js';
import { cardText } from './card-text.js';

const MESSAGE_ID = /^<?([!-;=?-~]{1,890})>?$/;
const FILENAME = 'invite.ics';
const MOST_REFERENCES = 20;
const LONGEST_NAME = 120;

/** What makes one mail of a message. */
export interface ComposeOptions {
  /** With its angle brackets. */
  readonly messageId: string;
  readonly date: Date;
  readonly language: LanguageTag;
  /** The zone for times that are given in UTC. Other times are shown in their own. */
  readonly zone: Zone;
}

/** Writes an iMIP mail (RFC 6047): text, HTML and the calendar as alternatives, and the calendar again as a file. */
export async function composeMail(
  message: OutgoingMessage,
  options: ComposeOptions,
): Promise<{ subject: string; bytes: Uint8Array }> {
  const card = outgoingCard(message, options);
  const { from, method } = message;
  const calendar = writeCalendar(message.entries, { method });
  const alternatives = [
    Part.create({ type: 'text/plain', content: cardText(card) }),
    Part.create({ type: 'text/html', content: cardPage(card).source }),
    Part.create({ type: 'text/calendar', parameters: { charset: 'utf-8', method }, content: calendar }),
  ];
  const file = { type: 'application/ics', parameters: { name: FILENAME }, filename: FILENAME, content: calendar };
  const mail = Part.create({
    children: [
      Part.create({ type: 'multipart/alternative', children: alternatives }),
      Part.create({ ...file, encoding: 'base64' }),
    ],
    headers: {
      From: [{ address: quoted(from.address), name: headerText(oneLine(from.name ?? '', LONGEST_NAME)) }],
      To: message.to.map((address) => ({ address: quoted(address) })),
      Subject: headerText(card.subject),
      Date: options.date.toUTCString().replace('GMT', '+0000'),
      'Message-ID': options.messageId,
      // Amazon SES and other relays replace Message-ID. A bounce that returns the header still has this copy.
      'X-Imip-Message-ID': options.messageId,
      ...threadOf(message),
      'Content-Language': card.language,
      ...automaticHeaders(message),
      'MIME-Version': '1.0',
    },
  });
  return { subject: card.subject, bytes: mail.toBytes() };
}

function outgoingCard(message: OutgoingMessage, { language, zone }: ComposeOptions): Card {
  const [first, ...rest] = message.about ? [message.about] : message.entries;
  if (first === undefined) throw new ImipError('invalid-argument', 'A scheduling mail needs at least one component.');
  const time = first.start ?? first.end ?? first.recurrenceId;
  const ownZone = time?.kind === 'zoned' && time.zone.id !== 'UTC' ? time.zone : zone;
  // RFC 5546 §3.2.5: a CANCEL without STATUS only takes the attendees that it lists off the event.
  const uninvites = message.entries.every(({ status }) => status === null);
  return cardOf({ ...message, entries: [first, ...rest], uninvites }, { language, zone: ownZone });
}

/** RFC 5322 §3.4.1, so that a comma or a bracket in one address cannot start another. */
function quoted(address: string): string {
  return address.replace(/^[^"\\]+(?=@[^@]*$)/, (local) => (/[()<>[\]:;@,]/.test(local) ? `"${local}"` : local));
}

/** RFC 5322 §3.6.4. The ids come from other people's mail, so what is not one is left out. */
function threadOf(message: OutgoingMessage): Record<string, string | null> {
  const [inReplyTo] = wellFormed([message.inReplyTo ?? '']);
  const references = wellFormed(message.references).filter((id) => id !== inReplyTo);
  if (inReplyTo !== undefined) references.push(inReplyTo);
  // The first names the thread and the last ones the place in it.
  references.splice(1, references.length - MOST_REFERENCES);
  return { 'In-Reply-To': inReplyTo ?? null, References: references.join(' ') || null };
}

function wellFormed(ids: readonly string[]): string[] {
  const bare = ids.flatMap((id) => MESSAGE_ID.exec(id.trim())?.[1] ?? []);
  return [...new Set(bare)].map((id) => `<${id}>`);
}

/** RFC 3834 §5. Exchange needs a header of its own to hold back its out-of-office notes. */
function automaticHeaders({ automatic, inReplyTo }: OutgoingMessage): Record<string, string> {
  if (!automatic) return {};
  return {
    'Auto-Submitted': inReplyTo === null ? 'auto-generated' : 'auto-replied',
    'X-Auto-Response-Suppress': 'OOF, AutoReply',
  };
}

/** Some readers decode encoded words twice, and would make a line break of what only looks like one. */
function headerText(text: string): string {
  return text.replaceAll('=?', '=\u2060?');
}
