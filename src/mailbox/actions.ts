import { demand } from '../errors.js';
import {
  type Action,
  type ActionContext,
  type EventState,
  type Owner,
  type ReplyContext,
  type ReplyKind,
  recordAnswer,
  remove,
  type Scope,
} from '../itip/index.js';
import { refuseUnknownFields } from '../unknown-fields.js';
import { ComposedAhead, MAILS_AT_ONCE } from './composed-ahead.js';
import { DamagedEventError } from './events/damage.js';
import { writeResult } from './inbound/write-result.js';
import { forChangeTo } from './mailed-elsewhere.js';
import type { MailboxParts } from './options.js';
import type { QueuedMail, Receipt, Result } from './results.js';
import { SENDERS_LOCK } from './senders/bookmarks.js';
import { correspondentsOfAction, remember } from './senders/remember.js';
import { commit, type Transaction } from './transaction.js';

/** A split also gives the action of a new UID, which nobody else can know yet. */
type Act = (state: EventState, context: ActionContext) => Action | Action[];

/** Commits something that the owner does. */
export async function commitAction(
  mailbox: MailboxParts,
  uid: string,
  act: Act,
  held?: Scope['held'],
): Promise<Receipt> {
  checkUid(uid);
  const write = (ahead: ComposedAhead | 'if many') =>
    commit(mailbox, [uid, SENDERS_LOCK], (transaction) => writeAction(transaction, uid, act, held, ahead));
  try {
    return await write('if many');
  } catch (thrown) {
    if (thrown instanceof ComposedAhead) return write(await thrown.compose());
    throw thrown;
  }
}

/** Commits a change that the owner makes as organizer. */
export async function commitChange(mailbox: MailboxParts, uid: string, act: Act): Promise<Receipt> {
  return commitAction(await forChangeTo(uid, mailbox), uid, act);
}

/** What goes with an answer that the organizer records. */
export interface RecordOptions extends Pick<ReplyContext, 'occurrence' | 'comment' | 'percentComplete'> {
  /** @internal Is asked in the same commit whether the guest still sees what they answered. It refuses by throwing. */
  readonly check?: ((state: EventState, owner: Owner) => void) | undefined;
}

/** @internal Commits a guest's answer, and announces it as their REPLY would be. */
export async function commitAnswer(
  mailbox: MailboxParts,
  uid: string,
  address: string,
  answer: ReplyKind,
  { check, ...options }: RecordOptions,
): Promise<Result> {
  checkUid(uid);
  refuseUnknownFields(options, ['occurrence', 'comment', 'percentComplete'], 'the options of recordAnswer');
  const result = await commit(mailbox, [uid], async (transaction) => {
    const { events, context } = transaction;
    const decide = (state: EventState) => {
      check?.(state, context.owner);
      return recordAnswer(state, address, answer, { ...options, ...context });
    };
    const { open, decided } = await events.decide(uid, {}, decide, () => false);
    return writeResult({ open, decision: decided }, { method: 'REPLY', from: { address, name: null } }, transaction);
  });
  mailbox.announce(result);
  return result;
}

/** A damaged event cannot even be told from a later version of it, so all of it goes. */
export async function removeEvent(mailbox: MailboxParts, uid: string): Promise<Receipt> {
  checkUid(uid);
  return commit(mailbox, [uid], (transaction) =>
    writeAction(transaction, uid, remove).catch(async (error) => {
      if (!(error instanceof DamagedEventError)) throw error;
      await transaction.stored.delete(uid);
      await transaction.outgoing.followUp(uid, null, true);
      return { uid, changes: [], mails: [], notices: [] };
    }),
  );
}

export async function writeAction(
  transaction: Transaction,
  uid: string,
  act: Act,
  held?: Scope['held'],
  ahead?: ComposedAhead | 'if many',
): Promise<Receipt> {
  const { events, outgoing } = transaction;
  const context = ahead instanceof ComposedAhead ? { ...transaction.context, now: ahead.now } : transaction.context;
  const decide = (state: EventState) => {
    const actions = [act(state, context)].flat();
    return { actions, state: actions[0]?.state ?? state };
  };
  const { open: own, decided } = await events.decide(uid, { mails: true, held }, decide, () => true);
  const { actions } = decided;
  const composers = actions.map((action) => outgoing.composerOf(action.state, action.outgoing));
  if (ahead === 'if many' && composers.some(({ messages }) => messages.length > MAILS_AT_ONCE))
    throw new ComposedAhead(own.slice.state, composers, context.now);
  const composed = (ahead instanceof ComposedAhead && ahead.mailsFor(own.slice.state)) || composers;
  const mails: QueuedMail[] = [];
  for (const [index, action] of actions.entries()) {
    const open = action.state.uid === uid ? own : await events.open(action.state.uid, {});
    const queued = await outgoing.queue(action.state, composed[index] ?? []);
    mails.push(...queued.mails);
    await transaction.save(open, queued.state);
    await remember(correspondentsOfAction(open.slice.state, action), transaction);
    await outgoing.followUp(action.state.uid, null, [open.slice.state, action.state]);
  }
  const changes = actions.flatMap((action) => action.changes);
  // Both halves of a split may give the same notice.
  const notices = new Map(actions.flatMap((action) => action.notices ?? []).map((one) => [one.message, one]));
  return { uid: actions.at(-1)?.state.uid ?? uid, changes, mails, notices: [...notices.values()] };
}

function checkUid(uid: string): void {
  demand(typeof uid === 'string', 'A UID is a string, such as view.uid.');
}
