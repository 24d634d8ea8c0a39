import type { EventEmitter } from 'node:events';
import type { Mailbox, Result } from '../mailbox/index.js';
import type { Delivery } from '../outbox/index.js';
import type { ServiceOptions } from './options.js';

/** What a {@link Service} tells its listeners. One that throws is logged, and changes nothing. */
export interface ServiceEvents {
  /** A mail's result, after its commit. */
  result: [result: Result, mailbox: Mailbox];
  /** An attempt to deliver an outbox item. */
  delivery: [delivery: Delivery];
}

/** A running service. */
export interface Service extends EventEmitter<ServiceEvents> {
  /** Where it takes mail, with the real port if 0 was asked for. */
  readonly lmtp: string;
  /** Where it serves `/healthz` and `/metrics`, if anywhere. */
  readonly http: string | null;
  /** Where it serves the RSVP page and the API, if anywhere. */
  readonly web: string | null;
  /** The mailbox that gets this address's mail, or null. What it queues, the service sends. */
  mailbox(address: string): Mailbox | null;
  /** Takes no more mail, finishes the mails and deliveries under way, and closes what the service opened. */
  stop(): Promise<void>;
}

/**
 * Runs what `imip serve` runs: takes mail over LMTP, keeps each recipient's calendar, and empties the outbox.
 * It resolves once the store is open and the service listens.
 */
export async function startService(options: ServiceOptions): Promise<Service> {
  const { RunningService } = await import('./running-service.js');
  return RunningService.start(options);
}

/** Throws what {@link startService} would throw for these settings, without connecting to anything. */
export async function checkService(options: ServiceOptions): Promise<void> {
  const { RunningService } = await import('./running-service.js');
  await RunningService.check(options);
}

/** Reads and checks a config file of `imip serve`. */
export async function readServiceConfig(path: string): Promise<Partial<ServiceOptions>> {
  const { readConfigFile } = await import('./config-file.js');
  return readConfigFile(path);
}
