import type { Mailbox, QueuedMail } from '../../mailbox/index.js';
import { type Delivery, deliverOutbox } from '../../outbox/index.js';
import { EXIT } from '../failure.js';
import { suggestion } from '../mailbox/suggestion.js';
import type { MailboxFlags } from '../options/mailbox.js';
import { carrierWords, type SendingFlags } from '../options/sending.js';
import { note, warn } from '../terminal/output.js';
import { counted, dim } from '../terminal/text.js';
import type { Destination } from './destination.js';

/** A mail that a command queued, and what became of it. */
export interface DispatchedMail extends QueuedMail {
  readonly status: 'waiting' | 'failed' | Destination['verb'];
  readonly error: string | null;
  readonly path?: string;
  readonly raw?: string;
}

/** Delivers the mail that one command queues. What was in the outbox before stays there. */
export class Dispatcher {
  readonly #mailbox: Mailbox;
  readonly #destination: Destination | null;
  readonly #undelivered: DispatchedMail[] = [];
  #isFirst = true;

  constructor(mailbox: Mailbox, destination: Destination | null) {
    this.#mailbox = mailbox;
    this.#destination = destination;
  }

  /** 0 if no attempt failed. */
  get exitCode(): number {
    return exitCodeOf(this.#undelivered);
  }

  async dispatch(mails: readonly QueuedMail[], { isLast = true } = {}): Promise<DispatchedMail[]> {
    if (mails.length === 0) return [];
    const destination = this.#destination;
    const couriers = { mail: destination?.courier(this.#isFirst && isLast && mails.length === 1) };
    this.#isFirst = false;
    const dispatched: DispatchedMail[] = [];
    for (const mail of mails) {
      const filter = { mailbox: this.#mailbox.id, ids: [mail.messageId] };
      const [delivery] = await deliverOutbox(this.#mailbox.store, couriers, filter);
      const fate = delivery && destination ? fateOf(delivery, destination) : WAITING;
      dispatched.push({ ...mail, ...fate });
      if (fate.status !== destination?.verb) this.#undelivered.push({ ...mail, ...fate });
    }
    return dispatched;
  }

  /** Says how to send what is left. */
  advise(flags: MailboxFlags & SendingFlags): void {
    if (flags.dryRun) {
      note([dim('This was a dry run: nothing was stored or sent.')]);
      return;
    }
    const count = this.#undelivered.length;
    if (count === 0) return;
    const error = this.#undelivered.find((mail) => mail.error !== null)?.error;
    if (error) {
      const retry = suggestion(flags, 'outbox', 'retry', ...carrierWords(flags));
      warn(`${counted(count, 'mail')} could not be sent: ${error}`, `Nothing is lost. Try again with: ${retry}`);
    } else if (!this.#destination) {
      const waits = count === 1 ? 'The mail waits in the outbox. Send it' : 'The mails wait in the outbox. Send them';
      note([dim(`${waits} with: `), suggestion(flags, 'outbox', 'send', '--smtp', 'URL')]);
    }
  }
}

type Fate = Omit<DispatchedMail, keyof QueuedMail>;

const WAITING: Fate = { status: 'waiting', error: null };

export function fateOf({ item, error }: Delivery, destination: Destination): Fate {
  if (item.status !== 'sent') return { status: item.status, error };
  return { status: destination.verb, error: null, ...destination.facts(item) };
}

export function exitCodeOf(fates: readonly Fate[]): number {
  const failures = fates.filter(({ error }) => error !== null);
  if (failures.length === 0) return 0;
  return failures.some(({ status }) => status === 'waiting') ? EXIT.tryLater : EXIT.unavailable;
}
