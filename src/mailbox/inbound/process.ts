// The way of a mail: read, authenticate, admit and decide, look for clashes, ask the policy, compose, commit.

import { demand } from '../../errors.js';
import type { Entry } from '../../ical/index.js';
import { type Finding, finding, type IncomingMessage } from '../../itip/index.js';
import { LimitError } from '../../limits.js';
import { BudgetError, type MailBudget } from '../../mail-budget.js';
import type { Notice } from '../../notices.js';
import { DamagedEventError } from '../events/damage.js';
import type { MailboxParts, ProcessOptions, Settings } from '../options.js';
import { askPolicy } from '../policy/ask.js';
import { plainResult, type Result } from '../results.js';
import { isReported, SenderScreen } from '../senders/screen.js';
import { commit, type Transaction } from '../transaction.js';
import { clashesAfter } from './clashes.js';
import { type Decided, decideBounce, decideMessage } from './decide.js';
import { lookUpUnknown } from './look-up.js';
import { type InboundItem, type MailSource, readItems } from './read.js';
import { writeResult } from './write-result.js';

/** What any UID costs, however small. */
export const ITEM_STEPS = 2500;
const READING_STEPS = { entry: 250, line: 10 };

export const CLASHES_SHARE = 0.25;
export const CLASHES_SKIPPED: Notice = {
  code: 'clashes-skipped',
  message: 'Looking for clashes would go past the limit "mailWork".',
};

/** Takes mails from their bytes to one commit, and gives each one's results. */
export async function processMails(
  sources: readonly MailSource[],
  mailbox: MailboxParts,
  options: ProcessOptions,
): Promise<Result[][]> {
  const { settings } = mailbox;
  const { bookmark, dryRun } = options;
  const mails = await readMails(sources, mailbox, options);
  const items = mails.flat();
  const ownEvents = await lookUpUnknown(items, mailbox);

  const resultsIn = async (transaction: Transaction) => {
    const results: Result[][] = [];
    for (const mail of mails) {
      const own: Result[] = [];
      beginBudget(transaction.events.budget, mail, settings);
      for (const item of mail) own.push(await processItem(item, ownEvents.get(item), transaction, settings, options));
      results.push(own);
    }
    if (bookmark) await transaction.stored.setBookmark(bookmark.name, bookmark.value);
    return results;
  };
  const uids = [...new Set(items.flatMap((item) => (item.kind === 'decided' ? [] : item.uid)))];
  const needsCommit = (item: InboundItem) => item.kind !== 'decided' || isReported(item.result, settings);
  // Most mail has no calendar, and never opens the store.
  const results =
    bookmark || items.some(needsCommit)
      ? await commit(mailbox, uids, resultsIn, dryRun)
      : mails.map((mail) => mail.flatMap((item) => (item.kind === 'decided' ? item.result : [])));
  if (!dryRun) for (const own of results) own.forEach(mailbox.announce);
  return results;
}

/** Reads and authenticates mails, and looks up their senders. */
export async function readMails(
  sources: readonly MailSource[],
  mailbox: MailboxParts,
  options: ProcessOptions,
): Promise<InboundItem[][]> {
  const { settings, store } = mailbox;
  demand(
    [undefined, 'pass', 'fail', 'none'].includes(options.authentication),
    "authentication is 'pass', 'fail' or 'none'.",
  );
  // Reading and authenticating may take a while, so they come before anything is locked.
  const mails: InboundItem[][] = [];
  const senders = new SenderScreen(mailbox, options);
  for (const source of sources) mails.push(await senders.screen(await readItems(source, settings, store, options)));
  return mails;
}

async function processItem(
  item: InboundItem,
  ownEvent: readonly Entry[] | undefined,
  transaction: Transaction,
  settings: Settings,
  options: ProcessOptions,
): Promise<Result> {
  if (item.kind === 'decided' && !isReported(item.result, settings)) return item.result;
  const { budget } = transaction.events;
  // Of the UIDs past the budget only the first is followed up, since that too is work.
  if (budget.refusal) return refusalOf(item, finding('limit-exceeded', budget.refusal.message));
  try {
    budget.spend(ITEM_STEPS);
    if (item.kind === 'decided') return await unstored(item.result, transaction);
    if (item.kind === 'bounce')
      return await writeResult(await decideBounce(item, transaction), item.known, transaction);
    const mayAnswer = options.automaticAnswers ?? true;
    const policy = mayAnswer ? settings.policy : undefined;
    const decided = await decideMessage(item, transaction, { ownEvent, mayAnswer, asksPolicy: policy !== undefined });
    return await completeDecision(decided, item, transaction, { policy, clashes: options.clashes });
  } catch (error) {
    return unstored(refusalOf(item, faultOf(error)), transaction);
  }
}

/** The refusal for an error that a mail or its event has caused. Any other is thrown again. */
export function faultOf(error: unknown): Finding {
  if (error instanceof DamagedEventError) return finding('damaged-event', error.message);
  if (error instanceof BudgetError || error instanceof LimitError) return finding('limit-exceeded', error.message);
  throw error;
}

function refusalOf(item: InboundItem, why: Finding): Result {
  if (item.kind === 'decided') return item.result;
  if (item.kind === 'bounce') return plainResult(why, { uid: item.uid, ...item.known });
  const { method, from, entries } = item.message;
  return plainResult(why, { uid: item.uid, method, from, entries });
}

export function beginBudget(budget: MailBudget, mail: readonly InboundItem[], { limits }: Settings): void {
  let [size, reading] = [0, 0];
  for (const item of mail) {
    for (const { component } of item.kind === 'message' ? item.message.entries : []) {
      for (const { name, value } of component.properties) size += name.length + value.length;
      reading += READING_STEPS.entry + READING_STEPS.line * component.properties.length;
    }
  }
  budget.begin(limits.mailWork, size, reading);
}

/** The steps after the decision, which a held mail also takes when the owner approves it. */
export async function completeDecision(
  decided: Decided,
  { message, notices: read }: { readonly message: IncomingMessage; readonly notices: readonly Notice[] },
  transaction: Transaction,
  { policy, clashes: wantsClashes = true }: Pick<Settings, 'policy'> & Pick<ProcessOptions, 'clashes'>,
): Promise<Result> {
  const { timetables, context } = transaction;
  const noted: Notice[] = [...(decided.decision.notices ?? [])];
  timetables.onNotice = (notice) => noted.push(notice);
  const clashes = wantsClashes
    ? await timetables.budget.ifAffordable(CLASHES_SHARE, () => clashesAfter(decided, message, timetables, context))
    : [];
  if (clashes === null) noted.push(CLASHES_SKIPPED);
  const decision = policy ? await askPolicy(policy, decided.decision, message, transaction, noted) : decided.decision;
  const { method, from, entries } = message;
  const notices = noted.length > 0 ? [...read, ...noted] : read;
  return writeResult(
    { open: decided.open, decision },
    { method, from, entries, notices, clashes: clashes ?? [] },
    transaction,
  );
}

async function unstored(result: Result, { outgoing }: Transaction): Promise<Result> {
  await outgoing.followUp(result.uid, result, false);
  return result;
}
