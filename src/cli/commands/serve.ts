import { type Command, Option } from 'commander';
import { checkService, readServiceConfig, type ServiceOptions, startService } from '../../service/index.js';
import { usageFailure } from '../failure.js';
import { examples } from '../help.js';
import { addCaldavOptions, type CaldavFlags } from '../options/caldav.js';
import { addressIn } from '../options/lists.js';
import { addReadingOptions, type ReadingFlags, readingOf, repeated } from '../options/reading.js';
import { addStoreOption, type StoreFlags } from '../options/store.js';
import { addTrustOptions, type TrustFlags, trustOf } from '../options/trust.js';
import { note } from '../terminal/output.js';

interface Flags extends ReadingFlags, StoreFlags, TrustFlags, CaldavFlags {
  readonly config?: string;
  readonly check?: boolean;
  readonly lmtp?: string;
  readonly http?: string;
  readonly web?: string;
  readonly rsvpUrl?: string;
  readonly smtp?: string;
  readonly webhook?: string;
  readonly reminderMinutes?: string;
  readonly logLevel?: ServiceOptions['logLevel'];
  readonly domain?: readonly string[];
  readonly mailbox?: readonly string[];
  readonly plusAddresses?: boolean;
}

const STOP_SIGNALS = ['SIGTERM', 'SIGINT'] as const;

export function define(command: Command): void {
  command
    .description("Run behind a mail server: take mail over LMTP, keep each recipient's calendar, send the answers.")
    .addOption(new Option('--config <file>', 'settings as JSON; flags take precedence').env('IMIP_CONFIG'))
    .option('--check', 'check the settings, and do not start')
    .addOption(
      new Option('--log-level <level>', 'by default info').choices(['debug', 'info', 'warn', 'error', 'silent']),
    )
    .optionsGroup('Connections:')
    .option('--lmtp <host:port|path>', 'take mail here; a bare port is on loopback')
    .option('--http <host:port|path>', 'serve /healthz and /metrics here')
    .option('--web <host:port|path>', 'serve the RSVP page here, and the API if IMIP_API_TOKENS is set')
    .option('--rsvp-url <url>', 'put links to that page into invitations, signed with IMIP_RSVP_SECRET')
    .addOption(
      new Option('--smtp <url>', 'send mail there, with IMIP_SMTP_PASSWORD or IMIP_SMTP_TOKEN[_FILE|_COMMAND]').env(
        'IMIP_SMTP',
      ),
    )
    .option('--webhook <url>', 'post results there, signed with IMIP_WEBHOOK_SECRET')
    .addOption(
      new Option('--reminder-minutes <minutes>', 'post a reminder there too, that long before each occurrence').env(
        'IMIP_REMINDER_MINUTES',
      ),
    );
  addCaldavOptions(command, { example: 'https://user@host/{address}/calendar/' });
  addStoreOption(command)
    .optionsGroup('Recipients (by default, every address is a mailbox):')
    .option('--domain <domain>', 'every address there is a mailbox', repeated)
    .option('--mailbox <address>', 'this address is a mailbox', repeated)
    .option('--plus-addresses', 'mira+anything@… reaches mira@…')
    .addHelpText(
      'after',
      examples(
        'imip serve --lmtp 127.0.0.1:2424 --smtp smtp://127.0.0.1:25 --mailbox atlas@rooms.example.com --room',
        'imip serve --config /etc/imip/config.json',
      ),
    )
    .action(serve);
  addReadingOptions(addTrustOptions(command));
}

async function serve(flags: Flags): Promise<void> {
  const options = optionsOf(flags, flags.config ? await readServiceConfig(flags.config) : {});
  if (flags.check) {
    await checkService(options);
    return note(['The settings are valid.']);
  }
  const stopping = stopSignal();
  const service = await startService(options);
  await stopping;
  await service.stop();
}

function optionsOf(flags: Flags, file: Partial<ServiceOptions>): ServiceOptions {
  const {
    lmtp = file.lmtp,
    http,
    store,
    smtp,
    caldav,
    caldavAllowHttp,
    logLevel,
    plusAddresses,
    language,
    zone,
    domain = [],
    mailbox = [],
  } = flags;
  if (!lmtp)
    throw usageFailure('It is not clear where to listen.', 'Add --lmtp 127.0.0.1:2424, or "lmtp" to the config file.');
  const { policy, ...trust } = trustOf(flags);
  const { limits, zoneAliases } = readingOf(flags);
  const chosenLimits = Object.entries(limits).filter(([name]) =>
    flags.max?.some((text) => text.startsWith(`${name}=`)),
  );
  return {
    ...file,
    ...given({ http, store, smtp, caldav, caldavAllowHttp, logLevel, plusAddresses, language, zone, policy }),
    ...given({ web: flags.web, rsvp: flags.rsvpUrl ? { url: flags.rsvpUrl } : undefined }),
    lmtp,
    webhook: webhookOf(flags, file.webhook),
    domains: [...(file.domains ?? []), ...domain],
    mailboxes: { ...Object.fromEntries(mailbox.map((text) => [addressIn(text, '--mailbox'), {}])), ...file.mailboxes },
    trust: { ...file.trust, ...given({ ...trust, dkim: flags.dkim }) },
    limits: { ...file.limits, ...Object.fromEntries(chosenLimits) },
    zoneAliases: { ...file.zoneAliases, ...zoneAliases },
  };
}

function webhookOf({ webhook: url, reminderMinutes }: Flags, file: ServiceOptions['webhook']): typeof file {
  const webhook = url ? { ...file, url } : file;
  if (!reminderMinutes) return webhook;
  if (!webhook) throw usageFailure('It is not clear where to post reminders.', 'Add --webhook URL.');
  if (/^\d+(?:\.\d+)?$/.test(reminderMinutes)) return { ...webhook, reminderMinutes: Number(reminderMinutes) };
  throw usageFailure('--reminder-minutes takes a number, such as 5.');
}

/** Leaves out the flags that were not given, and variables that are empty. */
function given<Values extends object>(values: Values): Partial<Values> {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value)) as Partial<Values>;
}

/** Only the first signal is caught, so that a second one ends the process at once. */
function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    const stop = () => {
      for (const signal of STOP_SIGNALS) process.off(signal, stop);
      resolve();
    };
    for (const signal of STOP_SIGNALS) process.on(signal, stop);
  });
}
