import { asciiDomain } from '../ascii-address.js';
import { Series } from '../calendar/index.js';
import { ImipError } from '../errors.js';
import { groupBy } from '../group-by.js';
import { type Attendee, storedSizeOf } from '../ical/index.js';
import { type ComposeOptions, composeMail } from '../imip/index.js';
import {
  type EventState,
  entriesFor,
  eventOf,
  isSameAddress,
  type OutgoingMessage,
  timesMarkOf,
} from '../itip/index.js';
import { withoutLeftOut } from './mailed-elsewhere.js';
import type { Settings } from './options.js';
import { expiryOfLinks, writeLinks } from './rsvp-link.js';

export type ComposerSettings = Pick<Settings, 'id' | 'owner' | 'language' | 'zone' | 'leftOut' | 'rsvp' | 'shapeMail'>;

/** Where each guest has a mail of their own, and each mail lists every guest, the bytes grow with the square. */
const MOST_BYTES = 256_000_000;
/** The calendar is in a mail twice, once in base64, and its parameters are not in its stored size. */
const BYTES_PER_STORED = 5;
const BYTES_PER_FILE_BYTE = 1.4;

/** A mail that is ready for the outbox. */
export interface ComposedMail {
  readonly message: OutgoingMessage;
  readonly messageId: string;
  readonly subject: string;
  readonly bytes: Uint8Array;
}

/** Writes the mails for an event's messages. It needs no store. */
export class Composer {
  /** One for each mail. */
  readonly messages: readonly OutgoingMessage[];
  readonly #state: EventState;
  readonly #settings: ComposerSettings;

  constructor(state: EventState, messages: readonly OutgoingMessage[], settings: ComposerSettings) {
    this.#state = state;
    this.#settings = settings;
    // Messages that share their entries and their reader differ only in their recipients, so one body serves them all.
    const sharing = groupBy(withoutLeftOut(messages, state.uid, settings), ({ entries }) => entries).values();
    const alike = [...sharing].flatMap((same) => [
      ...groupBy(same, ({ language, zone }) => `${language} ${zone}`).values(),
    ]);
    let bytes = 0;
    this.messages = alike.flatMap((same) => {
      const [message, to] = [same[0] as OutgoingMessage, same.flatMap(({ to }) => to)];
      const isPersonal = settings.shapeMail !== undefined || this.#hasLinks(message);
      bytes += sizeOf(message) * (isPersonal ? to.length : 1);
      return (isPersonal ? to.map((address) => [address]) : [to]).map((own) => ({ ...message, to: own }));
    });
    if (bytes <= MOST_BYTES) return;
    const advice = messages.some(({ attachments }) => attachments) ? 'links in place of files' : 'hideAttendees';
    throw new ImipError('limit-exceeded', `The mails for this change would take more than 256 MB. Use ${advice}.`);
  }

  async *compose(date: Date): AsyncGenerator<ComposedMail> {
    const { language, zone, shapeMail: shape } = this.#settings;
    for (const message of this.messages) {
      const { address } = message.from;
      const messageId = `<${crypto.randomUUID()}@${asciiDomain(address.slice(address.lastIndexOf('@') + 1)) || 'imip.invalid'}>`;
      const options = { messageId, date, language, zone, shape, links: this.#linksIn(message, date) };
      yield { message, messageId, ...(await composeMail(message, options)) };
    }
  }

  #hasLinks({ method }: OutgoingMessage): boolean {
    const { rsvp, owner } = this.#settings;
    return rsvp !== undefined && method === 'REQUEST' && eventOf(this.#state, owner).role === 'organizer';
  }

  #linksIn(message: OutgoingMessage, now: Date): ComposeOptions['links'] {
    const { id: mailbox, rsvp, owner } = this.#settings;
    const { entries } = message;
    const [attendee = ''] = message.to;
    const isAsked = (one: Attendee) => one.rsvp && isSameAddress(one.address, attendee);
    if (!rsvp || !this.#hasLinks(message) || !entries.some(({ attendees }) => attendees.some(isAsked)))
      return undefined;
    const [first] = entries;
    const occurrence = (entries.length === 1 && !first?.thisAndFuture && first?.recurrenceId) || null;
    const link = {
      mailbox,
      uid: this.#state.uid,
      attendee,
      occurrence: occurrence?.toString() ?? null,
      times: timesMarkOf(entriesFor(this.#state, attendee, occurrence, owner)),
      expires: expiryOfLinks(new Series(entries), now),
    };
    return (language, zone) => writeLinks({ ...link, language, zone: zone.id }, rsvp);
  }
}

function sizeOf({ entries, attachments = [] }: OutgoingMessage): number {
  const files = attachments.reduce((size, { content }) => size + content.length * BYTES_PER_FILE_BYTE, 0);
  return entries.reduce((size, entry) => size + storedSizeOf(entry) * BYTES_PER_STORED, files);
}
