import { EventEmitter } from 'node:events';
import { ImipError } from '../errors.js';
import { resolveLimits } from '../limits.js';
import { Mailbox } from '../mailbox/index.js';
import { type Couriers, mailCourier } from '../outbox/index.js';
import type { Store } from '../store/index.js';
import { openStore } from '../store/node/index.js';
import {
  type CaldavMirror,
  credentialsInEnvironment,
  listen,
  requireTsdav,
  smtpTransport,
  webhookCourier,
  webhookFollowUp,
} from '../transport/index.js';
import { LmtpServer } from '../transport/lmtp/index.js';
import { checkSettings } from './check.js';
import { Directory } from './directory.js';
import { probeStore, statusServer } from './http.js';
import { Intake } from './intake.js';
import { calendarUrlsIn, Mirrors } from './mirrors.js';
import { Monitor } from './monitor.js';
import type { ServiceOptions } from './options.js';
import { Reminders } from './reminders.js';
import type { Service, ServiceEvents } from './service.js';
import { Web } from './web.js';
import { Worker } from './worker.js';

export class RunningService extends EventEmitter<ServiceEvents> implements Service {
  lmtp = '';
  http: string | null = null;
  web: string | null = null;
  readonly #options: ServiceOptions;
  readonly #directory: Directory;
  readonly #web: Web;
  readonly #store: Store;
  readonly #monitor: Monitor;
  readonly #mirrors: Mirrors;
  readonly #reminders: Reminders;
  /** What has to be closed, in the order in which it was opened. */
  readonly #closers: (() => unknown)[] = [];
  #stopped: Promise<void> | undefined;

  static async start(options: ServiceOptions): Promise<Service> {
    const service = new RunningService(options);
    try {
      await service.#open();
      return service;
    } catch (error) {
      await service.#close();
      throw error;
    }
  }

  static async check(options: ServiceOptions): Promise<void> {
    const service = new RunningService(options);
    await service.#couriers().finally(() => service.#close());
  }

  private constructor(options: ServiceOptions) {
    super({ captureRejections: true });
    checkSettings(options, 'The settings are wrong');
    if (options.lmtp === undefined)
      throw new ImipError('invalid-argument', 'Say in "lmtp" where to listen, as in 127.0.0.1:2424.');
    this.#options = options;
    this.#directory = new Directory(options);
    this.#web = new Web(options, this.#directory);
    this.#mirrors = new Mirrors(options);
    this.#store = typeof options.store === 'object' ? options.store : openStore(options.store);
    if (this.#store !== options.store) this.#closers.push(() => this.#store.close());
    this.#monitor = new Monitor(this.#store, options);
    this.#reminders = new Reminders(this.#store, this.#directory, this.#monitor.log, options.limits);
    if (options.webhook?.reminderMinutes !== undefined && !this.#store.mailboxes)
      throw new ImipError('unsupported', 'Reminders need a store that has the method mailboxes().');
  }

  mailbox(address: string): Mailbox | null {
    const id = this.#directory.find(address);
    return id === null ? null : this.#mailboxOf(id, [address]);
  }

  stop(): Promise<void> {
    this.#stopped ??= this.#close().then(() => this.#monitor.log.info({}, 'stopped'));
    return this.#stopped;
  }

  override [EventEmitter.captureRejectionSymbol](error: unknown, ..._event: unknown[]): void {
    this.#monitor.failed('listener', error);
  }

  async #open(): Promise<void> {
    const { http, web, smtp } = this.#options;
    const worker = this.#worker(await this.#couriers());
    await probeStore(this.#store);
    this.#closers.push(() => worker.stop());
    const intake = this.#intake(worker);
    this.#closers.push(() => intake.stop());
    const lmtp = this.#lmtpServer(intake);
    this.lmtp = await lmtp.listen(this.#options.lmtp);
    this.#closers.push(() => lmtp.close());
    if (http !== undefined) await this.#serveStatus(http);
    if (web !== undefined) await this.#serveWeb(web, intake, worker);
    worker.start();
    this.#monitor.log.info({ lmtp: this.lmtp, http: this.http, web: this.web }, 'listening');
    if (!smtp) this.#monitor.log.warn({}, 'no SMTP server is set, so outgoing mail waits in the outbox');
  }

  async #close(): Promise<void> {
    for (const close of this.#closers.splice(0).reverse()) await close();
  }

  async #couriers(): Promise<Couriers> {
    const { smtp, webhook, credentials } = this.#options;
    const couriers: Couriers = {};
    if (webhook) {
      const post = webhookCourier(webhook.url, webhook.secret ?? process.env.IMIP_WEBHOOK_SECRET);
      // Another worker may have queued reminders, even if this one does not.
      couriers.webhook = this.#reminders.courier(post);
    }
    if (typeof smtp === 'object') couriers.mail = mailCourier(smtp);
    else if (smtp) {
      const transport = await smtpTransport(smtp, {
        ...(credentials?.smtp ?? credentialsInEnvironment('SMTP')),
        pool: true,
      });
      this.#closers.push(() => transport.close());
      couriers.mail = mailCourier(transport);
    }
    const calendarUrls = calendarUrlsIn(this.#options);
    // A URL that is none, or a missing package, stops the service now and not at the first mail.
    for (const url of calendarUrls) this.#mirrors.of(url, 'name@example.com');
    if (calendarUrls.length > 0) {
      await requireTsdav();
      couriers.caldav = async (item) => this.#mirrorOf(item.mailbox)?.courier(this.#mailboxOf(item.mailbox))(item);
    }
    return couriers;
  }

  #mirrorOf(id: string): CaldavMirror | null {
    const url = this.#directory.calendarUrlOf(id);
    return url === undefined ? null : this.#mirrors.of(url, id);
  }

  #mailboxOf(id: string, recipients: readonly string[] = []): Mailbox {
    const { webhook } = this.#options;
    const mirror = this.#mirrorOf(id);
    const followUps = [webhook && webhookFollowUp(webhook.outcomes), mirror?.followUp].filter(
      (one) => one !== undefined,
    );
    return new Mailbox({
      ...this.#directory.optionsOf(id, recipients),
      store: this.#store,
      rsvp: this.#web.rsvp,
      followUps,
      lookUp: mirror?.lookUp,
      mailedElsewhere: mirror?.mailedElsewhere,
    });
  }

  #worker(couriers: Couriers): Worker {
    const { backoff, keepDays = 365 } = this.#options;
    const minutes = this.#options.webhook?.reminderMinutes;
    return new Worker(this.#store, {
      couriers,
      webhookConcurrency: this.#options.webhook?.concurrency,
      reminders:
        minutes === undefined ? [] : [() => this.#reminders.queue(minutes), () => this.#reminders.queueCostly(minutes)],
      backoff,
      keepDays,
      onDelivery: (delivery) => {
        this.#monitor.delivered(delivery);
        this.#tell(() => this.emit('delivery', delivery));
      },
      onPruned: (counts) => this.#monitor.log.debug(counts, 'pruned'),
      onError: (error) => this.#monitor.failed('outbox worker', error),
    });
  }

