import type { Change } from '../calendar/index.js';

/** How a language writes dates in short. */
export interface TimePhrases {
  /** Monday first. */
  readonly weekdays: readonly string[];
  readonly months: readonly string[];
  date(weekday: string, day: number, month: string, year: number): string;
  dateAndClock(date: string, clock: string): string;
  /** The first of a month, where it is no plain 1. */
  readonly firstDay?: string;
  readonly allDay: string;
  due(time: string): string;
  /** Takes the place of `date` and of the 24-hour clock, for a tag that says more than the language. */
  readonly region?: {
    date(day: { readonly year: number; readonly month: number; readonly day: number }): string;
    clock(hour: number, minute: number, second: number): string;
    /** The midnight at which something ends. */
    readonly endOfDay: string;
  };
}

/** How a language tells what has changed. */
export interface ChangePhrases {
  readonly labels: Readonly<Record<Change['kind'], string>>;
  /** Stands for a value that is absent. */
  readonly nothing: string;
  /** An occurrence and those after it. */
  onwards(time: string): string;
  added(list: string): string;
  removed(list: string): string;
  readonly statuses: Readonly<Record<Status, string>>;
}

/** The values of STATUS. */
export type Status =
  'TENTATIVE' | 'CONFIRMED' | 'CANCELLED' | 'NEEDS-ACTION' | 'IN-PROCESS' | 'COMPLETED' | 'DRAFT' | 'FINAL';

/** The values of PARTSTAT. */
export type Answer = 'NEEDS-ACTION' | 'ACCEPTED' | 'DECLINED' | 'TENTATIVE' | 'DELEGATED' | 'IN-PROCESS' | 'COMPLETED';

/** What a scheduling message means to its reader. */
export type Purpose =
  | Answer
  | 'invitation'
  | 'assignment'
  | 'delegation'
  | 'update'
  | 'addition'
  | 'cancellation'
  | 'uninvitation'
  | 'proposal'
  | 'proposalDeclined'
  | 'refresh'
  | 'publication'
  | 'freeBusyRequest'
  | 'freeBusy';

/** What a scheduling message is about. */
export type Topic = 'event' | 'task' | 'journal' | 'occurrence' | 'following';

/** The headings on a card. */
export type Heading =
  | 'when'
  | 'proposed'
  | 'start'
  | 'due'
  | 'repeats'
  | 'extraDates'
  | 'exceptions'
  | 'where'
  | 'video'
  | 'link'
  | 'progress'
  | 'organizer'
  | 'attendees'
  | 'period'
  | 'busy'
  | 'changes'
  | 'proposedChanges';

/** The addresses at which one attendee gives each answer, and that of the page with all of them. */
export type RsvpLinks = Readonly<Record<'accept' | 'tentative' | 'decline' | 'page', string>>;

/** What a language says in a mail's subject and on its card. */
export interface CardPhrases {
  /** `label` opens the subject and `sentence` the card; `what` is one of the `topics`. */
  readonly purposes: Readonly<
    Record<Purpose, readonly [label: string, sentence: (who: string, what: string) => string]>
  >;
  /** Each as the object of a sentence. */
  readonly topics: Readonly<Record<Topic, string>>;
  readonly headings: Readonly<Record<Heading, string>>;
  readonly answers: Readonly<Record<Answer, string>>;
  /** What stands with the links by which an attendee answers. */
  readonly rsvp: Readonly<Record<'question' | keyof RsvpLinks, string>>;
  /** Stands between a label and its text. */
  readonly colon: string;
  readonly untitled: string;
  readonly someone: string;
  readonly optional: string;
  readonly neverBusy: string;
  more(count: number): string;
}

/** The reasons for holding or rejecting a mail that a card words, and `unusable` for the rest. */
export type Objection =
  | 'authentication-failed'
  | 'blocked-sender'
  | 'dismissed'
  | 'free-busy-not-shared'
  | 'limit-exceeded'
  | 'no-sender'
  | 'not-attendee'
  | 'not-for-owner'
  | 'not-organizer'
  | 'organizer-changed'
  | 'unauthenticated'
  | 'uninvited-reply'
  | 'unknown-event'
  | 'unknown-proxy'
  | 'unknown-sender'
  | 'unusable';

/** What a card says of how a mail stands to the calendar. All but the label and the headings are whole sentences. */
export interface ViewPhrases {
  readonly new: string;
  readonly current: string;
  readonly outdated: string;
  readonly cancelled: string;
  readonly uninvited: string;
  readonly removed: string;
  readonly othersRemoved: string;
  readonly notAdmitted: string;
  readonly objections: Readonly<Record<Objection, string>>;
  readonly held: string;
  readonly proposalDeclined: string;
  readonly proposalMet: string;
  readonly shownAsItIs: string;
  readonly own: string;
  readonly fromFile: string;
  from(address: string): string;
  unverified(address: string): string;
  /** The label of a mail that is not admitted. */
  readonly unconfirmed: string;
  readonly changedSince: string;
  readonly ifApproved: string;
  readonly clashes: string;
}
