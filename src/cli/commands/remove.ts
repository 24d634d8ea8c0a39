import type { Command } from 'commander';
import { DamagedEventError } from '../../mailbox/index.js';
import { examples } from '../help.js';
import { withMailbox } from '../mailbox/open.js';
import { uidNamed } from '../mailbox/uids.js';
import { addMailboxOptions, type MailboxFlags } from '../options/mailbox.js';
import { block } from '../terminal/layout.js';
import { Output } from '../terminal/output.js';
import { title } from '../views/events.js';

export function define(command: Command): void {
  command
    .description(
      'Take a received event off your calendar, such as spam, or a damaged one. Nobody is told; a later version brings it back.',
    )
    .argument('<uid>', 'or a prefix of it, as imip agenda --uids lists them')
    .addHelpText('after', examples('imip remove UID --as mira@example.com'))
    .action(remove);
  addMailboxOptions(command, { writes: true });
}

async function remove(argument: string, flags: MailboxFlags): Promise<void> {
  const output = new Output(flags);
  await withMailbox(flags, async (mailbox) => {
    const uid = await uidNamed(argument, mailbox, flags);
    const event = await mailbox.event(uid).catch((error) => {
      if (!(error instanceof DamagedEventError)) throw error;
    });
    const summary = event?.series.entries[0]?.summary ?? null;
    await mailbox.remove(uid);
    output.record({ uid, summary }, () =>
      block('removed', 'red', [event ? title(summary) : `The damaged event ${uid}`]),
    );
    await output.flush();
  });
}