  #intake(worker: Worker): Intake {
    const { limits, zoneAliases } = this.#options;
    return new Intake({
      reading: { limits, zoneAliases },
      directory: this.#directory,
      monitor: this.#monitor,
      mailboxOf: (id, recipients) => this.#mailboxOf(id, recipients),
      onCommit: (results, mailbox) => {
        for (const result of results) this.#tell(() => this.emit('result', result, mailbox));
        if (results.some(({ outcome }) => outcome !== 'none')) worker.wake();
      },
    });
  }

  #lmtpServer(intake: Intake): LmtpServer {
    const { capacity: { connections = 100, bytes = 256 * 2 ** 20 } = {}, limits } = this.#options;
    return new LmtpServer({
      messageSize: resolveLimits(limits).messageSize,
      connections,
      bytes,
      knows: (recipient) => this.#directory.find(recipient) !== null,
      deliver: (arrival) => intake.deliver(arrival),
      onRefusal: (refusal) => this.#monitor.refused(refusal),
      onError: (error) => this.#monitor.failed('connection', error),
    });
  }

  async #serveStatus(place: string): Promise<void> {
    const server = statusServer(this.#store, this.#monitor);
    this.http = await listen(server, place);
    this.#closers.push(() => server.close().closeAllConnections());
    this.#monitor.watchProcess();
  }

  async #serveWeb(place: string, intake: Intake, worker: Worker): Promise<void> {
    const { address, close } = await this.#web.serve(place, {
      mailbox: (id) => {
        const mailbox = this.mailbox(id);
        return mailbox?.on('result', (result) => this.#tell(() => this.emit('result', result, mailbox)));
      },
      inTurn: (id, size, work) => intake.amongMail(id, size, work),
      onCommit: () => worker.wake(),
      onError: (error) => this.#monitor.failed('web request', error),
    });
    this.web = address;
    this.#closers.push(close);
  }

  #tell(emit: () => void): void {
    try {
      emit();
    } catch (error) {
      this.#monitor.failed('listener', error);
    }
  }
}
