import { createHash, randomBytes } from 'node:crypto';
import { ImipError } from '../errors.js';
import { groupBy } from '../group-by.js';
import type { ReadOptions } from '../ical/index.js';
import { InboundMail, type Mailbox, type Result, type Verifications } from '../mailbox/index.js';
import type { Arrival, Status } from '../transport/lmtp/index.js';
import type { Directory } from './directory.js';
import { Failures, isAboutInfrastructure } from './failures.js';
import { MemoryBudget } from './memory-budget.js';
import type { Monitor } from './monitor.js';
import { type Account, Scheduler } from './scheduler.js';

/** Half of what a mail server waits for our replies (RFC 5321 §4.5.3.2.6). Past that it would repeat every recipient. */
const LONGEST_MAIL = 300_000;
/** Milliseconds after which a mail that waits for DNS gives its room to another. */
const DNS_PATIENCE = 100;

export interface IntakeSettings {
  readonly reading: ReadOptions;
  readonly directory: Directory;
  readonly monitor: Monitor;
  mailboxOf(id: string, recipients: readonly string[]): Mailbox;
  onCommit(results: readonly Result[], mailbox: Mailbox): void;
}

/** What the recipients of one mail share. */
interface SharedMail {
  readonly account: Account;
  readonly arrivedAt: number;
  /** Reads the mail at the first call. */
  read(mailbox: string): Promise<InboundMail>;
  /** Frees the heap of what was read. */
  forget(): void;
  readonly verifications: Verifications;
  hash(): string;
}

/** Takes a mail from its arrival to a status for each recipient. */
export class Intake {
  readonly #settings: IntakeSettings;
  readonly #scheduler = new Scheduler();
  readonly #memory = new MemoryBudget();
  readonly #failures = new Failures();
  #isStopped = false;

  constructor(settings: IntakeSettings) {
    this.#settings = settings;
  }

  /** Recipients who share a mailbox share one delivery. */
  async deliver(arrival: Arrival): Promise<Status[]> {
    const idOf = (recipient: string) => this.#settings.directory.find(recipient) ?? recipient;
    const mail = this.#share(arrival);
    const waiting = groupBy(arrival.recipients, idOf);
    const statuses = new Map<string, Status>();
    const deliverTo = async ([id, recipients]: [string, string[]]) => {
      const status = await this.#deliverTo(id, recipients, mail);
      if (status === null) return;
      waiting.delete(id);
      for (const recipient of recipients) statuses.set(recipient, status);
    };
    while (waiting.size > 0) {
      await Promise.allSettled(mail.verifications.values());
      await this.#memory.within(arrival.bytes.length, () => Promise.all([...waiting].map(deliverTo)));
      mail.forget();
    }
    return arrival.recipients.flatMap((recipient) => statuses.get(recipient) ?? []);
  }

  /** Runs the work on a mail that was posted to the API, in its turn. */
  amongMail<Value>(id: string, size: number, work: () => Promise<Value>): Promise<Value> {
    return this.#scheduler.run({ sender: `API ${id}`, size, lastStep: 0, dueAt: performance.now() }, id, work);
  }

  /** Puts off the recipients whose turn has not come. */
  stop(): void {
    this.#isStopped = true;
  }

  #share({ bytes, sender }: Arrival): SharedMail {
    let read: Promise<InboundMail> | undefined;
    let hash: string | undefined;
    const arrivedAt = performance.now();
    const mail: SharedMail = {
      account: { sender, size: bytes.length, lastStep: 0, dueAt: arrivedAt },
      arrivedAt,
      read: (id) =>
        (read ??= this.#inTurn(mail, id, () => new InboundMail(bytes, this.#settings.reading, mail.verifications))),
      forget: () => {
        read = undefined;
      },
      verifications: new Map(),
      hash: () => (hash ??= createHash('sha256').update(bytes).digest('base64')),
    };
    return mail;
  }

  /** Null if the mail has given way to another while it waits for DNS. */
  async #deliverTo(id: string, recipients: readonly string[], mail: SharedMail): Promise<Status | null> {
    const { directory, monitor, mailboxOf, onCommit } = this.#settings;
    const copy = { id: randomBytes(6).toString('hex'), mailbox: id, bytes: mail.account.size };
    const failureKey = () => `${mail.hash()} ${id}`;
    try {
      if (this.#failures.isPaused(failureKey))
        throw new ImipError('unavailable', 'This mail has failed again and again, and is now tried once an hour.');
      const inbound = await mail.read(id);
      // Outside a turn, so that nobody waits for this sender's DNS.
      const verdict = inbound.authenticate(directory.optionsOf(id));
      while (!(await endsWithin(verdict, DNS_PATIENCE))) if (this.#memory.isWanted(mail.account.size)) return null;
      const mailbox = mailboxOf(id, recipients);
      // Nothing automatic goes back to an empty sender (RFC 3834 §2).
      const options = { addressed: true, automaticAnswers: mail.account.sender !== null };
      const results = await this.#inTurn(mail, id, () => mailbox.processRead(inbound, options));
      monitor.accepted(copy, results, performance.now() - mail.arrivedAt);
      onCommit(results, mailbox);
      return { code: 250, text: `${[...new Set(results.map(({ outcome }) => outcome))].join(', ')} (${copy.id})` };
    } catch (error) {
      if (!isAboutInfrastructure(error)) this.#failures.add(failureKey());
      monitor.deferred(copy, error);
      return { code: 451, text: `The mail could not be stored, try again later (${copy.id})` };
    }
  }

  #inTurn<Value>({ account, arrivedAt }: SharedMail, id: string, work: () => Value | Promise<Value>): Promise<Value> {
    return this.#scheduler.run(account, id, () => {
      if (this.#isStopped) throw new ImipError('unavailable', 'The service is stopping.');
      if (performance.now() - arrivedAt > LONGEST_MAIL)
        throw new ImipError('unavailable', "This recipient's turn did not come within five minutes.");
      return work();
    });
  }
}

function endsWithin(work: Promise<unknown>, milliseconds: number): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, milliseconds, false);
    work.then(() => resolve(true), reject).finally(() => clearTimeout(timer));
  });
}
