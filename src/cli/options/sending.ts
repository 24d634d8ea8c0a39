import { type Command, Option } from 'commander';

/** Where outgoing mail goes after it has entered the outbox. */
export interface SendingFlags {
  readonly json?: boolean;
  readonly dryRun?: boolean;
  readonly smtp?: string;
  readonly sendmail?: boolean;
  readonly out?: string;
  /** From the config file: where mail goes when neither a flag nor the environment says. */
  readonly configured?: { readonly smtp?: string; readonly sendmail?: string };
}

/** For a command that changes the calendar. */
export function addChangeOptions(command: Command): Command {
  return addSendingOptions(command.option('--dry-run', 'show what would happen; store and send nothing'));
}

export function addSendingOptions(command: Command): Command {
  // Commander would count a variable in the environment as a conflict with --out, which is meant to override it.
  const smtp = new Option(
    '--smtp <url>',
    'send it: smtps://user@host (env: IMIP_SMTP, IMIP_SMTP_PASSWORD or _TOKEN[_FILE|_COMMAND])',
  );
  return command
    .optionsGroup('Outgoing mail (otherwise it waits in the outbox):')
    .addOption(smtp.conflicts('out'))
    .addOption(
      new Option('--sendmail', 'hand it to sendmail, or to the program in IMIP_SENDMAIL').conflicts(['smtp', 'out']),
    )
    .option('--out <folder>', 'write one .eml file each; "-" prints it')
    .optionsGroup('Options:');
}

/** The server or the program that takes mail: by a flag, else by the environment, else by the config file. */
export function carrierOf(flags: SendingFlags): { readonly smtp: string } | { readonly sendmail: string } | null {
  const { IMIP_SMTP, IMIP_SENDMAIL } = process.env;
  const { configured = {} } = flags;
  const program = { sendmail: IMIP_SENDMAIL || configured.sendmail || 'sendmail' };
  if (flags.sendmail) return program;
  const smtp = flags.smtp ?? (IMIP_SMTP || configured.smtp);
  if (smtp !== undefined) return { smtp };
  return configured.sendmail === undefined ? null : program;
}

/** The flags that a suggested command needs in order to send as this one does, or at all. */
export function carrierWords(flags: SendingFlags): string[] {
  if (flags.sendmail) return ['--sendmail'];
  return flags.smtp === undefined && carrierOf(flags) ? [] : ['--smtp', 'URL'];
}
