import { randomUUID } from 'node:crypto';
import { domainToASCII } from 'node:url';
import { composeMail } from '../imip/index.js';
import {
  type ActionContext,
  type EventState,
  eventOf,
  groupBy,
  hasSameContent,
  type MailRecord,
  type OutgoingMessage,
} from '../itip/index.js';
import type { MailboxTransaction } from '../store/index.js';
import { DAY, HOUR } from '../time/index.js';
import { CalendarReader } from './calendar-reader.js';
import type { Settings } from './options.js';
import type { Records } from './records.js';
import type { QueuedMail, Result } from './results.js';
import type { Timetable } from './timetable.js';

/** One transaction on a mailbox. New states, their mail and their follow-ups are written together or not at all. */
export class Commit extends CalendarReader {
  readonly context: ActionContext;
  /** Set for a commit that looks for the clashes of many mails. */
  timetable: Timetable | null = null;
  readonly #transaction: MailboxTransaction;

  constructor(settings: Settings, records: Records, transaction: MailboxTransaction) {
    super(settings, records, transaction);
    const { owner, limits, zone } = settings;
    this.context = { owner, limits, zone, now: settings.clock() };
    this.#transaction = transaction;
  }

  /** Stores the state if it is a new one, and queues the messages. */
  async write(before: EventState, state: EventState, outgoing: readonly OutgoingMessage[]): Promise<QueuedMail[]> {
    const { now } = this.context;
    const queued: QueuedMail[] = [];
    const sent: MailRecord[] = [];
    for (const message of outgoing) {
      const mail = await this.#enqueue(state.uid, message);
      const { method, messageId, to } = mail;
      queued.push(mail);
      sent.push({
        direction: 'out',
        method,
        messageId,
        from: message.from.address,
        to,
        at: now,
        outcome: null,
        code: null,
      });
    }
    const next = state.withMails(sent);
    if (next === before) return queued;
    const record = this.records.write(next, now);
    await this.#transaction.put(record);
    this.timetable?.update(next.uid, eventOf(next, this.settings.owner).series, record.span);
    return queued;
  }

  /** Lets each follow-up add its item to the outbox. */
  async followUp(
    uid: string | null,
    result: Result | null,
    states?: readonly [before: EventState, after: EventState],
  ): Promise<void> {
    const { followUps = [], id: mailbox, owner } = this.settings;
    if (followUps.length === 0) return;
    const [before = [], after = []] = states?.map((state) => eventOf(state, owner).series.entries) ?? [];
    for (const followUp of followUps) {
      const item = followUp({ mailbox, uid, result, changed: !hasSameContent(before, after) });
      const envelope = {
        id: randomUUID(),
        uid,
        from: '',
        to: [],
        automatic: false,
        createdAt: this.context.now.getTime(),
      };
      if (item) await this.#transaction.enqueue({ ...envelope, ...item });
    }
  }

  /** Whether these messages keep within the hourly limit on automatic mail, which ends any loop between two robots. */
  async mayQueue(outgoing: readonly OutgoingMessage[]): Promise<boolean> {
    const recipients = outgoing.flatMap(({ automatic, to }) => (automatic ? to : []));
    for (const [recipient, { length }] of groupBy(recipients, (address) => address.toLowerCase())) {
      const sent = await this.#transaction.countAutomatic(recipient, this.context.now.getTime() - HOUR);
      if (sent + length > this.settings.limits.automaticMailsPerHour) return false;
    }
    return true;
  }

  async mayHold(sender: string): Promise<boolean> {
    const { heldDays, heldPerSender } = this.settings.limits;
    return (await this.#transaction.countHeld(sender, this.context.now.getTime() - heldDays * DAY)) < heldPerSender;
  }

  setBookmark(name: string, value: string): Promise<void> {
    return this.#transaction.setBookmark(name, value);
  }

  async #enqueue(uid: string, message: OutgoingMessage): Promise<QueuedMail> {
    const { language, zone } = this.settings;
    const { method, from, to, automatic } = message;
    const { now } = this.context;
    const messageId = `<${randomUUID()}@${domainToASCII(from.address.slice(from.address.lastIndexOf('@') + 1)) || 'imip.invalid'}>`;
    const { subject, bytes } = await composeMail(message, { messageId, date: now, language, zone });
    const item = {
      id: messageId,
      uid,
      from: from.address,
      to,
      subject,
      body: bytes,
      automatic,
      createdAt: now.getTime(),
    };
    await this.#transaction.enqueue({ kind: 'mail', ...item });
    return { to, messageId, method, subject };
  }
}
