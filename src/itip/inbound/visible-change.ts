import { type Change, compareSeries } from '../../calendar/index.js';
import type { Entry } from '../../ical/index.js';
import { hasSameContent } from '../content.js';
import { eventOf } from '../derive/event.js';
import { planOf } from '../derive/plan.js';
import type { Owner } from '../owner.js';
import { type Finding, finding, type ReasonCode } from '../reasons.js';
import type { EventState } from '../state/state.js';
import { hasSameDetails } from './details.js';

/** What the owner would see has changed between two states; null if nothing has. */
export function visibleFinding(
  before: EventState,
  after: EventState,
  owner: Owner,
): (Finding & { changes: Change[] }) | null {
  const [old, next] = [eventOf(before, owner), eventOf(after, owner)];
  const isConfirmed = next.verified && !old.verified && !next.cancelled;
  const unseen = isConfirmed ? { ...finding('organizer-confirmed'), changes: [] } : null;
  if (hasSameContent(old.series.entries, next.series.entries)) return unseen;
  if (old.series.entries.length === 0)
    return { changes: [], ...finding(next.verified ? 'new-event' : 'new-event-unverified') };
  if (next.cancelled) return { ...endingOf(planOf(after).replay.cancellation?.entry), changes: [] };
  const changes = compareSeries(old.series, next.series);
  if (changes.length === 0 && hasSameDetails(old.series, next.series)) return unseen;
  return { ...finding(updateCode(before, after, changes)), changes };
}

/** RFC 5546 §3.2.5: a CANCEL without STATUS only takes the attendees that it lists off the event. */
export function endingOf(cancellation: Entry | undefined): Finding {
  const uninvites =
    cancellation !== undefined && cancellation.status !== 'CANCELLED' && cancellation.attendees.length > 0;
  return finding(uninvites ? 'owner-removed' : 'event-cancelled');
}

function updateCode(before: EventState, after: EventState, changes: readonly Change[]): ReasonCode {
  const has = (...kinds: Change['kind'][]) => changes.some(({ kind }) => kinds.includes(kind));
  if (has('time')) return 'rescheduled';
  if (has('rule', 'occurrences')) return 'occurrences-changed';
  if (after.parts.undelivered !== before.parts.undelivered) return 'undelivered';
  const known = new Set(before.parts.answers);
  const hasNewReply = after.parts.answers.some((answer) => answer.source === 'reply' && !known.has(answer));
  return hasNewReply ? 'reply-recorded' : 'details-changed';
}
