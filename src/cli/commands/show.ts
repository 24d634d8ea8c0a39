import type { Command } from 'commander';
import type { Mailbox } from '../../mailbox/index.js';
import { examples } from '../help.js';
import { openAnswers } from '../mailbox/next-steps.js';
import { withMailbox } from '../mailbox/open.js';
import { storedEvent } from '../mailbox/target.js';
import { addMailboxOptions, type MailboxFlags } from '../options/mailbox.js';
import { readingOf } from '../options/reading.js';
import { Output } from '../terminal/output.js';
import { describedJson } from '../views/events.js';
import { storedEventLines } from '../views/stored-event.js';

export function define(command: Command): void {
  command
    .description("Show an event with its attendees' answers and the mails that made it.")
    .argument('<uid>', 'or a prefix of it, as imip agenda --uids lists them')
    .addHelpText('after', examples('imip show team-lunch@example.com --as mira@example.com'))
    .action(show);
  addMailboxOptions(command);
}

async function show(argument: string, flags: MailboxFlags): Promise<void> {
  const output = new Output(flags);
  const describe = async (mailbox: Mailbox): Promise<void> => {
    const event = await storedEvent(mailbox, argument, flags);
    const { uid, role, cancelled, verified, needsAnswer, mails, series } = event;
    const components = series.entries.map(describedJson);
    output.record({ uid, role, cancelled, verified, needsAnswer, components, mails }, () =>
      storedEventLines(event, [['answer', ...openAnswers(event, mailbox, flags)]], readingOf(flags)),
    );
  };
  await withMailbox(flags, describe, { creates: false });
  await output.flush();
}
