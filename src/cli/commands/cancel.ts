import type { Command } from 'commander';
import { examples } from '../help.js';
import { type ActionFlags, act, addActionOptions } from '../mailbox/action.js';
import { addScopeArgument, byUid, type ScopeFlags } from '../mailbox/target.js';
import { entryOf } from '../views/receipts.js';

type Flags = ActionFlags & ScopeFlags;

export function define(command: Command): void {
  addScopeArgument(command)
    .description('Cancel an event that you organize, or some of its occurrences, and tell the attendees.')
    .addHelpText(
      'after',
      examples("imip cancel UID --comment 'The budget is settled'", "imip cancel UID --occurrence '9 Feb 2027'"),
    )
    .action(cancel);
  addActionOptions(command);
}

async function cancel(uid: string, flags: Flags): Promise<void> {
  const find = byUid(uid, flags);
  await act(flags, async (mailbox) => {
    const { event, occurrence } = await find(mailbox);
    const { following, comment } = flags;
    const receipt = await mailbox.cancel(event.uid, { occurrence, following, comment });
    const details = following ? [['and', 'all after it'] as const] : [];
    return { word: 'cancelled', style: 'red', occurrence, receipt, subject: entryOf(event, occurrence), details };
  });
}
