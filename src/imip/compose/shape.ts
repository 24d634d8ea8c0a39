// What a host's hook is told about a mail, and what it may make of it.
import { isUtf8, toBytes } from '#runtime';
import type { Change } from '../../calendar/index.js';
import { demand } from '../../errors.js';
import type { CalendarMethod, Entry } from '../../ical/index.js';
import { checkAttachment, type MailAttachment } from '../../itip/index.js';
import { type Address, Part } from '../../mime/index.js';
import type { Zone } from '../../time/index.js';
import { refuseUnknownFields } from '../../unknown-fields.js';
import type { Answer, Purpose, RsvpLinks } from '../../wording/index.js';
import { kindByLabel } from '../read/part-kind.js';

/** These say who writes to whom, tie the mail to its outbox item, end loops, or change how the body is read. */
const OWN_HEADERS =
  /^(?:from|sender|to|cc|bcc|reply-to|return-path|subject|date|message-id|mime-version|auto-submitted|(?:content|resent|x-imip)-.*|x-ms-tnef-correlator)$/i;

/** A mail to one recipient, before it is written. */
export interface MailFacts {
  /** What it means to its reader. */
  readonly purpose: Exclude<Purpose, Answer> | 'reply';
  readonly method: CalendarMethod;
  readonly recipient: Address;
  /** The recipient's language tag. */
  readonly language: string;
  /** The zone in which the card shows times. */
  readonly zone: Zone;
  /** The event or the occurrence, as far as this recipient may see it. */
  readonly event: Entry;
  readonly changes: readonly Change[];
  readonly comment: string | null;
  /** Null unless the mailbox has `rsvp`, and the mail asks for an answer. */
  readonly links: RsvpLinks | null;
  /** What is sent by default. `html` is a fragment, in which all text is escaped. */
  readonly card: { readonly subject: string; readonly text: string; readonly html: string };
}

/** What is left out stays as it would be. */
export interface MailShape {
  readonly subject?: string | undefined;
  readonly text?: string | undefined;
  /** Sent as it is, so escape what others wrote. */
  readonly html?: string | undefined;
  /** `help@example.com`, `Help <help@example.com>` or an object. `null` leaves it out. */
  readonly replyTo?: string | { readonly address: string; readonly name?: string | null } | null | undefined;
  readonly headers?: Readonly<Record<string, string>> | undefined;
  /** Besides the event's own. One with a `contentId` is an image for the HTML. */
  readonly attachments?: readonly MailAttachment[] | undefined;
}

/** Shapes one outgoing mail. It runs inside the commit, so an error keeps the change from being made. */
export type ShapeMail = (mail: MailFacts) => MailShape | undefined | Promise<MailShape | undefined>;

export function checkShape(shape: MailShape): void {
  refuseUnknownFields(shape, ['subject', 'text', 'html', 'replyTo', 'headers', 'attachments'], "a mail's shape");
  const { subject = '', text = '', html = '', headers = {}, attachments = [] } = shape;
  const isText = (value: unknown) => typeof value === 'string';
  demand(
    [subject, text, html, ...Object.values(headers)].every(isText),
    "A mail's subject, text, html and headers are strings.",
  );
  demand(Array.isArray(attachments), "A mail's attachments are a list of { filename, content }.");
  for (const name of Object.keys(headers)) demand(!OWN_HEADERS.test(name), `The header ${name} cannot be set.`);
}

/** Calendar programs take the first calendar that they find, or none where there are several. */
export function attachmentPart(attachment: MailAttachment, disposition: 'attachment' | 'inline'): Part {
  refuseUnknownFields(attachment, ['filename', 'type', 'content', 'contentId'], 'an attachment');
  checkAttachment(attachment);
  const { filename, content, contentId } = attachment;
  const type = attachment.type?.toLowerCase() ?? 'application/octet-stream';
  demand(
    kindByLabel({ type, filename: filename.trim() }) === 'other' && !/^(?:message|multipart)\//.test(type),
    `${JSON.stringify(filename)} cannot be attached: calendar programs would read it in place of the invitation.`,
  );
  const isText = type.startsWith('text/') && isUtf8(toBytes(content));
  return Part.create({
    type,
    parameters: isText ? { charset: 'utf-8' } : {},
    filename,
    content,
    contentId,
    disposition,
    encoding: 'base64',
  });
}
