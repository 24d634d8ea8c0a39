import { asciiDomain } from '../ascii-address.js';
import { Series } from '../calendar/index.js';
import { ImipError } from '../errors.js';
import { groupBy } from '../group-by.js';
import type { Attendee } from '../ical/index.js';
import { type ComposeOptions, composeMail } from '../imip/index.js';
import {
  type EventState,
  eventOf,
  hasSameContent,
  invitationOf,
  isSameAddress,
  type MailRecord,
  type OutgoingMessage,
} from '../itip/index.js';
import type { MailboxTransaction } from '../store/index.js';
import { HourlyLimit } from './hourly-limit.js';
import { withoutLeftOut } from './mailed-elsewhere.js';
import type { Settings } from './options.js';
import type { QueuedMail, Result } from './results.js';
import { expiryOfLinks, writeLinks } from './rsvp-link.js';

type OutgoingSettings = Pick<
  Settings,
  'id' | 'owner' | 'language' | 'zone' | 'limits' | 'followUps' | 'leftOut' | 'rsvp' | 'shapeMail'
>;

/** Where each guest has a mail of their own, and each mail lists every guest, the bytes grow with the square. */
const MOST_BYTES = 256_000_000;
const TOO_MUCH_MAIL =
  'The mails for this change would take more than 256 MB. Use hideAttendees, and links in place of files.';

/** Puts what has to leave a mailbox into the outbox, within one transaction. */
export class Outgoing {
  readonly #stored: MailboxTransaction;
  readonly #settings: OutgoingSettings;
  readonly #now: Date;
  readonly #limit: HourlyLimit;

  constructor(stored: MailboxTransaction, settings: OutgoingSettings, now: Date) {
    this.#stored = stored;
    this.#settings = settings;
    this.#now = now;
    this.#limit = new HourlyLimit(stored, settings.limits.automaticMailsPerHour, now);
  }

  /** Composes and queues the messages, and gives the state with those mails on its list. */
  async queue(
    state: EventState,
    messages: readonly OutgoingMessage[],
  ): Promise<{ state: EventState; mails: QueuedMail[] }> {
    const mails: QueuedMail[] = [];
    const records: MailRecord[] = [];
    let bytes = 0;
    for (const message of this.#oneForEachBody(withoutLeftOut(messages, state.uid, this.#settings), state)) {
      const { size, ...mail } = await this.#enqueue(state, message);
      bytes += size;
      if (bytes > MOST_BYTES) throw new ImipError('limit-exceeded', TOO_MUCH_MAIL);
      const { method, messageId, to } = mail;
      mails.push(mail);
      const from = message.from.address;
      records.push({ direction: 'out', method, messageId, from, to, at: this.#now, outcome: null, code: null });
    }
    return { state: state.withMails(records), mails };
  }

  /** Lets each follow-up add its item. `change` is the states before and after, or whether the event has changed. */
  async followUp(
    uid: string | null,
    result: Result | null,
    change: readonly [EventState, EventState] | boolean,
  ): Promise<void> {
    const { followUps = [], id: mailbox, owner } = this.#settings;
    if (followUps.length === 0) return;
    const entriesOf = (state: EventState) => eventOf(state, owner).series.entries;
    const changed = typeof change === 'boolean' ? change : !hasSameContent(entriesOf(change[0]), entriesOf(change[1]));
    for (const followUp of followUps) {
      const item = followUp({ mailbox, uid, result, changed });
      const envelope = {
        id: crypto.randomUUID(),
        uid,
        from: '',
        to: [],
        automatic: false,
        createdAt: this.#now.getTime(),
      };
      if (item) await this.#stored.enqueue({ ...envelope, ...item });
    }
  }

  /** Whether these messages keep within the hourly limit on automatic mail, which ends any loop between two robots. */
  allows(messages: readonly OutgoingMessage[]): Promise<boolean> {
    return this.#limit.allows(messages);
  }

  /** Whether those that are past the hourly limit can wait in the outbox. */
  allowsLater(messages: readonly OutgoingMessage[]): Promise<boolean> {
    return this.#limit.allowsLater(messages);
  }

  /** Messages that share their entries and their reader differ only in their recipients, so one body serves them all. */
  #oneForEachBody(messages: readonly OutgoingMessage[], state: EventState): OutgoingMessage[] {
    const sharing = [...groupBy(messages, ({ entries }) => entries).values()];
    const alike = sharing.flatMap((same) => [...groupBy(same, ({ language, zone }) => `${language} ${zone}`).values()]);
    return alike.flatMap((same) => {
      const [message, to] = [same[0] as OutgoingMessage, same.flatMap(({ to }) => to)];
      const isPersonal = this.#settings.shapeMail !== undefined || this.#hasLinks(message, state);
      return (isPersonal ? to.map((address) => [address]) : [to]).map((own) => ({ ...message, to: own }));
    });
  }

  #hasLinks({ method }: OutgoingMessage, state: EventState): boolean {
    const { rsvp, owner } = this.#settings;
    return rsvp !== undefined && method === 'REQUEST' && eventOf(state, owner).role === 'organizer';
  }

  #linksIn(message: OutgoingMessage, state: EventState): ComposeOptions['links'] {
    const { id: mailbox, rsvp, owner } = this.#settings;
    const {
      entries,
      to: [attendee = ''],
    } = message;
    const isAsked = (one: Attendee) => one.rsvp && isSameAddress(one.address, attendee);
    if (!rsvp || !this.#hasLinks(message, state) || !entries.some(({ attendees }) => attendees.some(isAsked)))
      return undefined;
    const [first] = entries;
    const occurrence = (entries.length === 1 && !first?.thisAndFuture && first?.recurrenceId) || null;
    const link = {
      mailbox,
      uid: state.uid,
      attendee,
      occurrence: occurrence?.toString() ?? null,
      times: invitationOf(state, attendee, occurrence, owner).times,
      expires: expiryOfLinks(new Series(entries), this.#now),
    };
    return (language, zone) => writeLinks({ ...link, language, zone: zone.id }, rsvp);
  }

  async #enqueue(state: EventState, message: OutgoingMessage): Promise<QueuedMail & { size: number }> {
    const { language, zone, shapeMail: shape } = this.#settings;
    const { method, to, automatic } = message;
    const from = message.from.address;
    const messageId = `<${crypto.randomUUID()}@${asciiDomain(from.slice(from.lastIndexOf('@') + 1)) || 'imip.invalid'}>`;
    const options = { messageId, date: this.#now, language, zone, shape, links: this.#linksIn(message, state) };
    const { subject, bytes: body } = await composeMail(message, options);
    // Every store makes an item due when it was created. The Date stays the present, which tells this from a wrong clock.
    const createdAt = automatic ? await this.#limit.nextTurn(to) : this.#now.getTime();
    await this.#stored.enqueue({
      kind: 'mail',
      id: messageId,
      uid: state.uid,
      from,
      to,
      subject,
      body,
      automatic,
      createdAt,
    });
    return { to, messageId, method, subject, size: body.length };
  }
}
