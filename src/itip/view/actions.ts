import { ImipError } from '../../errors.js';
import type { Entry } from '../../ical/index.js';
import { recipientFor } from '../attendee/addresses.js';
import { takesProposals } from '../attendee/propose.js';
import { eventOf } from '../derive/event.js';
import type { Owner } from '../owner.js';
import type { HeldMessage } from '../state/parts.js';
import type { EventState } from '../state/state.js';
import type { ViewAction, ViewStatus } from './view.js';

/** Mail that is held for these waits for other mail, and approving it does nothing. */
const WAITING = ['unknown-event', 'unknown-occurrence'];

interface Situation {
  readonly state: EventState;
  readonly status: ViewStatus;
  /** Processing the mail would store something. */
  readonly isPending: boolean;
  readonly held: HeldMessage | undefined;
  /** What an admitted mail says takes place. */
  readonly stated: readonly Entry[];
}

export function actionsFor({ state, status, isPending, held, stated }: Situation, owner: Owner): ViewAction[] {
  const { role } = eventOf(state, owner);
  const [first] = status === 'new' || status === 'current' ? stated : [];
  const actions: ViewAction[] = [];
  if (first && role === 'attendee' && first.type !== 'VJOURNAL' && hasRecipient(first, state, owner)) {
    actions.push('accept', 'tentative', 'decline');
    if (first.type === 'VTODO') actions.push('in-process', 'completed');
    else if (!isPending && stated.length === 1 && !first.thisAndFuture && takesProposals(first))
      actions.push('propose');
  }
  if (isPending) actions.push('process');
  else if (first?.recurrenceId === null && role !== 'organizer') actions.push('remove');
  if (held && !WAITING.includes(held.reason.code)) actions.push('approve');
  return held ? [...actions, 'dismiss'] : actions;
}

function hasRecipient(entry: Entry, state: EventState, owner: Owner): boolean {
  try {
    return recipientFor(entry, state, owner) !== '';
  } catch (error) {
    if (error instanceof ImipError && error.code === 'not-allowed') return false;
    throw error;
  }
}
