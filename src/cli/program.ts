import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { printableLines } from './terminal/text.js';

interface Listing {
  readonly summary: string;
  /** A command's file adds its arguments, options, examples and action in `define`. */
  readonly load: () => Promise<{ define(command: Command): void }>;
}

const COMMANDS: Readonly<Record<string, Readonly<Record<string, Listing>>>> = {
  'Look, without storing:': {
    inspect: { summary: 'show the invitations in mails', load: () => import('./commands/inspect.js') },
    expand: { summary: 'list the occurrences of files or a rule', load: () => import('./commands/expand.js') },
  },
  'Take mail in:': {
    process: { summary: 'apply mails to the calendar', load: () => import('./commands/process.js') },
    held: { summary: 'list, approve or dismiss mail that was kept aside', load: () => import('./commands/held.js') },
    block: { summary: "reject a sender's mail, or list who is blocked", load: () => import('./commands/block.js') },
    unblock: { summary: "take a sender's mail again", load: () => import('./commands/unblock.js') },
    watch: { summary: 'follow an IMAP folder', load: () => import('./commands/watch.js') },
    serve: { summary: 'run behind a mail server', load: () => import('./commands/serve.js') },
  },
  'Answer:': {
    reply: { summary: 'accept or decline', load: () => import('./commands/reply.js') },
    propose: { summary: 'propose another time', load: () => import('./commands/propose.js') },
    delegate: { summary: 'send someone in your place', load: () => import('./commands/delegate.js') },
    refresh: { summary: 'ask for the current version', load: () => import('./commands/refresh.js') },
    remove: { summary: 'take an event off, telling nobody', load: () => import('./commands/remove.js') },
  },
  'Organize:': {
    invite: { summary: 'create an event, or hand in its new version', load: () => import('./commands/invite.js') },
    update: { summary: 'change an event or some occurrences', load: () => import('./commands/update.js') },
    cancel: { summary: 'cancel an event or some occurrences', load: () => import('./commands/cancel.js') },
  },
  'See the calendar:': {
    agenda: { summary: 'list what is on', load: () => import('./commands/agenda.js') },
    show: { summary: 'one event, its answers and its mails', load: () => import('./commands/show.js') },
    freebusy: { summary: 'list busy or free time', load: () => import('./commands/freebusy.js') },
  },
  'Look after the store:': {
    outbox: { summary: 'list, send or retry outgoing mail', load: () => import('./commands/outbox.js') },
    export: { summary: 'print the calendar as one .ics', load: () => import('./commands/export.js') },
    import: { summary: 'take a calendar in', load: () => import('./commands/import.js') },
    backup: { summary: 'copy the whole store into a file', load: () => import('./commands/backup.js') },
    restore: { summary: 'fill a store from a backup', load: () => import('./commands/restore.js') },
    prune: { summary: 'forget old cancellations and sent mail', load: () => import('./commands/prune.js') },
    'delete-mailbox': { summary: 'delete all of one owner', load: () => import('./commands/delete-mailbox.js') },
  },
  'Set up:': {
    completion: { summary: "print a shell's completion script", load: () => import('./commands/completion.js') },
  },
};

const EXAMPLES = `
Examples:
  imip inspect invitation.eml
  imip reply accept invitation.eml --as mira@example.com --out -
  imip agenda next week --as mira@example.com

Each command has its own --help.`;

/** Runs one command line. */
export async function run(args: readonly string[]): Promise<void> {
  const words = args[0] === 'help' ? [...args.slice(1), '--help'] : args;
  const program = await programFor(words[0]);
  program.showHelpAfterError(
    words[0]?.startsWith('-') ? 'Flags go after the command. See imip --help.' : 'See imip --help.',
  );
  await program.parseAsync(withSubcommand(words, program), { from: 'user' });
}

/** Lists every command, and loads the file of only this one. */
export async function programFor(wanted: string | undefined): Promise<Command> {
  const program = new Command('imip')
    .description('Calendar invitations by email: read them, keep the calendar, send the answers.')
    .addHelpText('after', EXAMPLES)
    .helpCommand(false)
    .option('-V, --version', 'print the version')
    .on('option:version', printVersion)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(printableLines(reworded(text))) });
  for (const [group, listings] of Object.entries(COMMANDS)) {
    for (const [name, { summary, load }] of Object.entries(listings)) {
      const command = program.command(name).summary(summary).helpGroup(group);
      command.showHelpAfterError(`See imip ${name} --help.`);
      if (name === wanted) (await load()).define(command);
    }
  }
  return program;
}

/**
 * `imip outbox` lists and `imip outbox --smtp URL` sends. Commander's own default subcommand would also swallow a
 * mistyped one, instead of suggesting the right word.
 */
function withSubcommand(words: readonly string[], program: Command): readonly string[] {
  const [name = '', ...rest] = words;
  const subcommands = program.commands.find((command) => command.name() === name)?.commands ?? [];
  const [next = '--'] = rest;
  if (subcommands.length === 0 || !next.startsWith('-') || next === '--help' || next === '-h') return words;
  const sends = name === 'outbox' && rest.some((word) => /^--(smtp|sendmail|out)(=|$)/.test(word));
  return [name, sends ? 'send' : 'list', ...rest];
}

function reworded(complaint: string): string {
  return complaint
    .replace(/^error:/, 'imip:')
    .replace(
      /command-argument value ('.*') is invalid for argument '(\w+)'\. Allowed choices are/s,
      '$1 is no $2. Use one of',
    );
}

function printVersion(): never {
  const { version } = createRequire(import.meta.url)('imip/package.json') as { version: string };
  process.stdout.write(`${version}\n`);
  throw new CommanderError(0, 'commander.version', version);
}
