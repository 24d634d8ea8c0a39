import { demand, ImipError } from '../errors.js';
import { Entry } from '../ical/index.js';
import { finding, type ReplyContext, type ReplyKind, replyToMail, type View } from '../itip/index.js';
import { writeAction } from './actions.js';
import { decideMessage } from './inbound/decide.js';
import { completeDecision } from './inbound/process.js';
import type { MailboxParts } from './options.js';
import type { Receipt, Result } from './results.js';
import { readBlocked, SENDERS_LOCK } from './senders/bookmarks.js';
import { isListed } from './senders/patterns.js';
import { commit } from './transaction.js';
import { unprocessedMails } from './view.js';

/** Answers what a mail was about. The mail of a `new` view is processed in the same commit, with no policy asked. */
export async function commitReply(
  mailbox: MailboxParts,
  mail: Result | View,
  kind: ReplyKind,
  options: Pick<ReplyContext, 'comment' | 'occurrence' | 'percentComplete'>,
): Promise<Receipt> {
  demand(
    mail?.reason && Array.isArray(mail.entries) && mail.entries.every((entry) => entry instanceof Entry),
    'Give a UID, a result or a view.',
  );
  const { uid } = mail;
  const viewed = unprocessedMails.get(mail);
  const item = viewed?.mailbox === mailbox.settings.id ? viewed.item : undefined;
  if (uid === null || !isAdmitted(mail)) throw refusalOf(mail);
  demand(item || (mail as View).status !== 'new', 'Give the view, not a copy.');
  let result: Result | undefined;
  const receipt = await commit(mailbox, [uid, SENDERS_LOCK], async (transaction) => {
    if (mail.from && isListed(await readBlocked(transaction.stored), mail.from.address))
      throw refusalOf(finding('blocked-sender'));
    if (item) {
      const decided = await decideMessage(item, transaction, {
        ownEvent: undefined,
        mayAnswer: false,
        asksPolicy: false,
      });
      result = await completeDecision(decided, item, transaction, { clashes: false });
      // The organizer may have written since the view was made.
      if (!isAdmitted(result)) throw refusalOf(result);
    }
    return writeAction(transaction, uid, (state, context) =>
      replyToMail(state, mail, kind, { ...options, ...context }),
    );
  });
  if (result) mailbox.announce(result);
  return receipt;
}

function refusalOf({ reason }: Pick<Result, 'reason'>): ImipError {
  return new ImipError('not-allowed', `This mail cannot be answered. ${reason.message}`);
}

function isAdmitted(mail: Result | View): boolean {
  return 'admitted' in mail ? mail.admitted : mail.outcome !== 'rejected' && mail.outcome !== 'held' && !mail.heldId;
}
