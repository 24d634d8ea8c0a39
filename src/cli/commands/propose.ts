import type { Command } from 'commander';
import { durationBetween } from '../../time/index.js';
import { usageFailure } from '../failure.js';
import { examples } from '../help.js';
import { type ActionFlags, act, addActionOptions } from '../mailbox/action.js';
import { addTargetArgument, byUidOrMail, oneOccurrenceOf, type TargetFlags } from '../mailbox/target.js';
import { addTimeOptions, type TimeFlags, timesOf } from '../options/event.js';
import { readingOf } from '../options/reading.js';
import { when } from '../views/events.js';
import { entryOf } from '../views/receipts.js';

type Flags = ActionFlags & TargetFlags & TimeFlags;

export function define(command: Command): void {
  addTimeOptions(addTargetArgument(command))
    .description('Propose another time to the organizer. The length stays, unless you give an end or a duration.')
    .addHelpText('after', examples("imip propose invitation.eml --start '3 Feb 2027 14:00' --as mira@example.com"))
    .action(propose);
  addActionOptions(command, { takesMail: true });
}

async function propose(argument: string, flags: Flags): Promise<void> {
  const reading = readingOf(flags);
  const find = await byUidOrMail(argument, flags);
  await act(flags, async (mailbox) => {
    const target = await find(mailbox);
    const [event, occurrence] = [target.event, oneOccurrenceOf(target)];
    const present = entryOf(event, occurrence);
    const { start, end, duration } = timesOf(flags, reading.zone, present?.start);
    if (!start) throw usageFailure('There is no time to propose.', "Give one, as in --start '3 Feb 2027 14:00'.");
    const times = { start, end: duration ? start.plus(duration) : end };
    const receipt = await mailbox.propose(event.uid, times, { occurrence, comment: flags.comment });
    const keptEnd = present?.start && present.end && start.plus(durationBetween(present.start, present.end));
    const instead = when({ start, end: times.end ?? keptEnd }, reading);
    return { word: 'proposed', style: 'cyan', occurrence, receipt, details: [['instead', instead]] };
  });
}
