import { sha256 } from '#runtime';
import { demand } from '../../errors.js';
import { refuseUnknownFields } from '../../unknown-fields.js';
import type { ApiToken } from '../options.js';
import { Problem } from '../problem.js';

const SHORTEST = 32;
/** Of 32 random hexadecimal digits, fewer differ once in some 30 million tokens. */
const FEWEST_DIFFERENT = 8;

/** Who may use the API. */
export class Tokens {
  readonly #known: readonly { readonly digest: string; readonly mailbox: string | null }[];

  constructor(tokens: readonly ApiToken[], rsvpSecret: string | undefined) {
    demand(Array.isArray(tokens), 'Give the tokens as a list, each a string or { token, mailbox }.');
    this.#known = tokens.map((given) => {
      if (typeof given !== 'string') {
        refuseUnknownFields(given, ['token', 'mailbox'], 'an API token');
        // An id that is undefined by mistake must not open every mailbox.
        demand(typeof given.mailbox === 'string' && given.mailbox, "An API token's mailbox is the id of a mailbox.");
      }
      const { token, mailbox } = typeof given === 'string' ? { token: given, mailbox: null } : given;
      demand(
        isStrong(token),
        `An API token needs ${SHORTEST} random characters or more, without blanks. Make one with: openssl rand -hex 32`,
      );
      demand(token !== rsvpSecret, 'An API token must differ from the RSVP secret, or its holder could sign links.');
      return { digest: sha256([token], 'hex'), mailbox };
    });
  }

  get isEmpty(): boolean {
    return this.#known.length === 0;
  }

  /** Those of the ids that the request may use, whether there is such a mailbox or not. It throws for none (RFC 6750 §3). */
  authorize(request: Request, ids: readonly string[]): string[] {
    const token = /^Bearer +(\S+)$/i.exec(request.headers.get('Authorization') ?? '')?.[1];
    if (token === undefined) throw refusal('unauthorized', 'Send a token, as in Authorization: Bearer TOKEN.', '');
    const digest = sha256([token], 'hex');
    const matching = this.#known.filter((known) => isSameDigest(known.digest, digest));
    if (matching.length === 0) throw refusal('unauthorized', 'The token is not known.', ' error="invalid_token"');
    const allowed = ids.filter((id) => matching.some(({ mailbox }) => mailbox === null || mailbox === id));
    if (allowed.length > 0) return allowed;
    throw refusal('forbidden', 'The token is for another mailbox.', ' error="insufficient_scope"');
  }
}

/** The characters are those of RFC 6750 §2.1. */
function isStrong(token: unknown): boolean {
  if (typeof token !== 'string' || token.length < SHORTEST || !/^[\w.~+/-]+=*$/.test(token)) return false;
  const repeatsItself = (period: number) => token.startsWith(token.slice(period));
  const periods = Array.from({ length: SHORTEST / 2 }, (_, index) => index + 1);
  return new Set(token).size >= FEWEST_DIFFERENT && !periods.some(repeatsItself);
}

/** Takes the same time wherever they differ. */
function isSameDigest(one: string, other: string): boolean {
  let difference = 0;
  for (let index = 0; index < one.length; index++) difference |= one.charCodeAt(index) ^ other.charCodeAt(index);
  return difference === 0;
}

function refusal(code: 'unauthorized' | 'forbidden', detail: string, parameters: string): Problem {
  return new Problem(code, detail, { headers: { 'WWW-Authenticate': `Bearer${parameters}` } });
}
