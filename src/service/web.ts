import { once } from 'node:events';
import { createServer } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import { demand } from '../errors.js';
import { checkRsvp, type RsvpOptions } from '../mailbox/index.js';
import { listen } from '../transport/index.js';
import { type ApiToken, type WebOptions, webHandler } from '../web/index.js';
import type { Directory } from './directory.js';
import type { ServiceOptions } from './options.js';

/** Milliseconds that a stop waits for the requests under way. */
const GRACE = 10_000;
const TIMEOUTS = { headersTimeout: 10_000, requestTimeout: 120_000, connectionsCheckingInterval: 5000 };

/** The service's public side: the RSVP page and the API. Health and metrics have a server of their own. */
export class Web {
  /** For every mailbox. Another process may be the one that serves the page. */
  readonly rsvp: RsvpOptions | undefined;
  readonly #tokens: readonly ApiToken[];

  constructor({ web, rsvp, apiTokens }: ServiceOptions, directory: Directory) {
    const secret = rsvp?.secret ?? process.env.IMIP_RSVP_SECRET;
    demand(!rsvp || secret, 'RSVP links need a secret in IMIP_RSVP_SECRET. Make one with: openssl rand -hex 32');
    this.rsvp = rsvp && { url: rsvp.url, secret: secret ?? '' };
    if (this.rsvp) checkRsvp(this.rsvp);
    demand(web !== undefined || !apiTokens?.length, 'Say in "web" where to serve the API, as in 127.0.0.1:8080.');
    this.#tokens = (web === undefined ? [] : (apiTokens ?? tokensInEnvironment())).map((given) => {
      if (typeof given === 'string') return given;
      const mailbox = directory.find(given.mailbox);
      demand(mailbox, 'An API token is limited to an address that is no mailbox here.');
      return { ...given, mailbox };
    });
    if (web === undefined) return;
    demand(rsvp || this.#tokens.length > 0, '"web" has nothing to serve. Set IMIP_API_TOKENS, or an RSVP URL.');
    // A weak token stops a check of the settings too.
    this.#handler({ mailbox: () => null });
  }

  /** Gives where it listens, and what stops it. */
  async serve(place: string, host: WebOptions): Promise<{ address: string; close(): Promise<void> }> {
    const server = createServer(TIMEOUTS, getRequestListener(this.#handler(host), { overrideGlobalObjects: false }));
    const address = await listen(server, place);
    const close = async () => {
      const idle = setInterval(() => server.closeIdleConnections(), 50);
      const late = setTimeout(() => server.closeAllConnections(), GRACE);
      await once(server.close(), 'close');
      clearInterval(idle);
      clearTimeout(late);
    };
    return { address, close };
  }

  #handler(host: WebOptions) {
    return webHandler({ ...host, rsvp: this.rsvp, tokens: this.#tokens });
  }
}

/** Each is `TOKEN` or `ADDRESS:TOKEN`. A token has no colon. */
function tokensInEnvironment(): ApiToken[] {
  const words = (process.env.IMIP_API_TOKENS ?? '').split(/[\s,]+/).filter(Boolean);
  return words.map((word) => {
    const colon = word.lastIndexOf(':');
    return colon < 0 ? word : { mailbox: word.slice(0, colon), token: word.slice(colon + 1) };
  });
}
