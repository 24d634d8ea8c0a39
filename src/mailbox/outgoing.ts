import { type EventState, eventOf, hasSameContent, type MailRecord, type OutgoingMessage } from '../itip/index.js';
import type { MailboxTransaction } from '../store/index.js';
import { type ComposedMail, Composer, type ComposerSettings } from './composer.js';
import { HourlyLimit } from './hourly-limit.js';
import type { Settings } from './options.js';
import type { QueuedMail, Result } from './results.js';

type OutgoingSettings = ComposerSettings & Pick<Settings, 'limits' | 'followUps'>;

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

  composerOf(state: EventState, messages: readonly OutgoingMessage[]): Composer {
    return new Composer(state, messages, this.#settings);
  }

  /** Queues the mails, and gives the state with them on its list. */
  async queue(
    state: EventState,
    composed: Composer | readonly ComposedMail[],
  ): Promise<{ state: EventState; mails: QueuedMail[] }> {
    const mails: QueuedMail[] = [];
    const records: MailRecord[] = [];
    for await (const mail of composed instanceof Composer ? composed.compose(this.#now) : composed) {
      const { messageId, subject, bytes: body } = mail;
      const { method, to, automatic } = mail.message;
      const from = mail.message.from.address;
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
      mails.push({ to, messageId, method, subject });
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
}
