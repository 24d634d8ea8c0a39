import { LimitError } from '../../limits.js';
import { eventOf } from '../derive/event.js';
import type { Context, IncomingMessage } from '../message.js';
import { type Finding, finding } from '../reasons.js';
import type { HeldMessage, MailRecord } from '../state/parts.js';
import type { EventState } from '../state/state.js';
import { judge } from './judge.js';
import { methodOf } from './validation.js';
import type { Verdict } from './verdict.js';
import { visibleFinding } from './visible-change.js';

/** Applies the held messages whose cause has gone away, and lets go of those that no longer mean anything. */
export function releaseHeld(changed: EventState, context: Context): EventState {
  let state = changed;
  // One that applies may free another: a delegator's reply frees the delegate's.
  for (let count = Infinity; state.held.length < count; ) {
    count = state.held.length;
    for (const held of state.held) state = retry(state, held, context);
  }
  return state;
}

function retry(state: EventState, held: HeldMessage, context: Context): EventState {
  const verdict = judgeAgain(state, held, context);
  const replacing = (...kept: HeldMessage[]) => state.held.flatMap((other) => (other.id === held.id ? kept : other));
  if (verdict.outcome === 'held' && verdict.state === undefined) {
    return verdict.reason.code === held.reason.code
      ? state
      : state.with({ held: replacing({ ...held, reason: verdict.reason }) });
  }
  // What asks for an answer is only answered as it comes in, or when the owner says so.
  if (verdict.outcome === 'answered') return state;
  const next = (verdict.state ?? state).with({ held: replacing() });
  const found = visibleFinding(state, next, context.owner) ?? verdict;
  return next.withMails([recordOf(held.message, found, context.now)]);
}

function judgeAgain(state: EventState, { message }: HeldMessage, context: Context): Verdict {
  try {
    const verdict = judge({ ...context, state, message, approved: false });
    if (verdict.state) eventOf(verdict.state, context.owner);
    return verdict;
  } catch (error) {
    // A held message must not take down the one that frees it.
    if (error instanceof LimitError) return finding('limit-exceeded', error.message);
    throw error;
  }
}

export function recordOf(message: IncomingMessage, { outcome, reason }: Finding, at: Date): MailRecord {
  const { messageId = null, from } = message;
  return {
    direction: 'in',
    method: methodOf(message),
    messageId,
    from: from?.address ?? null,
    to: [],
    at,
    outcome,
    code: reason.code,
  };
}
