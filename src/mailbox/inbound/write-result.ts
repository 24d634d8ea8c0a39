import { storedSizeOf } from '../../ical/index.js';
import { type Decision, eventOf } from '../../itip/index.js';
import type { OpenEvent } from '../events/events.js';
import { plainResult, type Result } from '../results.js';
import type { Transaction } from '../transaction.js';

/** What composing any mail costs. */
const MAIL_STEPS = 30_000;

/** Composes a decision's mail, and writes it with the new state and the follow-ups. */
export async function writeResult(
  { open, decision }: { readonly open: OpenEvent; readonly decision: Decision },
  known: Partial<Pick<Result, 'method' | 'from' | 'entries' | 'notices' | 'clashes'>>,
  transaction: Transaction,
): Promise<Result> {
  const { events, outgoing, context } = transaction;
  const before = open.slice.state;
  const { changes, needsAnswer, heldId } = decision;
  const timings = decision.state === before ? undefined : events.timingsOf(open, decision.state);
  events.refuseIfTooLong(open, decision.state, context);
  for (const { entries } of decision.outgoing) {
    events.budget.spend(entries.reduce((steps, entry) => steps + storedSizeOf(entry), MAIL_STEPS));
  }
  const composer = decision.outgoing.length > 0 ? outgoing.composerOf(decision.state, decision.outgoing) : [];
  const { state, mails } = await outgoing.queue(decision.state, composer);
  await transaction.save(open, state, timings);

  const { series, verified } = eventOf(state, context.owner);
  const titled = series.entries[0] ?? eventOf(before, context.owner).series.entries[0] ?? known.entries?.[0];
  const result = plainResult(decision, {
    uid: state.uid,
    summary: titled?.summary ?? null,
    changes,
    needsAnswer,
    heldId,
    mails,
    verified: verified && state.parts.authority !== null,
    ...known,
  });
  await outgoing.followUp(state.uid, result, [before, state]);
  return result;
}
