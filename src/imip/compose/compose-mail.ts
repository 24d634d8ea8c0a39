import { demand } from '../../errors.js';
import { type Entry, writeCalendar } from '../../ical/index.js';
import type { OutgoingMessage } from '../../itip/index.js';
import { type AddressInput, Part, parseAddresses } from '../../mime/index.js';
import type { Zone } from '../../time/index.js';
import { type LanguageTag, oneLine, type RsvpLinks } from '../../wording/index.js';
import { cardPage } from './card-html.js';
import { factsOf, outgoingCard } from './outgoing-card.js';
import { attachmentPart, checkShape, type MailShape, type ShapeMail } from './shape.js';

const MESSAGE_ID = /^<?([!-;=?-~]{1,890})>?$/;
const FILENAME = 'invite.ics';
const MOST_REFERENCES = 20;
const LONGEST_NAME = 120;
const LONGEST_SUBJECT = 900;
/** RFC 2387 §3.1 wants the type of the first part. */
const RELATED = { type: 'multipart/related', parameters: { type: 'text/html' } };

/** Guests who have a mail each may share their calendar, which lists them all. */
const calendars = new WeakMap<readonly Entry[], Record<string, string>>();

/** What makes one mail of a message. */
export interface ComposeOptions {
  /** With its angle brackets. */
  readonly messageId: string;
  readonly date: Date;
  readonly language: LanguageTag;
  /** The zone for times that are given in UTC. Other times are shown in their own. */
  readonly zone: Zone;
  /** @internal Gives the links of a message to one guest, whose language and zone it is told. */
  readonly links?: ((language: string, zone: Zone) => Promise<RsvpLinks>) | undefined;
  /** @internal For a message to one recipient. */
  readonly shape?: ShapeMail | undefined;
}

/** Writes an iMIP mail (RFC 6047): text, HTML and the calendar as alternatives, and the calendar again as a file. */
export async function composeMail(
  message: OutgoingMessage,
  options: ComposeOptions,
): Promise<{ subject: string; bytes: Uint8Array }> {
  const { from, method } = message;
  const calendar = calendars.get(message.entries)?.[method] ?? writeCalendar(message.entries, { method });
  if (options.links ?? options.shape) calendars.set(message.entries, { [method]: calendar });
  const outgoing = await outgoingCard(message, options);
  const { card, text, host } = outgoing;
  const shape = (await options.shape?.(factsOf(message, outgoing))) ?? {};
  checkShape(shape);
  const subject = shape.subject === undefined ? card.subject : oneLine(shape.subject, LONGEST_SUBJECT);
  const { replyTo = host, attachments = [] } = shape;

  const page = Part.create({ type: 'text/html', content: shape.html ?? cardPage(card).source });
  const images = attachments.filter((one) => one?.contentId).map((image) => attachmentPart(image, 'inline'));
  const alternatives = [
    Part.create({ type: 'text/plain', content: shape.text ?? text }),
    images.length > 0 ? Part.create({ ...RELATED, children: [page, ...images] }) : page,
    Part.create({ type: 'text/calendar', parameters: { charset: 'utf-8', method }, content: calendar }),
  ];
  const file = { type: 'application/ics', parameters: { name: FILENAME }, filename: FILENAME, content: calendar };
  const others = [...(message.attachments ?? []), ...attachments.filter((one) => !one?.contentId)];
  const mail = Part.create({
    children: [
      Part.create({ type: 'multipart/alternative', children: alternatives }),
      Part.create({ ...file, encoding: 'base64' }),
      ...others.map((one) => attachmentPart(one, 'attachment')),
    ],
    headers: {
      From: [headerAddress(from)],
      'Reply-To': replyTo ? [headerAddress(toAddress(replyTo))] : null,
      To: message.to.map((address) => ({ address: quoted(address) })),
      Subject: headerText(subject),
      Date: options.date.toUTCString().replace('GMT', '+0000'),
      'Message-ID': options.messageId,
      // Amazon SES and other relays replace Message-ID. A bounce that returns the header still has this copy.
      'X-Imip-Message-ID': options.messageId,
      ...threadOf(message),
      'Content-Language': card.language,
      ...automaticHeaders(message),
      'MIME-Version': '1.0',
      ...shape.headers,
    },
  });
  return { subject, bytes: mail.toBytes() };
}

function toAddress(given: NonNullable<MailShape['replyTo']>): AddressInput {
  const [address, another] = typeof given === 'string' ? parseAddresses(given) : [given];
  demand(typeof address?.address === 'string' && !another, 'replyTo is one address, such as help@example.com.');
  return address;
}

function headerAddress({ address, name }: AddressInput): AddressInput {
  return { address: quoted(address), name: headerText(oneLine(name ?? '', LONGEST_NAME)) };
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
