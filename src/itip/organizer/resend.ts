import { ImipError } from '../../errors.js';
import { groupBy } from '../../group-by.js';
import { quote } from '../../ical/index.js';
import { type Action, type ActionContext, checkRole } from '../action.js';
import { isOrganizedBy } from '../derive/attendance.js';
import { addressKey } from '../owner.js';
import { nextStamp } from '../state/next-version.js';
import type { EventState } from '../state/state.js';
import { guestViews } from './invitation.js';
import { messagesOf } from './messages.js';

/** Sends these guests, or else all, the event as it is for them, or its cancellation. Their answers stay. */
export function resend(state: EventState, to: readonly string[] | undefined, context: ActionContext): Action {
  if (!isOrganizedBy(context.owner, state.parts)) checkRole(state, 'organizer', context.owner);
  const { views, cancelled } = guestViews(state, context.owner);
  const guests = new Map(views.guests.map((address) => [addressKey({ address }), address]));
  const listed = (address: string) => guests.get(addressKey({ address })) ?? notInvited(address, state);
  const next = state.with({ lastStamp: nextStamp(state, context.now) });
  const groups = groupBy(new Set(to?.map(listed) ?? guests.values()), (address) => views.patternOf(address));
  const outgoing = [...groups.values()].flatMap((same) => {
    const { entries } = views.of(same[0] ?? '');
    const method = cancelled ? 'CANCEL' : 'REQUEST';
    return messagesOf({ method, entries, to: same, changes: [], update: false, isOver: true }, next, context);
  });
  return { state: next, changes: [], outgoing };
}

export function notInvited(address: string, { uid }: EventState): never {
  throw new ImipError('not-found', `${quote(address)} is not invited to ${quote(uid)}, or not to that occurrence.`);
}
