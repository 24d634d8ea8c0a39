import { verifySignatures } from '#dkim-check';
import type { ReceivedMail } from '../received-mail.js';
import { domainOf } from './domains.js';
import type { Authentication } from './results.js';

/** How signatures are checked. */
export interface DkimOptions {
  /** Answers DNS queries as `dns.promises.resolve` does, which is the default. */
  readonly resolver?: (name: string, type: string) => Promise<string[][] | string[]>;
}

/**
 * Checks the mail's DKIM signatures with the optional package mailauth. A broken signature is as good as none (RFC 6376
 * §6.1), and so is one whose domain does not give its key, so this never gives `fail`. Throws `unavailable` only if DNS
 * answers no query at all.
 */
export async function verifyDkim(mail: ReceivedMail, options: DkimOptions = {}): Promise<Authentication> {
  // The mail's calendars are not kept alive while DNS is waited for.
  return verifySignatures(mail.root, domainOf(mail.from?.address), options);
}
