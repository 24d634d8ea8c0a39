import { ImipError } from '../../errors.js';
import { type Authentication, domainOf, isAligned } from './authentication-results.js';
import type { ReceivedMail } from './received-mail.js';

const MOST_SIGNATURES = 5;

/** How signatures are checked. */
export interface DkimOptions {
  /** Answers DNS queries as `dns.promises.resolve` does, which is the default. */
  readonly resolver?: (name: string, type: string) => Promise<string[][] | string[]>;
}

/**
 * Checks the mail's DKIM signatures with the optional package mailauth. A broken signature is as good as none (RFC 6376
 * §6.1), so this never gives `fail`. Throws `unavailable` if the key of the sender's own domain cannot be fetched now.
 */
export async function verifyDkim(mail: ReceivedMail, options: DkimOptions = {}): Promise<Authentication> {
  const { dkimVerify } = await loadMailauth();
  const { root } = mail;
  const author = domainOf(mail.from?.address);
  if (root === null || author === '' || root.rawHeaders('dkim-signature').length === 0) return 'none';
  const message = Buffer.concat([withUsefulSignatures(root.rawHeader, author), root.rawBody]);
  const { results } = await dkimVerify(message, { resolver: options.resolver });
  const statuses = results.filter((one) => isAligned(domainOf(one.signingDomain), author)).map(({ status }) => status);
  if (statuses.some(({ result, underSized }) => result === 'pass' && !underSized)) return 'pass';
  if (!statuses.some(({ result }) => result === 'temperror')) return 'none';
  throw new ImipError('unavailable', "DNS gave no answer for the DKIM key of the sender's domain. Try again later.");
}

/**
 * Leaves out the signatures that could not count, so that a mail cannot cause DNS queries at will: those of other
 * domains, and those with a body length, after which anyone can add a calendar (RFC 6376 §8.2).
 */
function withUsefulSignatures(header: Uint8Array, author: string): Buffer {
  let kept = 0;
  const fields = Buffer.from(header)
    .toString('latin1')
    .split(/(?<=\n)(?![ \t])/);
  const useful = fields.filter((field) => {
    if (!/^(?:dkim-signature|arc-[a-z-]+)\s*:/i.test(field)) return true;
    const tags = field.replace(/\s+/g, '').replace(':', ';');
    const isUseful =
      /^dkim/i.test(tags) && isAligned(domainOf(/;d=([^;]*)/.exec(tags)?.[1]), author) && !/;l=/i.test(tags);
    return isUseful && ++kept <= MOST_SIGNATURES;
  });
  return Buffer.from(useful.join(''), 'latin1');
}

async function loadMailauth() {
  try {
    return await import('mailauth/lib/dkim/verify.js');
  } catch (cause) {
    throw new ImipError('missing-package', 'Checking DKIM needs the package mailauth. Run: npm install mailauth', {
      cause,
    });
  }
}
