import type { Change } from '../calendar/index.js';

/** How a language writes dates in short. */
export interface TimePhrases {
  /** Monday first. */
  readonly weekdays: readonly string[];
  readonly months: readonly string[];
  date(weekday: string, day: number, month: string, year: number): string;
  dateAndClock(date: string, clock: string): string;
  readonly allDay: string;
  due(time: string): string;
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
  /** Stands between a label and its text. */
  readonly colon: string;
  readonly untitled: string;
  readonly someone: string;
  readonly optional: string;
  readonly neverBusy: string;
  more(count: number): string;
}
