import { createHash } from 'node:crypto';
import type { DAVResponse } from 'tsdav';
import { ImipError } from '../../errors.js';
import { type Account, type Credentials, connectionTrouble, parseAccount, tokenOf } from '../account.js';
import { importPeer } from '../peer.js';

type Tsdav = Pick<typeof import('tsdav'), 'propfind' | 'davRequest' | 'createObject' | 'updateObject'>;

const TIMEOUT = 30_000;
const MOST_REDIRECTS = 5;
const REDIRECTS = [301, 302, 307, 308];
const CALENDAR = { 'content-type': 'text/calendar; charset=utf-8' };
/** The statuses with which a server refuses one resource for what it holds (RFC 4791 §5.3.2.1). */
const REFUSALS = [400, 403, 409, 413, 415, 422];

/** A calendar object resource (RFC 4791 §4.1). */
export interface Resource {
  readonly url: string;
  readonly etag: string;
  readonly text: string;
}

/** One CalDAV calendar. Nothing is ever requested from another origin than its own. */
export class Collection {
  readonly #account: Account;
  readonly #credentials: Credentials;

  constructor(url: string, credentials: Credentials) {
    this.#account = parseAccount(url, ['https:', 'http:'], 'https://user@dav.example.com/user/calendar/');
    this.#credentials = credentials;
    const { url: own, user } = this.#account;
    if (!own.pathname.endsWith('/')) own.pathname += '/';
    if (user === '' && credentials.password && !credentials.accessToken) {
      throw new ImipError(
        'invalid-argument',
        'The CalDAV URL names no user for the password. Write https://user@host/…',
      );
    }
  }

  /** For messages: without user, password or query. */
  get name(): string {
    return this.#account.url.origin + this.#account.url.pathname;
  }

