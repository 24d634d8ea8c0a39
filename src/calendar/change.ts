import type { ParticipationStatus } from '../ical/index.js';
import type { Time } from '../time/index.js';

interface Times {
  readonly start: Time | null;
  readonly end: Time | null;
}

/** What is different, without saying where. */
export type Difference =
  | { readonly kind: 'time'; readonly before: Times; readonly after: Times }
  | {
      /** For `rule`, the values are RRULE text. */
      readonly kind: 'title' | 'place' | 'description' | 'organizer' | 'status' | 'rule';
      readonly before: string | null;
      readonly after: string | null;
    }
  | {
      readonly kind: 'answer';
      readonly address: string;
      readonly before: ParticipationStatus | null;
      readonly after: ParticipationStatus | null;
    }
  | { readonly kind: 'progress'; readonly before: number | null; readonly after: number | null }
  | { readonly kind: 'people'; readonly added: string[]; readonly removed: string[] }
  | { readonly kind: 'occurrences'; readonly added: Time[]; readonly removed: Time[] };

/** One thing that a person would say has changed in an event. */
export type Change = Difference & {
  /** The occurrence that changed, or null for the whole series. */
  readonly recurrenceId: Time | null;
  /** Present if the later occurrences changed with it. */
  readonly thisAndFuture?: true;
};
