import { asciiAddress } from '../../ascii-address.js';
import type { Entry } from '../../ical/index.js';
import {
  type Context,
  type Decision,
  type EventState,
  finding,
  freeBusyWindow,
  heldIdOf,
  type IncomingMessage,
  importEvent,
  isCancellation,
  notice,
  receive,
  receiveBounce,
  type SchedulingNoticeCode,
  type Scope,
  type Slice,
  scopeOf,
} from '../../itip/index.js';
import { LimitError, resolveLimits } from '../../limits.js';
import { freeBusyOf } from '../events/agenda.js';
import type { OpenEvent } from '../events/events.js';
import { isForPolicy } from '../policy/ask.js';
import type { Reading, Transaction } from '../transaction.js';
import type { InboundBounce, InboundMessage } from './read.js';
import { lackOfRoom } from './room-to-hold.js';

const WHOLE_SERIES_SHARE = 0.75;

/** A decision, with the event that it was made on. */
export interface Decided {
  readonly open: OpenEvent;
  readonly decision: Decision;
}

interface DecideOptions {
  /** The owner's event from another calendar, if it was looked up. */
  readonly ownEvent: readonly Entry[] | undefined;
  readonly mayAnswer: boolean;
  readonly asksPolicy: boolean;
  /** By default what the message is about. */
  readonly scope?: Scope;
}

/** Admits and decides a message, reading only as much of its event as it is about. */
export async function decideMessage(
  item: InboundMessage,
  transaction: Transaction,
  options: DecideOptions,
): Promise<Decided> {
  const { open, decision, before } = await decideOnly(item, transaction, options);
  const isBounded = decision.heldId !== null || decision.outgoing.length > 0;
  return { open, decision: isBounded ? await withinLimits(decision, before, transaction) : decision };
}

/** The decision before room is made to hold or send anything, with what it was made on. It writes nothing. */
export async function decideOnly(
  { uid, message, isFromStranger }: InboundMessage,
  transaction: Reading,
  { ownEvent, mayAnswer, asksPolicy, scope = scopeOf(message, () => heldIdOf(message)) }: DecideOptions,
): Promise<Decided & { readonly before: EventState; readonly context: Context }> {
  const { owner } = transaction.context;
  const shares = message.from !== null && owner.sharesFreeBusyWith(message.from.address);
  const common = shares ? await withBusyTime(message, transaction) : transaction.context;
  const context = isFromStranger ? common : Object.assign({ knownSender: message }, common);
  let before: EventState | undefined;
  const decide = (stored: EventState, { crowd }: Slice) => {
    before = ownEvent && stored.parts.authority === null ? importEvent(stored, ownEvent, context).state : stored;
    const received = receive(before, message, crowd ? { ...context, crowd } : context);
    return mayAnswer ? received : unanswered(received, before);
  };
  const sendsMail = (decision: Decision, slice: Slice) =>
    decision.outgoing.length > 0 ||
    (asksPolicy && isForPolicy(forWholeEvent(decision, slice, context), message, owner));
  const inScope = () => transaction.events.decide(uid, scope, decide, sendsMail);
  const endsSeries = isCancellation(message) && message.entries.some(({ recurrenceId }) => recurrenceId === null);
  const { open, decided } = await (endsSeries ? cancelling(uid, transaction, decide, inScope) : inScope());
  const whole = forWholeEvent(decided, open.slice, context);
  const decision = open.slice.scope.leavesHeld ? noting(whole, 'held-mail-left') : whole;
  return { open, decision, before: before as EventState, context };
}

/** A series can grow date by date beyond what one mail may read. Its cancellation then ends those dates unread. */
async function cancelling(
  uid: string,
  { events }: Reading,
  decide: (state: EventState, slice: Slice) => Decision,
  inScope: () => Promise<{ open: OpenEvent; decided: Decision }>,
): ReturnType<typeof inScope> {
  const whole = await events.budget.ifAffordable(WHOLE_SERIES_SHARE, inScope);
  if (whole) return whole;
  const open = await events.openWithoutDates(uid);
  if (open === null) return inScope();
  const decided = events.budget.run(() => decide(open.slice.state, open.slice));
  return decided.outcome === 'cancelled' ? { open, decided } : inScope();
}

