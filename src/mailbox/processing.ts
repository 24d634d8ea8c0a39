import type { Occurrence } from '../calendar/index.js';
import { ImipError } from '../errors.js';
import type { Entry } from '../ical/index.js';
import {
  type Context,
  type Decision,
  type EventState,
  eventOf,
  finding,
  freeBusyWindow,
  type IncomingMessage,
  importEvent,
  receive,
  receiveBounce,
} from '../itip/index.js';
import { LimitError, type Limits } from '../limits.js';
import type { Notice } from '../notices.js';
import type { Arrival } from './arrivals.js';
import { newClashes } from './clashes.js';
import type { Commit } from './commit.js';
import type { ProcessOptions } from './options.js';
import { applyPolicy } from './policy.js';
import { senderOf } from './records.js';
import { plainResult, type Result } from './results.js';

/** Decides one arrival and writes what follows from it. `found` is the owner's event from elsewhere, if it was looked up. */
export async function processArrival(
  arrival: Arrival,
  commit: Commit,
  options: ProcessOptions,
  found?: readonly Entry[],
): Promise<Result> {
  if (arrival.kind === 'decided') {
    if (arrival.result.outcome !== 'none') await commit.followUp(arrival.result.uid, arrival.result);
    return arrival.result;
  }
  const stored = await commit.state(arrival.uid);
  if (arrival.kind === 'bounce')
    return conclude(stored, receiveBounce(stored, arrival.failed, commit.context), commit, arrival.known);

  const { message, notices } = arrival;
  const state = found && stored.parts.authority === null ? importEvent(stored, found, commit.context).state : stored;
  const mayAnswer = options.automaticAnswers ?? true;
  const shares = message.from !== null && commit.settings.owner.sharesFreeBusyWith(message.from.address);
  const received = receive(state, message, shares ? await withBusyTime(message, commit) : commit.context);
  const decision = await withinLimits(mayAnswer ? received : unanswered(received, state), state, message, commit);
  return concludeMessage(stored, decision, message, commit, { clashes: options.clashes, notices, mayAnswer });
}

/** The context for a message, with the owner's busy time if that is what it asks for. */
export async function withBusyTime(message: IncomingMessage, commit: Commit): Promise<Context> {
  const window = freeBusyWindow(message, commit.settings.zone);
  try {
    return window ? { ...commit.context, freeBusy: await commit.freeBusy(window) } : commit.context;
  } catch (error) {
    // The request is then held.
    if (error instanceof LimitError) return commit.context;
    throw error;
  }
}

/** Lets the policy answer, looks for clashes, and writes it all. */
export async function concludeMessage(
  before: EventState,
  decided: Decision,
  message: IncomingMessage,
  commit: Commit,
  {
    clashes = true,
    notices = [],
    mayAnswer = true,
  }: { clashes?: boolean | undefined; notices?: readonly Notice[]; mayAnswer?: boolean },
): Promise<Result> {
  const { method, from, entries } = message;
  const found = clashes ? await clashesAfter(before, decided, message, commit) : [];
  const { decision, notice } = mayAnswer ? await askPolicy(decided, message, commit) : { decision: decided };
  const known = { method, from, entries, notices: notice ? [...notices, notice] : notices, clashes: found };
  return conclude(before, decision, commit, known);
}

/** The decision with the policy's answers, or with a notice if they cannot be given. */
async function askPolicy(
  decision: Decision,
  { authentication }: IncomingMessage,
  commit: Commit,
): Promise<{ decision: Decision; notice?: Notice }> {
  const { policy, owner, limits } = commit.settings;
  const isNews = decision.outcome === 'created' || decision.outcome === 'updated';
  const isTrusted = eventOf(decision.state, owner).verified && authentication !== 'none';
  if (!policy || !isNews || !decision.needsAnswer || !isTrusted) return { decision };
  try {
    const { state, outgoing } = await applyPolicy(policy, decision.state, commit);
    if (!(await commit.mayQueue(outgoing))) throw new LimitError('automaticMailsPerHour', limits.automaticMailsPerHour);
    const { needsAnswer } = eventOf(state, owner);
    return { decision: { ...decision, state, needsAnswer, outgoing: [...decision.outgoing, ...outgoing] } };
  } catch (error) {
    // An invitation that cannot be answered must not stop the mail behind it.
    if (!(error instanceof ImipError) || error.code === 'unavailable' || error.code === 'missing-package') throw error;
    return { decision, notice: { code: 'not-answered', message: `It is left unanswered. ${error.message}` } };
  }
}

export async function conclude(
  before: EventState,
  decision: Decision,
  commit: Commit,
  known: Partial<Pick<Result, 'method' | 'from' | 'entries' | 'notices' | 'clashes'>>,
): Promise<Result> {
  const { state, changes, needsAnswer, heldId } = decision;
  const mails = await commit.write(before, state, decision.outgoing);
  const { series, verified } = eventOf(state, commit.settings.owner);
  const summary =
    (series.entries[0] ?? eventOf(before, commit.settings.owner).series.entries[0] ?? known.entries?.[0])?.summary ??
    null;
  const isStored = state.parts.authority !== null;
  const result = plainResult(decision, {
    uid: state.uid,
    summary,
    changes,
    needsAnswer,
    heldId,
    mails,
    verified: verified && isStored,
    ...known,
  });
  await commit.followUp(state.uid, result, [before, state]);
  return result;
}

function unanswered(decision: Decision, state: EventState): Decision {
  return decision.outcome === 'answered'
    ? { ...decision, ...finding('not-answered'), state, outgoing: [] }
    : { ...decision, outgoing: [] };
}

/** The limits that span a whole mailbox, which the state of one event cannot tell. */
async function withinLimits(
  decision: Decision,
  state: EventState,
  message: IncomingMessage,
  commit: Commit,
): Promise<Decision> {
  const refused = (limit: keyof Limits): Decision => {
    const refusal = finding('limit-exceeded', new LimitError(limit, commit.settings.limits[limit]).message);
    return { ...refusal, state, changes: [], needsAnswer: false, outgoing: [], heldId: null };
  };
  const { heldId } = decision;
  const isNewlyHeld = heldId !== null && !state.held.some(({ id }) => id === heldId);
  if (isNewlyHeld && !(await commit.mayHold(senderOf(message)))) {
    if (decision.outcome === 'held') return refused('heldPerSender');
    // The reply counts, and only the proposal in it is let go.
    const held = decision.state.held.filter(({ id }) => id !== heldId);
    return { ...decision, state: decision.state.with({ held }), heldId: null };
  }
  if (decision.outgoing.length === 0 || (await commit.mayQueue(decision.outgoing))) return decision;
  return decision.outcome === 'answered' ? refused('automaticMailsPerHour') : { ...decision, outgoing: [] };
}

/** Clashes are reckoned from when the mail was written, so that old mail gives the result that it gave then. */
async function clashesAfter(
  before: EventState,
  { state, outcome, reason }: Decision,
  { date }: IncomingMessage,
  commit: Commit,
): Promise<Occurrence[]> {
  if (outcome !== 'created' && reason.code !== 'rescheduled' && reason.code !== 'occurrences-changed') return [];
  const { now, owner } = commit.context;
  const since = date && date < now.getTime() ? new Date(date) : now;
  return newClashes(eventOf(before, owner).series, eventOf(state, owner).series, since, commit);
}
