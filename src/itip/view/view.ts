import type { Change, Occurrence } from '../../calendar/index.js';
import type { CalendarMethod, Entry, ParticipationStatus } from '../../ical/index.js';
import type { Address } from '../../mime/index.js';
import type { Notice } from '../../notices.js';
import type { ReplyKind } from '../attendee/reply.js';
import type { StoredEvent } from '../derive/event.js';
import type { Reason } from '../reasons.js';

/** How a mail stands to the calendar. */
export type ViewStatus = 'new' | 'current' | 'outdated' | 'cancelled';

/** An answer for `reply`, or the name of another method of the mailbox. */
export type ViewAction = ReplyKind | 'process' | 'propose' | 'remove' | 'approve' | 'dismiss';

/** Where things stand for one UID in a mail. */
export interface View {
  readonly uid: string;
  readonly method: CalendarMethod | null;
  /** The mail's From. */
  readonly from: Address | null;
  /**
   * `new` if the calendar does not have what the mail says, and `current` if it does. `outdated` if the event is
   * otherwise by now, and `cancelled` if what the mail is about is off.
   */
  readonly status: ViewStatus;
  /** Why. For a mail that is not admitted, why it is held or rejected. */
  readonly reason: Reason;
  /** Its sender may say this. Otherwise only `entries` has what the mail says. */
  readonly admitted: boolean;
  /** It is admitted, and the event comes from its organizer or from someone whom the organizer or the owner named. */
  readonly verified: boolean;
  /** The owner's part in the event. */
  readonly role: StoredEvent['role'];
  /** The owner's PARTSTAT for the series, range or occurrences. Null if they have given none, or different ones for those. */
  readonly answer: ParticipationStatus | null;
  /** @internal The address under which `event` lists the owner, so that a card can tell their answers from others'. */
  readonly listedAs: string | null;
  /** The event's title. */
  readonly summary: string | null;
  /**
   * The series, range or first occurrence that the mail is about, as it is once the mail is processed, with everyone's
   * answers. Null if it is cancelled or unknown.
   */
  readonly event: Entry | null;
  /** The overrides of that series, or the mail's other occurrences. */
  readonly overrides: readonly Entry[];
  /** The link by which to join `event`. */
  readonly conference: string | null;
  /** What a new mail changes, what has changed since an outdated one, or what approving would change. */
  readonly changes: readonly Change[];
  /** Up to ten occurrences of other events that overlap the coming ones, or the proposed time. */
  readonly clashes: readonly Occurrence[];
  /** What makes sense to offer. */
  readonly actions: readonly ViewAction[];
  /** The id for `approve` and `dismiss`, while the mail or a proposal in it is held. */
  readonly heldId: string | null;
  /** Each repair and guess in reading the mail. */
  readonly notices: readonly Notice[];
  /** What the mail says about this UID. */
  readonly entries: readonly Entry[];
}
