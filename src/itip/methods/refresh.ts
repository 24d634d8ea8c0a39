import { notForOrganizer } from '../inbound/attendee-trust.js';
import type { ReceiveContext, Verdict } from '../inbound/verdict.js';
import { guestViews } from '../organizer/invitation.js';
import { resend } from '../organizer/resend.js';
import { isSameAddress } from '../owner.js';
import { finding } from '../reasons.js';

/** RFC 5546 §3.2.6. Only attendees are answered (§6.1.6), and only at the address that the event lists. */
export function receiveRefresh(received: ReceiveContext): Verdict {
  const { state, message, approved } = received;
  if (notForOrganizer(received) !== null || !state.parts.authority?.local) return finding('not-own-event');
  const address = message.from?.address ?? '';
  if (!guestViews(state, received.owner).views.guests.some((guest) => isSameAddress(guest, address)))
    return finding('not-attendee', 'Its sender is not an attendee of this event.');
  if (message.authentication === 'none' && !approved)
    return finding('unauthenticated', 'It asks for an answer, and is not authenticated.');
  const action = resend(state, [address], received);
  const outgoing = action.outgoing.map((answer) => ({
    ...answer,
    automatic: !approved,
    inReplyTo: message.messageId ?? null,
  }));
  return { ...finding('refresh-answered'), state: action.state, outgoing };
}
