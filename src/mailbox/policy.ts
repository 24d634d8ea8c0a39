import type { Occurrence } from '../calendar/index.js';
import {
  type Action,
  answer,
  awaitsOwner,
  type EventState,
  eventOf,
  groupBy,
  occurrenceIn,
  partstatOf,
  type ReplyKind,
  type StoredEvent,
  type TimeInput,
} from '../itip/index.js';
import { isBooked, looksBooked } from './bookings.js';
import { byStart, clashesOf, comingOccurrences } from './clashes.js';
import type { Commit } from './commit.js';

/** Outlook reads one occurrence from a REPLY, so each gets a mail of its own, up to this many. */
const MOST_SINGLE_REPLIES = 20;
const MOST_OCCURRENCES = 5000;

/** An invitation that a policy is asked about. */
export interface PolicyRequest {
  /** The event as it now stands. */
  readonly event: StoredEvent;
  /** Whether the series as a whole is unanswered, and not just some occurrences. */
  readonly isWholeSeries: boolean;
  /**
   * The unanswered occurrences within so many days of the next one, and any later ones that were moved. Null if there
   * are more than 5,000.
   */
  occurrences(horizonDays: number): Occurrence[] | null;
  /** Those of the occurrences that overlap something that the owner has accepted, tentatively too, or organizes. */
  taken(occurrences: readonly Occurrence[]): Promise<Occurrence[]>;
}

/** An answer to the series, or to one occurrence. */
export interface PolicyAnswer {
  readonly answer: ReplyKind;
  /** The occurrence's original start. */
  readonly occurrence?: TimeInput | null;
  readonly comment?: string;
}

/**
 * Answers invitations for the owner; nothing leaves them unanswered. It runs while the mailbox is locked, so it must
 * be quick and must not call the mailbox.
 */
export type Policy = (request: PolicyRequest) => PolicyAnswers | Promise<PolicyAnswers>;

/** One answer, several, or none to leave the invitation to the owner. */
export type PolicyAnswers = PolicyAnswer | readonly PolicyAnswer[] | null | undefined;

/** Asks the policy, and writes its answers as automatic replies. */
export async function applyPolicy(
  policy: Policy,
  state: EventState,
  commit: Commit,
): Promise<Pick<Action, 'state' | 'outgoing'>> {
  const given = [(await policy(requestFor(state, commit))) ?? []].flat();
  // Single occurrences come first, so that the answer to the series leaves them alone.
  const singles = given.filter(({ occurrence }) => occurrence);
  const batches =
    singles.length > MOST_SINGLE_REPLIES
      ? [...groupBy(singles, (one) => `${one.answer} ${one.comment}`).values()]
      : singles.map((one) => [one]);
  const wholes = given.filter(({ occurrence }) => !occurrence).map((one) => [one]);
  let action: Pick<Action, 'state' | 'outgoing'> = { state, outgoing: [] };
  for (const batch of [...batches, ...wholes]) {
    const { answer: kind, comment } = batch[0] as PolicyAnswer;
    const named = batch.flatMap(({ occurrence }) => (occurrence ? occurrenceIn(state, occurrence) : []));
    const next = answer(
      action.state,
      named.length > 0 ? named : null,
      { partstat: partstatOf(kind, state) },
      { ...commit.context, comment },
    );
    // The series' reply is sent first, for an organizer whose calendar lets it overwrite the others.
    const replies = next.outgoing.map((reply) => ({ ...reply, automatic: true }));
    action = {
      state: next.state,
      outgoing: named.length > 0 ? [...action.outgoing, ...replies] : [...replies, ...action.outgoing],
    };
  }
  return action;
}

function requestFor(state: EventState, commit: Commit): PolicyRequest {
  const { settings } = commit;
  const { owner, zone } = settings;
  const event = eventOf(state, owner);
  const { series } = event;
  return {
    event,
    isWholeSeries: series.master !== null && awaitsOwner(series.master, owner),
    occurrences(days) {
      const near = comingOccurrences(series, commit.context.now, { days, most: MOST_OCCURRENCES + 1 }, settings);
      return near.length > MOST_OCCURRENCES ? null : near.filter(({ entry }) => awaitsOwner(entry, owner));
    },
    async taken(occurrences) {
      const taken = new Set<Occurrence>();
      const clashes = clashesOf([...occurrences].sort(byStart(zone)), (entry) => looksBooked(entry, owner), commit);
      const others = new Map<string | null, EventState>();
      for await (const { occurrence, other } of clashes) {
        const rival = others.get(other.uid) ?? (await commit.state(other.uid ?? ''));
        others.set(other.uid, rival);
        if (isBooked(other.entry, rival, owner) && taken.add(occurrence).size === occurrences.length) break;
      }
      return occurrences.filter((occurrence) => taken.has(occurrence));
    },
  };
}
