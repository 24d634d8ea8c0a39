import type { ImapFlow } from 'imapflow';
import { ImipError } from '../../errors.js';
import { type Account, type Credentials, connectionTrouble, parseAccount, tokenOf } from '../account.js';
import { importPeer } from '../peer.js';
import { announcesBounce, BOUNCE_FIELDS, mayHoldCalendar } from './structure.js';

const LOOPBACK = /^(localhost|127\.\d+\.\d+\.\d+|::1)$/;
const CONNECTION_TIMEOUT = 30_000;
/** Longer than the watcher ever idles, so that only a dead connection is silent for this long. */
const SOCKET_TIMEOUT = 150_000;

/** Where a folder is. */
export interface FolderAddress extends Account {
  readonly path: string;
  /** For messages and as the name of the bookmark: no password, and one spelling for one folder. */
  readonly name: string;
}

/** What is known of a mail before it is downloaded. */
export interface Listing {
  readonly uid: number;
  readonly receivedAt: number;
  readonly wanted: boolean;
}

export function parseFolderAddress(text: string): FolderAddress {
  const account = parseAccount(text, ['imaps:', 'imap:'], 'imaps://user@mail.example.com/INBOX');
  const { url, user } = account;
  if (user === '')
    throw new ImipError('invalid-argument', 'The IMAP URL names no user. Write imaps://user@host/INBOX.');
  const written = decodeURIComponent(url.pathname + url.search).replace(/^\/|\/$/g, '');
  const path = written === '' || written.toUpperCase() === 'INBOX' ? 'INBOX' : written;
  return { ...account, path, name: `${url.protocol}//${user}@${url.host.toLowerCase()}/${path}` };
}

/** One connection to one folder. It is opened with EXAMINE, so nothing in it can change, not even a flag. */
export class Folder {
  validity = '';
  /** The least UID that mail can have which arrives after the opening. */
  nextUid = 1;
  readonly #client: ImapFlow;
  readonly #address: FolderAddress;
  #hasNews = false;
  #wake: (() => void) | undefined;

  private constructor(client: ImapFlow, address: FolderAddress) {
    this.#client = client;
    this.#address = address;
    const stir = () => {
      this.#hasNews = true;
      this.#wake?.();
    };
    // An error closes the connection, which the next command then reports.
    client.on('exists', stir).on('close', stir).on('error', stir);
  }

  /** Not yet connected, so that `close` can interrupt `open`. */
  static async at(address: FolderAddress, credentials: Credentials): Promise<Folder> {
    const { ImapFlow } = await importPeer('imapflow', 'Reading IMAP', () => import('imapflow'));
    const { url, user, name } = address;
    const accessToken = await tokenOf(credentials);
    const pass = credentials.password || address.password;
    if (!accessToken && !pass)
      throw new ImipError(
        'invalid-argument',
        `There is no password or token for ${name}. The command reads IMIP_IMAP_PASSWORD or IMIP_IMAP_TOKEN.`,
      );
    const host = url.hostname.replace(/^\[|\]$/g, '');
    const secure = url.protocol === 'imaps:';
    const client = new ImapFlow({
      host,
      port: Number(url.port) || (secure ? 993 : 143),
      secure,
      // A password crosses no network in the clear.
      doSTARTTLS: secure ? undefined : !LOOPBACK.test(host),
      auth: accessToken ? { user, accessToken } : { user, pass },
      logger: false,
      disableAutoIdle: true,
      connectionTimeout: CONNECTION_TIMEOUT,
      socketTimeout: SOCKET_TIMEOUT,
    });
    return new Folder(client, address);
  }

  async open(): Promise<void> {
    await this.#ask((client) => client.connect());
    const opened = await this.#ask((client) => client.mailboxOpen(this.#address.path, { readOnly: true }));
    this.validity = String(opened.uidValidity);
    this.nextUid = opened.uidNext ?? ((await this.uidsAfter(0)).at(-1) ?? 0) + 1;
  }

  /** In rising order. */
  async uidsAfter(last: number): Promise<number[]> {
    this.#hasNews = false;
    const uids = await this.#ask(async (client) => {
      // Some servers show new mail only to the command after the one that announced it.
      await client.noop();
      const found = await client.search({ uid: `${last + 1}:*` }, { uid: true });
      if (!Array.isArray(found)) throw new Error('the server refused to search the folder');
      return found;
    });
    // RFC 9051 §6.4.9: a range that ends in "*" always holds the newest mail.
    return uids.filter((uid) => uid > last).sort((one, other) => one - other);
  }

  async list(first: number, last: number): Promise<Listing[]> {
    const query = { uid: true, internalDate: true, bodyStructure: true, headers: BOUNCE_FIELDS };
    const mails = await this.#ask((client) => client.fetchAll(`${first}:${last}`, query, { uid: true }));
    return mails
      .filter(({ uid }) => uid >= first && uid <= last)
      .map(({ uid, internalDate, bodyStructure, headers }) => ({
        uid,
        receivedAt: new Date(internalDate ?? Date.now()).getTime(),
        wanted: mayHoldCalendar(bodyStructure) || announcesBounce(headers),
      }))
      .sort((one, other) => one.uid - other.uid);
  }

  /** At most `maxLength` bytes of a mail; null if it has been deleted meanwhile. */
  async download(uid: number, maxLength: number): Promise<Uint8Array | null> {
    const mail = await this.#ask((client) => client.fetchOne(String(uid), { source: { maxLength } }, { uid: true }));
    return mail ? (mail.source ?? null) : null;
  }

  /** Idles (RFC 2177) until mail arrives, the connection ends or the time is up. */
  async waitForNews(milliseconds: number): Promise<void> {
    if (this.#hasNews) return;
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, milliseconds);
      this.#wake = () => resolve(clearTimeout(timer));
      this.#client.idle().catch(this.#wake);
    });
  }

  close(): void {
    this.#client.close();
    this.#wake?.();
  }

  /** On a lost connection imapflow answers some commands with nothing, which must not pass for "no such mail". */
  async #ask<Value>(command: (client: ImapFlow) => Promise<Value>): Promise<Value> {
    try {
      const value = await command(this.#client);
      if (!this.#client.usable) throw new Error('the connection was lost');
      return value;
    } catch (error) {
      throw failureOf(error, this.#address);
    }
  }
}

/** imapflow's error is not kept as the cause, since it can hold the command that was sent. */
function failureOf(error: unknown, { name, path }: FolderAddress): ImipError {
  const details: Record<string, unknown> = Object(error);
  if (details.authenticationFailed && details.responseStatus && details.serverResponseCode !== 'UNAVAILABLE') {
    return new ImipError(
      'not-allowed',
      `The server refused the sign-in to ${name}. Check the user and the password or token.`,
    );
  }
  if (details.mailboxMissing || details.serverResponseCode === 'NONEXISTENT') {
    return new ImipError('not-found', `There is no folder "${path}" at ${name}. Check the end of the URL.`);
  }
  if (details.tlsFailed && /support STARTTLS/.test(String(details.message))) {
    return new ImipError('unavailable', `${name} offers no STARTTLS, so the password was not sent. Try imaps://.`);
  }
  return new ImipError('unavailable', `Cannot read ${name}: ${connectionTrouble(error)}`);
}
