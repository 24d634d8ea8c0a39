import { ImipError } from '../../errors.js';
import { isMailAddress } from '../../ical/index.js';
import type { Action, ActionContext } from '../action.js';
import { planOf } from '../derive/plan.js';
import { hidesAttendees, inReaderGroups } from '../guest-settings.js';
import type { Context, OutgoingMessage } from '../message.js';
import { changeFields } from '../organizer/update.js';
import { forDeclineCounter, outgoing } from '../outgoing.js';
import { isSameAddress } from '../owner.js';
import { finding } from '../reasons.js';
import type { HeldMessage } from '../state/parts.js';
import type { EventState } from '../state/state.js';
import { approveSender } from './approve-sender.js';
import { answeringAttendee } from './attendee-trust.js';
import { type Decision, decide } from './decision.js';
import { markHandled, withoutExpired, withoutHeld } from './held.js';
import { judge } from './judge.js';
import { applyVerdict } from './receive.js';
import { recordOf, releaseHeld } from './release.js';
import { isHeldAsStrangers } from './strangers.js';
import type { ReceiveContext } from './verdict.js';

/**
 * Applies a held message as if its sender were beyond doubt. A proposal's times become the event's, and someone who
 * replied uninvited is invited; what they propose stays held. It throws `not-allowed` for a message that waits for
 * something other than the owner.
 */
export function approve(state: EventState, id: string, context: Context): Decision {
  const { message, reason } = heldIn(state, id, context);
  if (isHeldAsStrangers({ reason })) return approveSender(state, message, context);
  const freed = state.with({ held: state.held.filter((held) => held.id !== id) });
  const received = { ...context, state: freed, message, approved: true };
  const invitation = judge(received).reason.code === 'uninvited-reply' ? inviteReplier(received) : null;
  if (invitation && message.method === 'COUNTER') {
    // Letting someone in is one decision, and moving the event for them another.
    const next = releaseHeld(state, invitation.state.with({ held: state.held }), context);
    const heldId = next.held.find((held) => held.id === id)?.id ?? null;
    return { ...decide(state, next, finding('counter-proposal'), context), outgoing: invitation.outgoing, heldId };
  }
  const current = invitation?.state ?? freed;
  const verdict = judge({ ...received, state: current });
  if (verdict.outcome === 'held' && verdict.state === undefined) {
    throw new ImipError(
      'not-allowed',
      `This mail cannot be applied yet. ${verdict.reason.message} Wait, or dismiss it.`,
    );
  }
  const { state: next, outgoing } = applyVerdict(verdict, current, message, context, true);
  return {
    ...decide(state, releaseHeld(state, markHandled(next, id), context), verdict, context),
    outgoing: [...(invitation?.outgoing ?? []), ...outgoing],
    notices: verdict.notices ?? [],
  };
}

/** Drops a held message. Whoever proposed a change is told so with a DECLINECOUNTER. */
export function dismiss(state: EventState, id: string, context: ActionContext): Action {
  const held = heldIn(state, id, context);
  const next = markHandled(
    withoutHeld(state, (one) => one.id === id),
    id,
  ).withMails([recordOf(held.message, finding('dismissed'), context.now)]);
  return {
    state: next,
    changes: [],
    outgoing: held.reason.code === 'counter-proposal' ? declineCounter(state, held, context) : [],
  };
}

function heldIn(state: EventState, id: string, context: Context): HeldMessage {
  return withoutExpired(state, context).held.find((one) => one.id === id) ?? notHeld(id);
}

export function notHeld(id: string): never {
  throw new ImipError(
    'not-found',
    `No mail is held under the id ${JSON.stringify(id)}. It may have applied itself or expired.`,
  );
}

function inviteReplier(received: ReceiveContext): Action | null {
  const { state, message } = received;
  const reply = message.entries.find(({ recurrenceId }) => recurrenceId === null) ?? message.entries[0];
  const replier = reply && answeringAttendee(reply, new Map(), received);
  const current = reply && planOf(state).entryAt(reply.recurrenceId);
  if (!replier || 'outcome' in replier || !current) return null;
  const attendees = [...current.attendees, { address: replier.address, name: replier.name }];
  return changeFields(state, { attendees }, { ...received, occurrence: reply.recurrenceId ?? undefined });
}

function declineCounter(state: EventState, { message }: HeldMessage, context: ActionContext): OutgoingMessage[] {
  const { owner, now, comment } = context;
  const [proposal] = message.entries;
  const current = proposal && planOf(state).entryAt(proposal.recurrenceId);
  const proposer =
    proposal?.attendees.find(({ address }) => isSameAddress(address, message.from?.address)) ??
    message.from ??
    proposal?.attendees[0];
  if (!current || !proposer || !isMailAddress(proposer.address)) return [];
  const from = owner.senderFor(current.organizer);
  const entry = forDeclineCounter(current, proposer.address, now.getTime());
  const to = [proposer.address];
  // The card shows the event, and so must keep a hidden list hidden.
  const about = hidesAttendees({ entries: [current] }) ? current.with({ attendees: [] }) : current;
  const refusal = outgoing('DECLINECOUNTER', [entry], {
    from,
    to,
    about,
    comment,
    inReplyTo: message.messageId ?? null,
  });
  return [{ ...refusal, ...inReaderGroups(to, [current])[0]?.reader }];
}