/** Anyone can write a delivery report, so it counts only for those to whom we sent the mail that it quotes. */
export async function decideBounce(
  { uid, failed, messageId }: InboundBounce,
  { events, context }: Transaction,
): Promise<Decided> {
  const decide = (state: EventState) => {
    const sent = state.parts.mails.find((mail) => mail.direction === 'out' && mail.messageId === messageId);
    const reported = new Set(failed.map(asciiAddress));
    return receiveBounce(state, sent?.to.filter((address) => reported.has(asciiAddress(address))) ?? [], context);
  };
  // An international address is stored in whichever form the owner gave, so all attendees are read for one.
  const attendees = failed.some((address) => asciiAddress(address).includes('xn--')) ? undefined : failed;
  const { open, decided } = await events.decide(uid, { attendees, mails: true }, decide, () => false);
  return { open, decision: decided };
}

/** The context for a message, with the owner's busy time if that is what it asks for. */
export async function withBusyTime(message: IncomingMessage, { timetables, context }: Reading): Promise<Context> {
  const window = freeBusyWindow(message, timetables.zone);
  if (window === null) return context;
  try {
    return { ...context, freeBusy: await freeBusyOf(timetables, window, context.owner, resolveLimits(context.limits)) };
  } catch (error) {
    // The request is then held.
    if (error instanceof LimitError) return context;
    throw error;
  }
}

function forWholeEvent(decision: Decision, slice: Slice, { owner }: Context): Decision {
  if (slice.only !== 'dates' || decision.outcome === 'rejected') return decision;
  return { ...decision, needsAnswer: slice.countsFor(decision.state, owner).unanswered > 0 };
}

function unanswered(decision: Decision, state: EventState): Decision {
  return decision.outcome === 'answered'
    ? { ...decision, ...finding('not-answered'), state, outgoing: [] }
    : { ...decision, outgoing: [] };
}

/** The limits that span more than the slice of one event can tell. */
async function withinLimits(decision: Decision, state: EventState, transaction: Transaction): Promise<Decision> {
  const limits = resolveLimits(transaction.context.limits);
  const refused = (why: string): Decision => {
    return { ...finding('limit-exceeded', why), state, changes: [], needsAnswer: false, outgoing: [], heldId: null };
  };
  const { heldId } = decision;
  const added = state.held.some(({ id }) => id === heldId)
    ? undefined
    : decision.state.held.find(({ id }) => id === heldId);
  const lack = added && (await lackOfRoom(added, decision.state, transaction));
  if (lack) {
    const held = decision.state.held.filter(({ id }) => id !== heldId);
    // The organizer's cancellation counts without its listing, as a tombstone.
    if (decision.reason.code === 'early-cancel')
      return { ...decision, state: decision.state.with({ held }), heldId: null };
    if (decision.outcome === 'held' && decision.changes.length === 0) return refused(lack);
    // The reply counts, and only the proposal in it is let go.
    const found = decision.outcome === 'held' ? finding('reply-recorded') : {};
    return noting({ ...decision, ...found, state: decision.state.with({ held }), heldId: null }, 'proposal-dropped');
  }
  if (await transaction.outgoing.allows(decision.outgoing)) return decision;
  const { message: why } = new LimitError('automaticMailsPerHour', limits.automaticMailsPerHour);
  return decision.outcome === 'answered' ? refused(why) : noting({ ...decision, outgoing: [] }, 'not-answered');
}

function noting(decision: Decision, code: SchedulingNoticeCode): Decision {
  return { ...decision, notices: [...(decision.notices ?? []), notice(code)] };
}
