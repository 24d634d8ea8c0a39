import type { Command } from 'commander';
import type { HeldMail, Mailbox } from '../../mailbox/index.js';
import { EXIT, Failure, setExitCode } from '../failure.js';
import { examples } from '../help.js';
import { type ActionFlags, act, addActionOptions } from '../mailbox/action.js';
import { awaitsDecision } from '../mailbox/next-steps.js';
import { withMailbox } from '../mailbox/open.js';
import { suggestion, suggestionFor } from '../mailbox/suggestion.js';
import { addMailboxOptions, type MailboxFlags } from '../options/mailbox.js';
import { type Reading, readingOf } from '../options/reading.js';
import { addChangeOptions } from '../options/sending.js';
import { destinationOf } from '../sending/destination.js';
import { Dispatcher } from '../sending/dispatcher.js';
import { block, shortened } from '../terminal/layout.js';
import { note, Output } from '../terminal/output.js';
import { dim, type Line } from '../terminal/text.js';
import { moment, personName, timeDetails, title } from '../views/events.js';
import { resultJson, resultLines } from '../views/results.js';

export function define(command: Command): void {
  command
    .description('Mail that was kept aside: it came before what it refers to, or it needs your decision.')
    .addHelpText('after', examples('imip held --as mira@example.com', 'imip held approve ID --as mira@example.com'));

  const listing = command.command('list').description('list it (the default)').action(list);
  addMailboxOptions(listing).addHelpText('after', examples('imip held --as mira@example.com --json'));

  const approving = command.command('approve <id>').description('apply it, or take up its proposal').action(approve);
  addMailboxOptions(addChangeOptions(approving), { writes: true });
  approving.addHelpText('after', examples('imip held approve ID --as oskar@example.org --smtp smtp://localhost'));

  const dismissing = command.command('dismiss <id>').description('drop it, or decline its proposal').action(dismiss);
  addActionOptions(dismissing).addHelpText('after', examples("imip held dismiss ID --comment 'The room is taken'"));
}

async function list(flags: MailboxFlags): Promise<void> {
  const held = await withMailbox(flags, (mailbox) => mailbox.held(), { creates: false });
  const output = new Output(flags);
  const reading = readingOf(flags);
  for (const mail of held) {
    const { entries: components, ...facts } = mail;
    output.record({ ...facts, components }, () => heldLines(mail, reading));
  }
  if (held.length === 0) output.lines([['No mail is held.']]);
  await output.flush();
  const [first, ...others] = held.filter(awaitsDecision);
  if (!first || output.json) return;
  const id = others.length === 0 ? first.id : 'ID';
  note([dim('Decide with: '), suggestionFor(flags, ['held', 'approve'], id), dim(' (or dismiss)')]);
}

async function approve(id: string, flags: ActionFlags): Promise<void> {
  const destination = await destinationOf(flags);
  const output = new Output(flags);
  await withMailbox(flags, async (mailbox) => {
    const result = await mailbox.approve((await heldMail(mailbox, id, flags)).id);
    const dispatcher = new Dispatcher(mailbox, destination);
    const report = { ...result, mails: await dispatcher.dispatch(result.mails) };
    output.record(resultJson(report), () => resultLines(report, [], readingOf(flags)));
    await output.flush();
    dispatcher.advise(flags);
    setExitCode(dispatcher.exitCode);
  });
}

async function dismiss(id: string, flags: ActionFlags): Promise<void> {
  await act(flags, async (mailbox) => {
    const { entries, method, from } = await heldMail(mailbox, id, flags);
    const receipt = await mailbox.dismiss(id, { comment: flags.comment });
    const details = [['dropped', `${method.toLowerCase()} from ${from ? personName(from) : 'a file'}`] as const];
    return { word: 'dismissed', style: 'yellow', receipt, subject: entries[0], details };
  });
}

async function heldMail(mailbox: Mailbox, id: string, flags: MailboxFlags): Promise<HeldMail> {
  const found = (await mailbox.held()).find((mail) => mail.id === id);
  if (found) return found;
  throw new Failure(EXIT.noInput, `No mail with the id "${id}" is held. It may have applied itself, or expired.`, [
    `List what is held with: ${suggestion(flags, 'held')}`,
  ]);
}

function heldLines({ id, method, from, reason, receivedAt, expiresAt, entries }: HeldMail, reading: Reading): Line[] {
  const [entry] = entries;
  return block(
    method === 'COUNTER' ? 'proposal' : method.toLowerCase(),
    'yellow',
    [title(entry?.summary ?? null), ...(from ? [dim(' · from '), personName(from)] : [])],
    [
      ['why', [reason.message, dim(` (${reason.code})`)]],
      ...(entry ? timeDetails(entry, reading) : []),
      ['comment', shortened(entry?.comment ?? '')],
      ['received', [moment(receivedAt, reading), dim(`, kept until ${moment(expiresAt, reading)}`)]],
      ['id', id],
    ],
  );
}
