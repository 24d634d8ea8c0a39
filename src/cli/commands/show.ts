import type { Command } from 'commander';
import type { Mailbox } from '../../mailbox/index.js';
import { examples } from '../help.js';
import { withMailbox } from '../mailbox/open.js';
import { suggestionFor } from '../mailbox/suggestion.js';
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
  const event = await withMailbox(flags, (mailbox: Mailbox) => storedEvent(mailbox, argument, flags), {
    creates: false,
  });
  const { uid, role, cancelled, verified, needsAnswer, mails, series } = event;
  const answer = needsAnswer && suggestionFor(flags, ['reply', 'accept'], uid);
  const output = new Output(flags);
  output.record(
    { uid, role, cancelled, verified, needsAnswer, components: series.entries.map(describedJson), mails },
    () => storedEventLines(event, [['answer', answer]], readingOf(flags)),
  );
  await output.flush();
}
