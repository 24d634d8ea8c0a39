import { pino } from 'pino';
import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import { ImipError } from '../errors.js';
import type { Result } from '../mailbox/index.js';
import type { Delivery } from '../outbox/index.js';
import type { Store } from '../store/index.js';
import type { Refusal } from '../transport/lmtp/index.js';
import { isAboutInfrastructure } from './failures.js';
import type { ServiceLogger, ServiceOptions } from './options.js';
import { WITHDRAWN } from './reminders.js';

/** One mail on its way into one mailbox. The mail server logs `id` with our reply. */
export interface MailCopy {
  readonly id: string;
  readonly mailbox: string;
  readonly bytes: number;
}

/** The log and the metrics. Nothing that a mail said passes through here: no subject, sender, UID or text. */
export class Monitor {
  readonly log: ServiceLogger;
  readonly #store: Store;
  readonly #registry = new Registry();
  readonly #mails = this.#counter('imip_mails_total', 'Mails by what became of them, per mailbox reached.', 'status');
  readonly #results = this.#counter('imip_results_total', 'Results by outcome.', 'outcome');
  readonly #deliveries = this.#counter('imip_deliveries_total', 'Attempts to deliver outbox items.', 'kind', 'status');
  readonly #duration = new Histogram({
    name: 'imip_mail_duration_seconds',
    help: 'Time from the end of a mail to its commit.',
    buckets: [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10],
    registers: [this.#registry],
  });
  readonly #outbox = new Gauge({
    name: 'imip_outbox_items',
    help: 'Items in the outbox of the whole store.',
    labelNames: ['status'],
    registers: [this.#registry],
  });

  constructor(store: Store, { logger, logLevel = 'info' }: ServiceOptions) {
    const formatters = { level: (level: string) => ({ level }) };
    this.log =
      logger ?? pino({ level: logLevel, timestamp: pino.stdTimeFunctions.isoTime, formatters }, process.stderr);
    this.#store = store;
  }

  /** Adds the process's memory, processor time and event loop lag to the metrics. */
  watchProcess(): void {
    collectDefaultMetrics({ register: this.#registry });
  }

  accepted(copy: MailCopy, results: readonly Result[], milliseconds: number): void {
    this.#mails.inc({ status: 'accepted' });
    this.#duration.observe(milliseconds / 1000);
    for (const { outcome } of results) this.#results.inc({ outcome });
    const outcomes = [...new Set(results.map(({ outcome }) => outcome))];
    const reasons = [...new Set(results.map(({ reason }) => reason.code))];
    this.log.info({ ...copy, outcomes, reasons, milliseconds: Math.round(milliseconds) }, 'mail accepted');
  }

  deferred(copy: MailCopy, error: unknown): void {
    this.#mails.inc({ status: 'deferred' });
    this.log.error({ ...copy, ...describe(error) }, 'mail deferred');
  }

  refused(refusal: Refusal): void {
    this.#mails.inc({ status: refusal });
    this.log.warn({ reason: refusal }, 'mail refused');
  }

  delivered({ item: { mailbox, id, kind, status, attempts }, error }: Delivery): void {
    this.#deliveries.inc({ kind, status: error === WITHDRAWN ? 'withdrawn' : status });
    const fields = { mailbox, id, kind, attempts, error: error === null ? undefined : withoutServerText(error) };
    if (status === 'sent') this.log.info(fields, 'delivered');
    else if (error === WITHDRAWN) this.log.info({ mailbox, id }, 'reminder withdrawn');
    else if (status === 'waiting') this.log.warn(fields, 'delivery put off');
    else this.log.error(fields, 'delivery given up');
  }

  failed(what: string, error: unknown): void {
    this.log.error(describe(error), `${what} failed`);
  }

  /** Prometheus's text format. While the store is away, the outbox is left out and the rest still given. */
  async metrics(): Promise<{ type: string; text: string }> {
    const count = async (status: 'waiting' | 'failed') =>
      this.#outbox.set({ status }, await this.#store.outbox.count({ statuses: [status] }));
    await Promise.all([count('waiting'), count('failed')]).catch(() => this.#outbox.reset());
    return { type: this.#registry.contentType, text: await this.#registry.metrics() };
  }

  #counter(name: string, help: string, ...labelNames: string[]): Counter {
    return new Counter({ name, help, labelNames, registers: [this.#registry] });
  }
}

/** The message of an unforeseen error may quote the mail, so only its kind and place are given. */
function describe(error: unknown): { error: string; stack?: string[] } {
  if (isAboutInfrastructure(error)) return { error: error.message };
  if (!(error instanceof Error)) return { error: typeof error };
  const frames = (error.stack ?? '').split('\n').slice(error.message.split('\n').length);
  return { error: error instanceof ImipError ? error.code : error.name, stack: frames.map((frame) => frame.trim()) };
}

/** A server's refusal may quote the mail as well. Its codes are kept; `imip outbox` shows the whole of it. */
function withoutServerText(error: string): string {
  return error
    .replace(/(^|; )\S+@\S+: /g, '$1')
    .replace(/^(.*?: )??([45]\d\d)(?:[ -]([45]\.\d+\.\d+))?[ -].*/s, '$1$2 $3')
    .trim();
}
