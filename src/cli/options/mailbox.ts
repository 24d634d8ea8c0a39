import { type Command, Option } from 'commander';
import type { MailboxOptions } from '../../mailbox/index.js';
import { usageFailure } from '../failure.js';
import { addCaldavOptions, type CaldavFlags } from './caldav.js';
import { addressIn, listOption } from './lists.js';
import { addReadingOptions, type ReadingFlags, readingOf } from './reading.js';
import { addStoreOption, type StoreFlags } from './store.js';
import { addTrustOptions, type TrustFlags, trustOf } from './trust.js';

/** The flags of every command that opens one owner's calendar. */
export interface MailboxFlags extends ReadingFlags, StoreFlags, TrustFlags, CaldavFlags {
  readonly as?: readonly string[];
  readonly name?: string;
  readonly plusAddresses?: boolean;
  readonly catchAll?: readonly string[];
}

/**
 * All such commands take the same flags, so that one shell alias serves. Trust shows in the help where mail comes in,
 * and `--caldav` where something is written.
 */
export function addMailboxOptions(command: Command, { takesMail = false, writes = false } = {}): Command {
  command
    .optionsGroup('Whose calendar:')
    .addOption(ownerOption('your address; repeat it for aliases'))
    .addOption(new Option('--name <name>', 'your name in outgoing mail').env('IMIP_NAME'))
    .option('--plus-addresses', 'mira+anything@… is you too')
    .addOption(listOption('--catch-all <domain>', 'every address there is you', 'IMIP_CATCH_ALL'));
  addCaldavOptions(command, { hidden: !takesMail && !writes });
  return addReadingOptions(addTrustOptions(addStoreOption(command), { hidden: !takesMail }));
}

export function ownerOption(description: string): Option {
  return listOption('--as <address>', description, 'IMIP_AS');
}

/** The owner's addresses. The first names the mailbox in the store. */
export function ownerAddresses(flags: Pick<MailboxFlags, 'as'>): string[] {
  return (flags.as ?? []).map((text) => addressIn(text, '--as'));
}

/** Everything that a `Mailbox` needs, but for its store. */
export function mailboxOptionsOf(flags: MailboxFlags): MailboxOptions {
  const addresses = ownerAddresses(flags);
  if (addresses.length === 0) throw missingOwner();
  const { name, plusAddresses, catchAll: catchAllDomains } = flags;
  return { addresses, name, plusAddresses, catchAllDomains, ...trustOf(flags), ...readingOf(flags) };
}

export function missingOwner(...candidates: string[]): Error {
  const advice = 'Give your address with --as, or set IMIP_AS.';
  return usageFailure(
    'It is not clear whose calendar this is.',
    candidates.length === 0 ? advice : `${advice} This mail names:`,
    ...candidates,
  );
}
