import type { Command } from 'commander';
import { examples } from '../help.js';
import { withMailbox } from '../mailbox/open.js';
import { addMailboxOptions, type MailboxFlags } from '../options/mailbox.js';
import { printDocument } from '../terminal/output.js';
import { jsonLine } from '../terminal/text.js';

export function define(command: Command): void {
  command
    .description('Print the whole calendar as one iCalendar file, which imip import reads back with nothing lost.')
    .addHelpText('after', examples('imip export --as mira@example.com > calendar.ics'))
    .action(exportCalendar);
  addMailboxOptions(command);
}

async function exportCalendar(flags: MailboxFlags): Promise<void> {
  const calendar = await withMailbox(flags, (mailbox) => mailbox.export(), { creates: false });
  await printDocument(flags.json ? jsonLine({ calendar }) : calendar);
}
