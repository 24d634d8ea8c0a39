import type { Command } from 'commander';
import type { Store } from '../../store/index.js';
import { EXIT, Failure, usageFailure } from '../failure.js';
import { examples } from '../help.js';
import { withStore } from '../mailbox/open.js';
import { suggestion } from '../mailbox/suggestion.js';
import { addressIn } from '../options/lists.js';
import { addStoreOption, type StoreFlags } from '../options/store.js';
import { Output } from '../terminal/output.js';
import { counted } from '../terminal/text.js';

interface Flags extends StoreFlags {
  readonly yes?: boolean;
  readonly json?: boolean;
}

export function define(command: Command): void {
  command
    .description('Delete all that the store has for one owner: events, held mail and outbox. Nobody is told.')
    .argument('<address>', "the owner's first address")
    .option('--yes', 'do it; without this, only say what would go')
    .option('--json', 'print JSON Lines')
    .addHelpText('after', examples('imip delete-mailbox mira@example.com --yes'))
    .action(deleteMailbox);
  addStoreOption(command);
}

async function deleteMailbox(address: string, flags: Flags): Promise<void> {
  const mailbox = addressIn(address, 'delete-mailbox').toLowerCase();
  const output = new Output(flags);
  const work = async (store: Store): Promise<void> => {
    let events = 0;
    for await (const _ of store.read(mailbox).all()) events++;
    const mails = await store.outbox.count({ mailbox });
    const contents = `${counted(events, 'event')} and ${counted(mails, 'outgoing mail')}`;
    if (!flags.yes) {
      const backup = suggestion({ typed: { ...flags.typed, as: [mailbox] } }, 'export');
      const message = `This would delete ${contents} of ${mailbox} for good.`;
      throw usageFailure(message, `Add --yes to do it. Keep a copy with: ${backup}`);
    }
    await store.deleteMailbox(mailbox);
    if (events + mails === 0) {
      throw new Failure(EXIT.noInput, `The store has nothing for ${mailbox}.`, ['Check the address and --store.']);
    }
    output.record({ mailbox, events, mails }, () => [[`Deleted ${contents} of ${mailbox}.`]]);
  };
  await withStore(flags, work, { creates: false });
  await output.flush();
}
