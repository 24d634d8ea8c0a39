import { demand } from '../errors.js';
import type { Entry, ReadOptions } from '../ical/index.js';
import type { Authentication, DkimOptions, ShapeMail } from '../imip/index.js';
import { Owner, type OwnerOptions } from '../itip/index.js';
import { type Limits, resolveLimits, withWork } from '../limits.js';
import type { MailboxReader, MailboxTransaction, Store } from '../store/index.js';
import { systemZone, toZone, type Zone } from '../time/index.js';
import { type LanguageTag, toLanguageTag } from '../wording/index.js';
import type { Policy } from './policy/policy.js';
import type { Result } from './results.js';
import { checkRsvp, type RsvpOptions } from './rsvp-link.js';
import { senderPattern } from './senders/patterns.js';

/** The work that one other series may cost in a search for clashes. A rule that needs more is no meeting. */
const WORK_PER_SERIES = 20_000;

/** Something that happened to one UID in a mailbox. */
export interface Activity {
  readonly mailbox: string;
  readonly uid: string | null;
  /** The visible event differs now. */
  readonly changed: boolean;
  /** Null for what the owner did. */
  readonly result: Result | null;
}

/** Gives an item to enter the outbox in the same commit as the activity, or null for none. */
export type FollowUp = (
  activity: Activity,
) => { readonly kind: 'webhook' | 'caldav'; readonly subject: string; readonly body: Uint8Array } | null;

/** What the mailbox has noted about outside sources. */
export type Bookmarks = Pick<MailboxReader, 'getBookmark'>;

/** Whose mailbox it is, where it is kept, and how it behaves. */
export interface MailboxOptions extends OwnerOptions, ReadOptions {
  /** By default an SQLite file in the user's data folder. */
  readonly store?: Store;
  /** Names the mailbox in the store. By default the first address, in lower case. */
  readonly id?: string;
  /** The names under which the owner's mail servers write Authentication-Results. */
  readonly authservIds?: readonly string[];
  /** Verifies DKIM signatures here. Needs the package mailauth. */
  readonly dkim?: boolean | DkimOptions;
  /** With `known`, a new event from a stranger is held. The default is `anyone`. */
  readonly acceptFrom?: 'anyone' | 'known';
  /** Addresses or domains that are known, besides those whom the owner invited, answered or approved. */
  readonly knownSenders?: readonly string[];
  /** Vouches for a From, in lower case, that is not known otherwise. It runs before anything is locked. */
  readonly isKnownSender?: (address: string, mailbox: string) => boolean | Promise<boolean>;
  /** Answers invitations for the owner, as `acceptWhenFree()` does for a room. */
  readonly policy?: Policy;
  /** Of outgoing mail: a language, or a tag such as `en-US`. English by default. */
  readonly language?: LanguageTag;
  /** Gives each guest of the owner's events links of their own, with which to answer on a page. */
  readonly rsvp?: RsvpOptions | undefined;
  /** Gives each outgoing mail the host's own subject, text, HTML, Reply-To, headers and attachments. */
  readonly shapeMail?: ShapeMail | undefined;
  /** Where dates and floating times are placed. By default the system's zone. */
  readonly zone?: Zone | string;
  /** Tells the time. */
  readonly clock?: () => Date;
  /** Tell the outside of changes through the outbox, as the CalDAV mirror does. */
  readonly followUps?: readonly FollowUp[];
  /** Is asked for the owner's own event when a REPLY or COUNTER names a UID that is not stored. */
  readonly lookUp?: (uid: string, bookmarks: Bookmarks) => Promise<readonly Entry[] | null>;
  /** Is asked before the owner changes an event: the attendees whom another calendar will tell, and who get no mail. */
  readonly mailedElsewhere?: (uid: string, bookmarks: Bookmarks) => Promise<readonly string[]>;
}

/** How mail is processed. */
export interface ProcessOptions {
  /** Gives the results, and stores and queues nothing. */
  readonly dryRun?: boolean | undefined;
  /** `false` queues no mail, as is right for old mail. */
  readonly automaticAnswers?: boolean | undefined;
  /** The envelope named the owner, whatever the headers say. */
  readonly addressed?: boolean | undefined;
  /** The provider's own DMARC verdict on From. It takes the place of `authservIds` and `dkim`. */
  readonly authentication?: Authentication | undefined;
  /** `false` leaves `clashes` empty, which saves reading the rest of the calendar. */
  readonly clashes?: boolean | undefined;
  /** A place in the mail's source, committed with the mail. */
  readonly bookmark?: { readonly name: string; readonly value: string } | undefined;
}

/** The options with their defaults. */
export interface Settings extends MailboxOptions {
  readonly id: string;
  readonly owner: Owner;
  readonly acceptFrom: 'anyone' | 'known';
  /** In lower case, and domains with their `@`. */
  readonly knownSenders: readonly string[];
  readonly limits: Limits;
  /** For each other series in a search for clashes. */
  readonly searchLimits: Limits;
  readonly language: LanguageTag;
  readonly zone: Zone;
  readonly clock: () => Date;
  /** What `mailedElsewhere` said for the change under way, in lower case. */
  readonly leftOut?: { readonly uid: string; readonly addresses: ReadonlySet<string> };
}

/** Lets a request note itself in the commit of what it does. Either step refuses the commit by throwing. */
export interface CommitGuard {
  /** Is locked as if it were a UID. */
  readonly lock: string;
  before(stored: MailboxTransaction): Promise<void>;
  /** `committed` is a receipt, a result, or results in lists. */
  after(stored: MailboxTransaction, committed: unknown): Promise<void>;
}

/** What the work behind a mailbox's methods needs of it. */
export interface MailboxParts {
  readonly settings: Settings;
  readonly store: Store;
  /** Tells the mailbox's listeners of a committed result. */
  readonly announce: (result: Result) => void;
  readonly guard?: CommitGuard;
}

export function settingsOf(options: MailboxOptions): Settings {
  const owner = new Owner(options ?? {});
  const { clock = () => new Date() } = options;
  const language = toLanguageTag(options.language ?? 'en');
  const { store, policy } = options;
  demand(!store || typeof store === 'object', "Give a store, such as sqliteStore('calendar.db').");
  demand(!policy || typeof policy === 'function', 'A policy is a function, such as acceptWhenFree().');
  demand(!options.shapeMail || typeof options.shapeMail === 'function', 'shapeMail is a function of a mail.');
  if (options.rsvp !== undefined) checkRsvp(options.rsvp);
  const { acceptFrom = 'anyone', knownSenders: listed = [], isKnownSender } = options;
  demand(acceptFrom === 'anyone' || acceptFrom === 'known', "acceptFrom is 'anyone' or 'known'.");
  demand(Array.isArray(listed), "Give knownSenders as a list, such as ['example.com'].");
  demand(!isKnownSender || typeof isKnownSender === 'function', 'isKnownSender is a function of an address.');
  const knownSenders = listed.map(senderPattern);
  const zone = options.zone === undefined ? systemZone() : toZone(options.zone);
  const id = options.id ?? owner.address.toLowerCase();
  const limits = resolveLimits(options.limits);
  const searchLimits = withWork(limits, WORK_PER_SERIES);
  return { ...options, id, owner, language, zone, clock, limits, searchLimits, acceptFrom, knownSenders };
}