  /** Throws unless the URL leads to a calendar that the user may read. */
  async check(): Promise<void> {
    const { propfind } = await loadTsdav();
    const [found] = await propfind({ ...this.#target(), depth: '0', props: { 'd:resourcetype': {} } });
    if (found !== undefined && found.status >= 500) throw this.#failure(found.status);
    if (found?.props?.resourcetype?.calendar === undefined) {
      throw new ImipError(
        'not-found',
        `There is no CalDAV calendar at ${this.name}. Give the URL of the calendar itself.`,
      );
    }
  }

  /** The resources of one component type whose UID contains `uid`: CalDAV has no exact match (RFC 4791 §9.7.5). */
  async search(type: string, uid: string): Promise<Resource[]> {
    const { davRequest } = await loadTsdav();
    const match = { 'c:text-match': { _attributes: { collation: 'i;octet' }, _text: uid } };
    const component = { _attributes: { name: type }, 'c:prop-filter': { _attributes: { name: 'UID' }, ...match } };
    const query = {
      _attributes: { 'xmlns:c': 'urn:ietf:params:xml:ns:caldav', 'xmlns:d': 'DAV:' },
      'd:prop': { 'd:getetag': {}, 'c:calendar-data': {} },
      'c:filter': { 'c:comp-filter': { _attributes: { name: 'VCALENDAR' }, 'c:comp-filter': component } },
    };
    const init = { method: 'REPORT', headers: { depth: '1' }, body: { 'c:calendar-query': query } } as const;
    const responses = await davRequest({ ...this.#target(), init });
    const failed = responses.find(({ raw }) => raw?.multistatus === undefined);
    if (failed !== undefined) throw this.#failure(failed.status);
    return responses.flatMap((response) => this.#resourceOf(response) ?? []);
  }

  /** Writes only if the resource is still as it was read, or still absent; false if somebody else was faster. */
  async put(uid: string, text: string, existing: Resource | null): Promise<boolean> {
    const { createObject, updateObject } = await loadTsdav();
    const request = { data: text, fetch: this.#fetch };
    const response = await (existing === null
      ? createObject({ ...request, url: this.#urlFor(uid), headers: { ...CALENDAR, 'if-none-match': '*' } })
      : updateObject({ ...request, url: existing.url, etag: existing.etag, headers: CALENDAR }));
    if (response.ok || response.status === 412) return response.ok;
    if (!REFUSALS.includes(response.status)) throw this.#failure(response.status);
    throw new ImipError(
      'invalid-data',
      `${this.name} refused the event (HTTP ${response.status}). Check that the user may write there, and that the calendar takes this kind of entry.`,
    );
  }

  /** A UID is the sender's text, so it is kept out of the path. */
  #urlFor(uid: string): string {
    return `${this.name}${createHash('sha256').update(uid).digest('hex').slice(0, 32)}.ics`;
  }

  #resourceOf({ href, props }: DAVResponse): Resource | null {
    const text = textOf(props?.calendarData);
    if (href === undefined || text === '') return null;
    const etag = textOf(props?.getetag);
    if (etag === '') throw new ImipError('unsupported', `${this.name} gives no ETags, so it cannot be changed safely.`);
    return { url: new URL(href, this.name).href, etag, text };
  }

  #target(): { url: string; fetch: typeof fetch } {
    return { url: this.#account.url.href, fetch: this.#fetch };
  }

  readonly #fetch: typeof fetch = async (input, init) => {
    let url = new URL(String(input));
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      if (url.origin !== this.#account.url.origin) {
        throw new ImipError(
          'not-allowed',
          `${this.name} points to ${url.origin}, which is not followed. If the calendar is there, give its URL.`,
        );
      }
      const response = await this.#request(url, init);
      if (response.status === 401) {
        throw new ImipError(
          'not-allowed',
          `The server refused the sign-in to ${this.name}. Check the user and the password or token.`,
        );
      }
      const location = response.headers.get('location');
      if (!REDIRECTS.includes(response.status) || location === null) return response;
      url = new URL(location, url);
    }
    throw new ImipError('unavailable', `${this.name} redirects in a circle.`);
  };

  /** Reads the body too, so that a connection that breaks in the middle is reported like any other. */
  async #request(url: URL, init: RequestInit | undefined): Promise<Response> {
    const headers = new Headers(init?.headers);
    const authorization = await this.#authorization();
    if (authorization !== null) headers.set('authorization', authorization);
    try {
      const response = await fetch(url, { ...init, headers, redirect: 'manual', signal: AbortSignal.timeout(TIMEOUT) });
      const body = await response.text();
      return new Response(body === '' ? null : body, response);
    } catch (error) {
      throw new ImipError('unavailable', `Cannot reach ${this.name}: ${connectionTrouble(error)}`);
    }
  }

  async #authorization(): Promise<string | null> {
    const token = (await tokenOf(this.#credentials))?.trim();
    // Headers would refuse such a token with an error that quotes it.
    if (token && /[^!-~]/.test(token))
      throw new ImipError('invalid-argument', 'The CalDAV token holds a space or a line break.');
    if (token) return `Bearer ${token}`;
    const { user, password } = this.#account;
    if (user === '') return null;
    return `Basic ${Buffer.from(`${user}:${this.#credentials.password || password}`).toString('base64')}`;
  }

  #failure(status: number): ImipError {
    return new ImipError('unavailable', `${this.name} gave an unexpected answer (HTTP ${status}).`);
  }
}

/** Throws unless tsdav is installed. Its types stay inside, since most users lack them. */
export async function requireTsdav(): Promise<void> {
  await loadTsdav();
}

function loadTsdav(): Promise<Tsdav> {
  return importPeer('tsdav', 'Writing to CalDAV', () => import('tsdav'));
}

/** tsdav gives an element's text as a string, as a number, or as its CDATA sections. */
function textOf(value: unknown): string {
  if (typeof value === 'string' || typeof value === 'number') return String(value);
  return [Object(value)._cdata ?? []].flat().join('');
}
