import { Argument, type Command } from 'commander';
import { examples } from '../help.js';
import { type ActionFlags, act, addActionOptions } from '../mailbox/action.js';
import { suggestionFor } from '../mailbox/suggestion.js';
import { addTargetArgument, byUidOrMail, type TargetFlags } from '../mailbox/target.js';
import { wholeNumber } from '../options/reading.js';
import { note } from '../terminal/output.js';
import { counted } from '../terminal/text.js';

const ANSWERS = {
  accept: { word: 'accepted', style: 'green' },
  decline: { word: 'declined', style: 'red' },
  tentative: { word: 'tentative', style: 'yellow' },
  'in-process': { word: 'started', style: 'yellow' },
  completed: { word: 'completed', style: 'green' },
} as const;

interface Flags extends ActionFlags, TargetFlags {
  readonly percent?: number;
}

export function define(command: Command): void {
  command
    .description('Answer an invitation. A mail is processed first, so one command does it all.')
    .addArgument(new Argument('<answer>', 'the last two are for tasks').choices(Object.keys(ANSWERS)));
  addTargetArgument(command)
    .option('--percent <number>', 'how much of a task is done', wholeNumber('--percent', 0, 100))
    .addHelpText(
      'after',
      examples(
        'imip reply accept invitation.eml --as mira@example.com --out -',
        "imip reply decline UID --occurrence '9 Feb 2027' --comment 'On holiday'",
      ),
    )
    .action(reply);
  addActionOptions(command, { takesMail: true });
}

async function reply(answer: keyof typeof ANSWERS, argument: string, flags: Flags): Promise<void> {
  const find = await byUidOrMail(argument, flags);
  await act(flags, async (mailbox) => {
    const { event, occurrence, mail, dates = [] } = await find(mailbox);
    const options = { occurrence, comment: flags.comment, percentComplete: flags.percent };
    const receipt = await mailbox.reply(mail ?? event.uid, answer, options);
    const isForSeries = mail && !occurrence && dates.length === 0;
    if (isForSeries && (await mailbox.event(event.uid))?.needsAnswer) {
      const command = suggestionFor(flags, ['show'], event.uid);
      note([`Dates that another mail moved or added still need an answer. See them with: ${command}`]);
    }
    if (occurrence || dates.length === 0) return { ...ANSWERS[answer], occurrence, receipt };
    const others = dates.length > 1 && counted(dates.length - 1, 'more occurrence');
    return { ...ANSWERS[answer], receipt, subject: mail?.event, details: [['and', others]] };
  });
}
