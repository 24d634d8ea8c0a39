import type { Command } from 'commander';
import { examples } from '../help.js';
import { type ActionFlags, act, addActionOptions } from '../mailbox/action.js';
import { addTargetArgument, byUidOrMail, type TargetFlags } from '../mailbox/target.js';

type Flags = ActionFlags & TargetFlags;

export function define(command: Command): void {
  addTargetArgument(command)
    .description('Ask the organizer to send the current version of an event.')
    .addHelpText('after', examples('imip refresh invitation.eml --as mira@example.com --smtp smtp://localhost'))
    .action(refresh);
  addActionOptions(command, { takesMail: true });
}

async function refresh(argument: string, flags: Flags): Promise<void> {
  const find = await byUidOrMail(argument, flags);
  await act(flags, async (mailbox) => {
    const { event, dates, ...target } = await find(mailbox);
    // The whole event has all of several occurrences, and asking for it changes nothing.
    const occurrence = target.occurrence ?? (dates?.length === 1 ? dates[0] : undefined);
    const receipt = await mailbox.refresh(event.uid, { occurrence, comment: flags.comment });
    return { word: 'asked', style: 'cyan', occurrence, receipt };
  });
}
