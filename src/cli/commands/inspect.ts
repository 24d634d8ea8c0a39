import type { Command } from 'commander';
import type { Part } from '../../mime/index.js';
import { EXIT, setExitCode } from '../failure.js';
import { examples } from '../help.js';
import { isInCollection, nameOf, orStandardInput, readInputs } from '../inputs/inputs.js';
import { Progress } from '../inputs/progress.js';
import { receive } from '../inputs/received.js';
import { addReadingOptions, type ReadingFlags, readingOf } from '../options/reading.js';
import { Output } from '../terminal/output.js';
import { describedJson } from '../views/events.js';
import { inspectionLines, type Leaf } from '../views/inspection.js';

interface Flags extends ReadingFlags {
  readonly parts?: boolean;
  readonly oneMail?: boolean;
}

export function define(command: Command): void {
  command
    .description('Show the invitations in mails or calendar files, and what had to be repaired. Nothing is stored.')
    .argument('[file...]', 'mail, calendar, mbox, Maildir or folder; by default standard input')
    .option('--parts', 'also list the MIME parts')
    .option('--one-mail', 'never split a file as an mbox')
    .addHelpText('after', examples('imip inspect invitation.eml', 'imip inspect ~/Maildir --json'))
    .action(inspect);
  addReadingOptions(command);
}

async function inspect(files: string[], flags: Flags): Promise<void> {
  const reading = readingOf(flags);
  const output = new Output(flags);
  const progress = new Progress();
  const settings = { sizeLimit: reading.limits.messageSize, oneMail: flags.oneMail, progress };
  let isFirst = true;
  for await (const input of readInputs(orStandardInput(files), settings)) {
    const mail = receive(input, reading);
    const { subject, invitations, fault } = mail;
    const notices = fault ? [...mail.notices, fault] : mail.notices;
    const parts = flags.parts ? await leavesOf(mail.root) : undefined;
    const isNoise = isInCollection(input.origin) && invitations.length === 0 && !fault && !parts;
    const described =
      output.json && invitations.map((one) => ({ ...one, components: one.components.map(describedJson) }));
    output.record({ ...input.origin, subject, invitations: described, notices, fault, parts }, () =>
      isNoise ? [] : [...(isFirst ? [] : [[]]), ...inspectionLines(nameOf(input.origin), mail, parts ?? [], reading)],
    );
    isFirst &&= isNoise;
    if (fault) setExitCode(EXIT.data);
    progress.count(fault ? 'unreadable' : invitations.length > 0 ? 'with a calendar' : 'without');
    await output.keepUp();
  }
  await output.flush();
  progress.close(['with a calendar', 'without', 'unreadable']);
}

async function leavesOf(root: Part | null): Promise<Leaf[]> {
  const { createHash } = await import('node:crypto');
  return Array.from(root?.leaves() ?? [], (part) => {
    const { id, type, filename } = part;
    const bytes = part.bytes();
    return { id, type, filename, size: bytes.length, sha256: createHash('sha256').update(bytes).digest('hex') };
  });
}
