import type { Command } from 'commander';
import { examples } from '../help.js';
import { type ActionFlags, act, addActionOptions } from '../mailbox/action.js';
import { addTargetArgument, byUidOrMail, oneOccurrenceOf, type TargetFlags } from '../mailbox/target.js';
import { addressIn } from '../options/lists.js';
import { entryOf } from '../views/receipts.js';

type Flags = ActionFlags & TargetFlags;

export function define(command: Command): void {
  addTargetArgument(command)
    .description('Send someone in your place. They get the invitation, and the organizer is told.')
    .argument('<address>', 'who goes instead')
    .addHelpText('after', examples('imip delegate invitation.eml ben@example.net --as mira@example.com'))
    .action(delegate);
  addActionOptions(command, { takesMail: true });
}

async function delegate(argument: string, person: string, flags: Flags): Promise<void> {
  const address = addressIn(person, 'delegate');
  const find = await byUidOrMail(argument, flags);
  await act(flags, async (mailbox) => {
    const target = await find(mailbox);
    const [event, occurrence] = [target.event, oneOccurrenceOf(target)];
    const receipt = await mailbox.delegate(event.uid, address, { occurrence, comment: flags.comment });
    const subject = entryOf(event, occurrence);
    return { word: 'delegated', style: 'cyan', receipt, subject, details: [['to', address]] };
  });
}
