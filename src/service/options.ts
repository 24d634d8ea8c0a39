import type { Limits } from '../limits.js';
import type { Outcome, Policy } from '../mailbox/index.js';
import type { Backoff, MailTransport } from '../outbox/index.js';
import type { Store } from '../store/index.js';
import type { Credentials } from '../transport/index.js';
import type { ApiToken } from '../web/index.js';
import type { LanguageTag } from '../wording/index.js';

/** Whom a mailbox believes. Lists take addresses, and domains written `example.com` or `@example.com`. */
export interface TrustSettings {
  /** With `known`, a new event from a stranger is held. The default is `anyone`. */
  readonly acceptFrom?: 'anyone' | 'known';
  /** Those who are known, besides those whom the owner invited, answered or approved. */
  readonly knownSenders?: readonly string[];
  /** Vouches for a From, in lower case, that the mailbox does not know otherwise. */
  readonly isKnownSender?: (address: string, mailbox: string) => boolean | Promise<boolean>;
  /** Those who may write on behalf of an organizer or attendee. */
  readonly trustedProxies?: readonly string[];
  /** Those whose free/busy requests are answered without asking. */
  readonly shareFreeBusyWith?: readonly string[];
  /** The names under which your own mail servers write Authentication-Results. */
  readonly authservIds?: readonly string[];
  /** Verifies DKIM signatures, which needs the package `mailauth`. */
  readonly dkim?: boolean;
}

/** One mailbox of a service. What is left out comes from the service's own settings. */
export interface MailboxSettings {
  /** The owner's name in outgoing mail. */
  readonly name?: string;
  readonly language?: LanguageTag;
  /** Where dates and floating times are placed. */
  readonly zone?: string;
  readonly trust?: TrustSettings;
  /** Who answers invitations. The default is `manual`, a person; for a room it is `accept-when-free`. */
  readonly policy?: 'accept-when-free' | 'manual' | Policy;
  /** How far ahead `accept-when-free` checks a series. */
  readonly horizonDays?: number;
  /**
   * The CalDAV calendar that mirrors the mailbox; `{address}` in the URL stands for the mailbox's own. The secret
   * comes from `credentials` or the environment. Needs the package `tsdav`.
   */
  readonly caldav?: string;
}

/** Where results and reminders are posted. */
export interface WebhookSettings {
  readonly url: string;
  /** Signs each request. The default is `IMIP_WEBHOOK_SECRET` from the environment. */
  readonly secret?: string;
  /** The outcomes to report. The default is all but `unchanged`. Mail without a calendar is never reported. */
  readonly outcomes?: readonly Exclude<Outcome, 'none'>[];
  /** Also posts a reminder so many minutes before each occurrence, from 0 to a week. By default there are none. */
  readonly reminderMinutes?: number;
  /** The most requests that one worker has under way, from 1 to 1,000. The default is 32. */
  readonly concurrency?: number;
}

/** What the service needs of a logger. One from pino fits. */
export type ServiceLogger = Record<'debug' | 'info' | 'warn' | 'error', (fields: object, message: string) => void>;

/** The settings of {@link startService}. A config file holds the same as JSON, without objects, functions or secrets. */
export interface ServiceOptions extends Omit<MailboxSettings, 'name'> {
  /** Where to take mail: `HOST:PORT`, a port on loopback, or the path of a Unix socket. */
  readonly lmtp: string;
  /** Where to serve `/healthz` and `/metrics`, written like `lmtp`. By default nowhere. */
  readonly http?: string;
  /** Where to serve the RSVP page and the API, written like `lmtp`. By default nowhere. */
  readonly web?: string;
  /** Puts RSVP links into the invitations. The default secret is `IMIP_RSVP_SECRET` from the environment. */
  readonly rsvp?: { readonly url: string; readonly secret?: string };
  /** Turns the API on. The default is `IMIP_API_TOKENS` from the environment. */
  readonly apiTokens?: readonly ApiToken[];
  /** A store, which stays yours to close; or an SQLite path or PostgreSQL URL. The default is the user's own store. */
  readonly store?: Store | string;
  /** A nodemailer transport or an SMTP URL. Without it, outgoing mail waits in the outbox. */
  readonly smtp?: MailTransport | string;
  /** Passwords or tokens, in place of `IMIP_SMTP_…` and `IMIP_CALDAV_…` from the environment. */
  readonly credentials?: { readonly smtp?: Credentials; readonly caldav?: Credentials };
  readonly webhook?: WebhookSettings;
  /** Lets the CalDAV password or token go to another machine over `http://`. */
  readonly caldavAllowHttp?: boolean;
  /** Every address in these domains is a mailbox. With no domains, mailboxes or rooms, every address at all is one. */
  readonly domains?: readonly string[];
  /** Mailboxes by address. */
  readonly mailboxes?: Readonly<Record<string, MailboxSettings>>;
  /** Mailboxes that accept when free and decline when busy, by address. */
  readonly rooms?: Readonly<Record<string, MailboxSettings>>;
  /** From an address, or `@example.com` for the rest of a domain, to the mailbox that gets its mail. */
  readonly aliases?: Readonly<Record<string, string>>;
  /** Whether `mira+anything@example.com` reaches `mira@example.com`. */
  readonly plusAddresses?: boolean;
  /** From senders' own zone names to known ones. */
  readonly zoneAliases?: Readonly<Record<string, string>>;
  readonly limits?: Partial<Limits>;
  /** When the service is full: by default at 100 connections, or with 256 MB of mail in memory. */
  readonly capacity?: { readonly connections?: number; readonly bytes?: number };
  /** When the outbox tries again. */
  readonly backoff?: Partial<Backoff>;
  /** Days after which tombstones and sent items are pruned. The default is 365; null keeps them for ever. */
  readonly keepDays?: number | null;
  /** The default is `info`. It does not apply to a `logger` of your own. */
  readonly logLevel?: 'debug' | 'info' | 'warn' | 'error' | 'silent';
  /** Takes the place of the JSON log on standard error. */
  readonly logger?: ServiceLogger;
}
