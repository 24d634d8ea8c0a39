import type { Argument, Command, Option } from 'commander';
import { defaultLimits } from '../../limits.js';
import { languages } from '../../wording/index.js';
import { printable } from '../terminal/text.js';
import { flagsOwner, optionWithValue, type Position, positionAfter } from './position.js';
import { blockedSenders, type Candidate, events, heldMails, outboxItems, type Source, storedFor } from './stored.js';

/** What can stand where the cursor is. */
export interface Offer {
  /** Whole words that begin with what is typed. */
  readonly candidates: readonly Candidate[];
  /** Left to the shell. */
  readonly paths: 'files' | 'folders' | 'none';
}

/** By the placeholder in the help, alone or after the name of the command that gives it a meaning. */
const STORED: Readonly<Record<string, Source>> = {
  uid: events,
  'held id': heldMails,
  'outbox id': outboxItems,
  'unblock address': blockedSenders,
};

/** By the placeholder in the help. */
const KNOWN: Readonly<Record<string, () => readonly string[]>> = {
  zone: () => ['UTC', ...Intl.supportedValuesOf('timeZone')],
  tag: () => languages,
  'limit=number': () => Object.keys(defaultLimits).map((name) => `${name}=`),
  anyone: () => ['anyone'],
  known: () => ['known'],
};

/** `before` and `after` are the words around the one being typed, without the program's name. */
export async function offerFor(
  program: Command,
  before: readonly string[],
  typed: string,
  after: readonly string[],
): Promise<Offer> {
  const position = positionAfter(before, program);
  const { values } = positionAfter([...before, typed, ...after], program);
  const { candidates, paths } = await everyOffer({ ...position, values }, typed);
  // What a terminal would not show as it is cannot be offered. Such a UID still has its prefix.
  const fitting = candidates.filter(({ word }) => word.startsWith(typed) && printable(word) === word);
  return { candidates: fitting, paths };
}

async function everyOffer(position: Position, typed: string): Promise<Offer> {
  const { command, option, argument, takesFlags } = position;
  if (option) return valuesOf(option);
  if (takesFlags && typed.startsWith('-')) return flagsOf(flagsOwner(command), typed);
  if (argument) return operandsOf(argument, position, typed);
  const candidates = command.commands.map((one) => ({ word: one.name(), meaning: one.summary() || one.description() }));
  return { candidates, paths: 'none' };
}

function flagsOf(command: Command, typed: string): Offer {
  const option = typed.includes('=') && optionWithValue(typed.slice(0, typed.indexOf('=')), command);
  if (option) {
    const { candidates, paths } = valuesOf(option);
    return { candidates: candidates.map(({ word }) => ({ word: `${option.long}=${word}` })), paths };
  }
  const options = command.createHelp().visibleOptions(command);
  return {
    candidates: options.map(({ long = '', description }) => ({ word: long, meaning: description })),
    paths: 'none',
  };
}

function valuesOf({ flags, argChoices }: Option): Offer {
  return byPlaceholder(/<(.*)>/.exec(flags)?.[1] ?? '', argChoices);
}

async function operandsOf(argument: Argument, position: Position, typed: string): Promise<Offer> {
  const { command, takesFlags, values } = position;
  const family = command.parent?.parent ? command.parent.name() : command.name();
  const [kind = ''] = argument.name().split('|');
  const source = STORED[`${family} ${kind}`] ?? STORED[kind];
  const { candidates, paths } = byPlaceholder(argument.name(), argument.argChoices);
  const stored = source ? await storedFor(values, source, typed) : [];
  // A sender's word must not become a flag, or take the place of a path that the shell expands.
  const misleading = takesFlags ? /^[~$-]/ : /^[~$]/;
  return { candidates: [...candidates, ...stored.filter(({ word }) => !misleading.test(word))], paths };
}

function byPlaceholder(placeholder: string, choices: readonly string[] | undefined): Offer {
  const kinds = placeholder.split('|');
  const words = choices ?? kinds.flatMap((kind) => KNOWN[kind]?.() ?? []);
  const takesFiles = kinds.includes('file') || kinds.includes('path');
  const paths = takesFiles ? 'files' : kinds.includes('folder') ? 'folders' : 'none';
  return { candidates: words.map((word) => ({ word })), paths };
}
