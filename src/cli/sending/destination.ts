import { accessSync, constants, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Courier, type MailTransport, mailCourier } from '../../outbox/index.js';
import type { OutboxItem } from '../../store/index.js';
import { causeOf, EXIT, Failure } from '../failure.js';
import { carrierOf, type SendingFlags } from '../options/sending.js';
import { printDocument } from '../terminal/output.js';

/** Where `--smtp`, `--sendmail` or `--out` takes mail. */
export interface Destination {
  /** What has happened to a mail that arrived there. */
  readonly verb: 'sent' | 'written' | 'printed';
  /** `isAlone` promises that the command delivers no other mail. */
  courier(isAlone: boolean): Courier;
  /** What a mail's JSON line gains by its delivery. */
  facts(item: OutboxItem): { readonly path?: string; readonly raw?: string };
}

/** Null if mail is to wait. A wrong URL or folder fails here, before anything is stored. A dry run only prints. */
export async function destinationOf(flags: SendingFlags): Promise<Destination | null> {
  if (flags.out === '-') return flags.json ? jsonLines : standardOutput;
  if (flags.dryRun) return null;
  if (flags.out !== undefined) return folder(flags.out);
  const carrier = carrierOf(flags);
  if (carrier === null) return null;
  if ('sendmail' in carrier) return sentThrough((await import('./sendmail.js')).sendmailTransport(carrier.sendmail));
  const { credentialsInEnvironment, smtpTransport } = await import('../../transport/index.js');
  return sentThrough(await smtpTransport(carrier.smtp, credentialsInEnvironment('SMTP')));
}

function sentThrough(transport: MailTransport): Destination {
  const courier = mailCourier(transport);
  return { verb: 'sent', courier: () => courier, facts: () => ({}) };
}

/** With `--json` nothing else may appear on standard output, so the mail goes inside its line. */
const jsonLines: Destination = {
  verb: 'printed',
  courier: () => async () => {},
  facts: ({ body }) => ({ raw: Buffer.from(body).toString() }),
};

const standardOutput: Destination = {
  verb: 'printed',
  courier: (isAlone) => (item) => printDocument(isAlone ? item.body : mboxEntry(item)),
  facts: () => ({}),
};

function folder(path: string): Destination {
  try {
    mkdirSync(path, { recursive: true });
    accessSync(path, constants.W_OK);
  } catch (error) {
    throw new Failure(EXIT.cannotCreate, `--out ${path}: ${causeOf(error)}`, ['Name a folder that you can write to.']);
  }
  const write: Courier = async (item) => {
    // Whatever watches the folder must never pick up half a mail.
    const draft = join(path, `.${fileName(item)}.part`);
    writeFileSync(draft, item.body, { flush: true });
    renameSync(draft, join(path, fileName(item)));
  };
  return { verb: 'written', courier: () => write, facts: (item) => ({ path: join(path, fileName(item)) }) };
}

/** Sorts by age, and is the same each time, so that a repeated delivery leaves one file. */
function fileName({ id, createdAt }: OutboxItem): string {
  const time = new Date(createdAt).toISOString().replace(/[-:.]/g, '');
  const unique = id.replace(/^<|@[^@]*$/g, '').replace(/[^\w-]/g, '_');
  return `${time}-${unique.slice(0, 100)}.eml`;
}

/** RFC 4155, with mboxrd quoting. */
function mboxEntry({ body, from, createdAt }: OutboxItem): Buffer {
  const [weekday, day, month, year, time] = new Date(createdAt).toUTCString().split(/,? /);
  const quoted = Buffer.from(body)
    .toString('latin1')
    .replace(/(?<=^|\n)>*From /g, '>$&');
  const separator = `From ${from || 'MAILER-DAEMON'} ${weekday} ${month} ${day} ${time} ${year}\n`;
  return Buffer.concat([Buffer.from(separator), Buffer.from(`${quoted}\n`, 'latin1')]);
}
