// A link is `<url>/<payload>.<signature>`: JSON and its HMAC-SHA256, both in base64url. Nothing about it is stored.
import { Bytes, toBytes } from '#runtime';
import type { Series } from '../calendar/index.js';
import { demand } from '../errors.js';
import { DAY, SECOND } from '../time/index.js';
import { refuseUnknownFields } from '../unknown-fields.js';
import type { RsvpLinks } from '../wording/index.js';

/** Every guest has a signed text to try guesses against. */
const SHORTEST_SECRET = 16;
const DAYS_AFTER_END = 30;
const MOST_DAYS_AFTER_START = 365;
/** Signed with the payload, so that the secret's other uses and later formats cannot pass for a link. */
const CONTEXT = 'imip rsvp 1 ';

/** Where guests answer by link. */
export interface RsvpOptions {
  /** Where the page of `imip/web` is served, such as `https://book.example.com/rsvp`. */
  readonly url: string;
  /** Signs the links: 16 random characters or more. A new one ends all links that were sent. */
  readonly secret: string;
}

/** What a link vouches for. */
export interface RsvpLink {
  readonly mailbox: string;
  readonly uid: string;
  readonly attendee: string;
  /** The original start, if the mail was about one occurrence. */
  readonly occurrence: string | null;
  /** The mark of the times that the mail showed. */
  readonly times: string;
  readonly language: string;
  readonly zone: string;
  /** Seconds since 1970. */
  readonly expires: number;
}

export function checkRsvp(rsvp: RsvpOptions): void {
  refuseUnknownFields(rsvp, ['url', 'secret'], 'rsvp');
  const { url, secret } = rsvp;
  demand(
    /^https?:\/\/[^\s?#<>"]+$/.test(url) && URL.canParse(url),
    'rsvp.url is a whole address without a query, such as https://book.example.com/rsvp.',
  );
  demand(
    typeof secret === 'string' && secret.length >= SHORTEST_SECRET,
    `rsvp.secret needs ${SHORTEST_SECRET} random characters or more. Make one with: openssl rand -hex 32`,
  );
}

/** Links outlast their event by a month, so that they still lead somewhere after a move. */
export function expiryOfLinks(series: Series, now: Date): number {
  const span = series.span();
  const start = Math.max(now.getTime(), span?.from ?? 0);
  const end = Math.min(Math.max(start, span?.to ?? Number.POSITIVE_INFINITY), start + MOST_DAYS_AFTER_START * DAY);
  return Math.ceil((end + DAYS_AFTER_END * DAY) / SECOND);
}

export async function writeLinks(link: RsvpLink, { url, secret }: RsvpOptions): Promise<RsvpLinks> {
  const { mailbox, uid, attendee, occurrence, times, language, zone, expires } = link;
  const payload = base64Url(JSON.stringify([mailbox, uid, attendee, occurrence, times, language, zone, expires]));
  const page = `${url.replace(/\/$/, '')}/${payload}.${await signatureOf(payload, secret)}`;
  const preselected = (answer: string) => `${page}?answer=${answer}`;
  return { page, accept: preselected('accept'), tentative: preselected('tentative'), decline: preselected('decline') };
}

/** The link that a token stands for, expired or not. Null unless this secret signed it. */
export async function readLink(token: string, secret: string): Promise<RsvpLink | null> {
  const [, payload, signature] = /^([\w-]+)\.([\w-]+)$/.exec(token) ?? [];
  if (payload === undefined || signature === undefined) return null;
  // Comparing signatures of the two signatures tells nothing by the time that it takes.
  const expected = await signatureOf(payload, secret);
  if ((await signatureOf(`.${signature}`, secret)) !== (await signatureOf(`.${expected}`, secret))) return null;
  const json = Bytes.from(payload, 'base64url').toString();
  const [mailbox, uid, attendee, occurrence, times, language, zone, expires] = JSON.parse(json);
  return { mailbox, uid, attendee, occurrence, times, language, zone, expires };
}

async function signatureOf(payload: string, secret: string): Promise<string> {
  const encoder = new TextEncoder();
  const key = await crypto.subtle.importKey('raw', encoder.encode(secret), { name: 'HMAC', hash: 'SHA-256' }, false, [
    'sign',
  ]);
  return base64Url(await crypto.subtle.sign('HMAC', key, encoder.encode(CONTEXT + payload)));
}

function base64Url(content: string | ArrayBuffer): string {
  return toBytes(typeof content === 'string' ? content : new Uint8Array(content)).toString('base64url');
}
