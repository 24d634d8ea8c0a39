import type { UnreadableCode } from '../notice-codes.js';
import type { Code } from '../open-union.js';

/** What became of a mail. */
export type Outcome = 'created' | 'updated' | 'cancelled' | 'unchanged' | 'held' | 'answered' | 'rejected' | 'none';

/** Why. The code is stable; the sentence is for people and may change. */
export interface Reason {
  readonly code: Code<ReasonCode | UnreadableCode>;
  readonly message: string;
}

export const REASONS = {
  'new-event': ['created', 'The event is new.'],
  'new-event-unverified': ['created', 'The event is new, and does not come from its organizer.'],
  rescheduled: ['updated', 'The time changed.'],
  'occurrences-changed': ['updated', 'Occurrences were added or cancelled.'],
  'details-changed': ['updated', 'The details changed; the times did not.'],
  'organizer-confirmed': ['updated', 'The organizer has now sent what someone else had.'],
  'reply-recorded': ['updated', 'An attendee answered.'],
  undelivered: ['updated', 'The invitation could not be delivered to an attendee.'],
  'event-cancelled': ['cancelled', 'The event is cancelled.'],
  'owner-removed': ['cancelled', 'The owner is no longer invited.'],
  repeat: ['unchanged', 'This is already known.'],
  outdated: ['unchanged', 'A later version is already known.'],
  removed: ['unchanged', 'The owner removed this event, and it has not changed since.'],
  'others-removed': ['unchanged', 'It takes other attendees off the event, not the owner.'],
  'counter-declined': ['unchanged', 'The organizer declined the proposed change.'],
  'not-answered': ['unchanged', 'It asks for an answer, and automatic answers are turned off.'],
  'own-event': ['unchanged', "This is a copy of the owner's own mail."],
  'free-busy-data': ['unchanged', "Others' free/busy time is not stored."],
  'early-cancel': ['held', 'It cancels an event that has not arrived, and will apply when it does.'],
  'unknown-event': ['held', 'It refers to an event that has not arrived.'],
  'unknown-occurrence': ['held', 'It refers to an occurrence that the event does not have.'],
  'unknown-sender': ['held', 'It is about a new event, and the owner does not know its sender.'],
  'unknown-proxy': ['held', 'Its sender writes for someone else, who does not name them.'],
  'organizer-changed': ['held', 'It names another organizer than the stored event.'],
  unauthenticated: ['held', 'It lacks the authentication that earlier mail about this event had.'],
  'no-sender': ['held', 'A calendar file has no sender, and this one would change what mail has said.'],
  'uninvited-reply': ['held', 'The reply or proposal is from someone who was not invited.'],
  'counter-proposal': ['held', 'An attendee proposes a change.'],
  'free-busy-not-shared': ['held', 'Free/busy time is not shared with this sender.'],
  'refresh-answered': ['answered', 'The current event is sent to the attendee.'],
  'free-busy-answered': ['answered', "The owner's busy time is sent."],
  'missing-uid': ['rejected', 'A component has no UID.'],
  'invalid-calendar': ['rejected', 'The calendar data cannot be used.'],
  'unsupported-method': ['rejected', 'RFC 5546 has no such method for this component.'],
  'conflicting-parts': ['rejected', 'The mail holds differing versions of one event.'],
  'limit-exceeded': ['rejected', 'A limit was exceeded.'],
  'missing-from': ['rejected', 'The mail does not have exactly one From address.'],
  'authentication-failed': ['rejected', 'The mail failed DMARC, so its From is probably forged.'],
  'blocked-sender': ['rejected', 'The owner has blocked its sender.'],
  'not-for-owner': ['rejected', 'It is not addressed to the owner, and does not list them.'],
  'not-organizer': ['rejected', 'Only the organizer may change this event.'],
  'not-attendee': ['rejected', 'Its sender is not the attendee whom it speaks for.'],
  'not-own-event': ['rejected', 'It is meant for the organizer, and the owner does not organize this event.'],
  'damaged-event': ['rejected', 'What is stored of this event cannot be read.'],
  dismissed: ['rejected', 'The owner dismissed it.'],
  'stray-bounce': ['rejected', "It is a delivery report, but not of a failed invitation of the owner's."],
  'no-calendar': ['none', 'There is no calendar data.'],
} as const satisfies Record<string, readonly [Outcome, string]>;

export type ReasonCode = keyof typeof REASONS;

/** An outcome with its reason. */
export interface Finding {
  readonly outcome: Outcome;
  readonly reason: Reason;
}

export function finding(code: ReasonCode, message?: string): Finding {
  const [outcome, sentence] = REASONS[code];
  return { outcome, reason: { code, message: message ?? sentence } };
}
