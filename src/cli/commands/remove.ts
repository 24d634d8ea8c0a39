import type { Command } from 'commander';
import { examples } from '../help.js';
import { withMailbox } from '../mailbox/open.js';
import { byUid } from '../mailbox/target.js';
import { addMailboxOptions, type MailboxFlags } from '../options/mailbox.js';
import { block } from '../terminal/layout.js';
import { Output } from '../terminal/output.js';
import { title } from '../views/events.js';

export function define(command: Command): void {
  command
    .description(
      'Take a received event off your calendar, such as spam. Nobody is told; a later version brings it back.',
    )
    .argument('<uid>', 'the event, as imip agenda --uids shows it')
    .addHelpText('after', examples('imip remove UID --as mira@example.com'))
    .action(remove);
  addMailboxOptions(command, { writes: true });
}

async function remove(uid: string, flags: MailboxFlags): Promise<void> {
  const output = new Output(flags);
  await withMailbox(flags, async (mailbox) => {
    const { event } = await byUid(uid, flags)(mailbox);
    const summary = event.series.entries[0]?.summary ?? null;
    await mailbox.remove(uid);
    output.record({ uid, summary }, () => block('removed', 'red', [title(summary)]));
    await output.flush();
  });
}
