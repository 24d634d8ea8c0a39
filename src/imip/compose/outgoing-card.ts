import { demand } from '../../errors.js';
import { Entry, isMailAddress } from '../../ical/index.js';
import { isSameAddress, type OutgoingMessage } from '../../itip/index.js';
import type { Address } from '../../mime/index.js';
import { toZone, type Zone } from '../../time/index.js';
import { type Card, findLanguageTag, type LanguageTag, type RsvpLinks } from '../../wording/index.js';
import { cardOf } from './card.js';
import { cardHtml } from './card-html.js';
import { cardText } from './card-text.js';
import type { MailFacts } from './shape.js';

const ORGANIZER_METHODS = ['REQUEST', 'CANCEL', 'DECLINECOUNTER'];

/** An outgoing message in its recipients' words. */
export interface OutgoingCard {
  readonly card: Card;
  readonly text: string;
  readonly event: Entry;
  readonly zone: Zone;
  /** The organizer for whom the mail's sender writes. People's own replies are meant for them. */
  readonly host: Address | null;
  readonly links: RsvpLinks | undefined;
}

interface Options {
  readonly language: LanguageTag;
  readonly zone: Zone;
  readonly links?: ((language: string, zone: Zone) => Promise<RsvpLinks>) | undefined;
}

export async function outgoingCard(message: OutgoingMessage, options: Options): Promise<OutgoingCard> {
  const [event, ...rest] = message.about ? [message.about] : message.entries;
  demand(event, 'A scheduling mail needs at least one component.');
  const time = event.start ?? event.end ?? event.recurrenceId;
  const eventZone = time?.kind === 'zoned' && time.zone.id !== 'UTC' ? time.zone : options.zone;
  // An event that was handed in as iCalendar may have any text there.
  const language = findLanguageTag(message.language ?? '') ?? options.language;
  const zone = message.zone === undefined ? eventZone : toZone(message.zone);
  const links = await options.links?.(language, zone);
  // RFC 5546 §3.2.5: a CANCEL without STATUS only takes the attendees that it lists off the event.
  const uninvites = message.entries.every(({ status }) => status === null);
  const host = hostOf(message, event);
  const card = cardOf(
    { ...message, from: host ?? message.from, entries: [event, ...rest], uninvites, rsvp: links },
    { language, zone },
  );
  return { card, text: cardText(card), event, zone, host, links };
}

function hostOf({ from, method }: OutgoingMessage, { organizer }: Entry): Address | null {
  if (organizer === null || !ORGANIZER_METHODS.includes(method) || !isMailAddress(organizer.address)) return null;
  return isSameAddress(organizer.sentBy, from.address) && !isSameAddress(organizer.address, from.address)
    ? organizer
    : null;
}

export function factsOf(message: OutgoingMessage, { card, text, event, zone, links }: OutgoingCard): MailFacts {
  const { method, changes, comment } = message;
  const [address = ''] = message.to;
  const listed = [event.organizer, ...event.attendees].find((person) => isSameAddress(person?.address, address));
  return {
    purpose: (method === 'REPLY' && event.type !== 'VFREEBUSY' ? 'reply' : card.purpose) as MailFacts['purpose'],
    method,
    recipient: { address, name: listed?.name ?? null },
    language: card.language,
    zone,
    // A copy, since the entry shares its lines with what is stored and sent.
    get event() {
      return Entry.fromStored(structuredClone(event.toStored()));
    },
    changes,
    comment,
    links: links ?? null,
    card: { subject: card.subject, text, html: cardHtml(card).source },
  };
}
