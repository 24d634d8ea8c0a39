import { z } from 'zod';
import { ImipError } from '../errors.js';
import { defaultLimits } from '../limits.js';
import { findZone } from '../time/index.js';
import { readEndpoint } from '../transport/index.js';
import { findLanguageTag, languages } from '../wording/index.js';
import { canonicalAddress, canonicalDomain } from './address.js';
import type { ServiceOptions } from './options.js';

const textThat = (isValid: (text: string) => unknown, expected: string) =>
  z.custom((value) => typeof value === 'string' && isValid(value), `expected ${expected}`);
const objectWith = (method: string, value: unknown) => typeof Object(value)[method] === 'function';
const settings = (shape: z.ZodRawShape) =>
  z
    .strictObject(shape, {
      error: (issue) =>
        issue.code === 'unrecognized_keys'
          ? `there is no "${issue.keys.join('", "')}"; choose from ${Object.keys(shape).join(', ')}`
          : undefined,
    })
    .partial();
const mapFrom = (isKey: (text: string) => unknown, expected: string, value: z.ZodType) =>
  z.record(z.string().refine(isKey), value, {
    error: (issue) => (issue.code === 'invalid_key' ? `expected ${expected} as the key` : undefined),
  });

const ADDRESS = 'an address such as room@example.com';
const MINUTES_OF_A_WEEK = 10_080;
const count = z.int().positive();
const names = z.array(z.string().min(1));
const zone = textThat(findZone, 'a time zone such as Europe/Berlin');
const place = textThat(
  readEndpoint,
  'HOST:PORT, such as "127.0.0.1:2424", or the path of a socket (103 bytes at most)',
);

const isSender = (text: string) => canonicalAddress(text) ?? canonicalDomain(text.replace(/^@/, ''));

const policy = z.custom(
  (value) => typeof value === 'function' || value === 'accept-when-free' || value === 'manual',
  'expected "accept-when-free" or "manual"',
);

const shared = {
  policy,
  horizonDays: count,
  caldav: z.string().min(1),
  language: textThat(findLanguageTag, `one of ${languages.join(', ')}, or a tag such as en-US`),
  zone,
  trust: settings({
    acceptFrom: z.enum(['anyone', 'known']),
    knownSenders: z.array(textThat(isSender, 'an address or a domain')),
    isKnownSender: z.custom((value) => typeof value === 'function', 'expected a function'),
    trustedProxies: names,
    shareFreeBusyWith: names,
    authservIds: names,
    dkim: z.boolean(),
  }),
};

const mailboxes = mapFrom(canonicalAddress, ADDRESS, settings({ name: z.string(), ...shared }));

const webhook = settings({
  url: textThat(isWebhookUrl, 'an http:// or https:// URL without user and password'),
  secret: z.string(),
  outcomes: z.array(z.enum(['created', 'updated', 'cancelled', 'unchanged', 'held', 'answered', 'rejected'])),
  concurrency: z.custom(
    (value) => typeof value === 'number' && Number.isInteger(value) && value >= 1 && value <= 1000,
    'expected a whole number from 1 to 1000',
  ),
  reminderMinutes: z.custom(
    (value) => typeof value === 'number' && value >= 0 && value <= MINUTES_OF_A_WEEK,
    `expected a number of minutes from 0 to ${MINUTES_OF_A_WEEK}`,
  ),
}).refine(({ url }) => url !== undefined, 'expected a "url"');

const credentials = settings({
  password: z.string(),
  accessToken: z.custom((value) => ['string', 'function'].includes(typeof value), 'expected a token or a function'),
});

const schema = settings({
  lmtp: place,
  http: place,
  web: place,
  rsvp: settings({ url: z.string(), secret: z.string() }).refine(({ url }) => url !== undefined, 'expected a "url"'),
  apiTokens: z.array(z.union([z.string(), z.strictObject({ token: z.string(), mailbox: z.string() })])),
  store: z.custom((value) => typeof value === 'string' || objectWith('transaction', value), 'expected a path or URL'),
  smtp: z.custom((value) => typeof value === 'string' || objectWith('sendMail', value), 'expected a URL'),
  credentials: settings({ smtp: credentials, caldav: credentials }),
  webhook,
  domains: z.array(textThat(canonicalDomain, 'a domain such as example.com')),
  mailboxes,
  rooms: mailboxes,
  aliases: mapFrom(isAlias, 'an address or @example.com', textThat(canonicalAddress, ADDRESS)),
  caldavAllowHttp: z.boolean(),
  plusAddresses: z.boolean(),
  ...shared,
  zoneAliases: z.record(z.string(), zone),
  limits: settings(Object.fromEntries(Object.keys(defaultLimits).map((name) => [name, count]))),
  capacity: settings({ connections: count, bytes: count }),
  backoff: settings({ firstDelay: count, longestDelay: count, attempts: count }),
  keepDays: count.nullable(),
  logLevel: z.enum(['debug', 'info', 'warn', 'error', 'silent']),
  logger: z.custom((value) => objectWith('info', value), 'expected a logger'),
});

/** Throws an error that names every setting at fault. It repeats no value, since one may be a secret. */
export function checkSettings(value: unknown, source: string): asserts value is Partial<ServiceOptions> {
  const faults = (schema.safeParse(value).error?.issues ?? []).map(({ path, message }) =>
    [z.core.toDotPath(path), message.replace(/^Invalid (input|option): /, '')].filter(Boolean).join(': '),
  );
  if (faults.length > 0) throw new ImipError('invalid-argument', `${source}: ${faults.join('. ')}.`);
}

function isAlias(text: string): boolean {
  return (text.startsWith('@') ? canonicalDomain(text.slice(1)) : canonicalAddress(text)) !== null;
}

function isWebhookUrl(text: string): boolean {
  const url = URL.parse(text);
  return url !== null && /^https?:$/.test(url.protocol) && url.username === '' && url.password === '';
}
