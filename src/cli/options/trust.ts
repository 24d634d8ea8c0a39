import { type Command, Option } from 'commander';
import { acceptWhenFree, type MailboxOptions } from '../../mailbox/index.js';
import { usageFailure } from '../failure.js';
import { listOption } from './lists.js';
import { wholeNumber } from './reading.js';

/** Whom a mailbox believes, and what it answers by itself. */
export interface TrustFlags {
  readonly authservId?: readonly string[];
  readonly dkim?: boolean;
  readonly trustProxy?: readonly string[];
  readonly shareFreebusy?: readonly string[];
  readonly room?: boolean;
  readonly horizon?: number;
}

export interface Trust extends Pick<MailboxOptions, 'authservIds' | 'trustedProxies' | 'shareFreeBusyWith' | 'policy'> {
  readonly dkim?: boolean;
}

export function addTrustOptions(command: Command, { hidden = false } = {}): Command {
  const options = [
    listOption('--authserv-id <name>', "believe this mail server's Authentication-Results", 'IMIP_AUTHSERV_ID'),
    new Option('--dkim', 'verify DKIM signatures (needs the package mailauth)'),
    listOption('--trust-proxy <address|domain>', 'may send on behalf of others', 'IMIP_TRUST_PROXY'),
    listOption('--share-freebusy <address|domain>', 'is told when you are busy', 'IMIP_SHARE_FREEBUSY'),
    new Option('--room', 'accept when free and decline when busy'),
    new Option('--horizon <days>', 'how far ahead a room decides').argParser(wholeNumber('--horizon', 1, 3660)),
  ];
  for (const option of options) command.addOption(option.helpGroup('Trust and automatic answers:').hideHelp(hidden));
  return command;
}

export function trustOf(flags: TrustFlags): Trust {
  if (flags.horizon !== undefined && !flags.room) {
    throw usageFailure('--horizon says how far ahead a room decides.', 'Add --room, or leave it out.');
  }
  return {
    authservIds: flags.authservId,
    dkim: flags.dkim,
    trustedProxies: flags.trustProxy,
    shareFreeBusyWith: flags.shareFreebusy,
    policy: flags.room ? acceptWhenFree({ horizonDays: flags.horizon }) : undefined,
  };
}
