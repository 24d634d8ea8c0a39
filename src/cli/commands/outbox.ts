import type { Command } from 'commander';
import { deliveries, isDelayed, retryOutbox } from '../../outbox/index.js';
import type { OutboxFilter, OutboxItem, Store } from '../../store/index.js';
import { EXIT, Failure, setExitCode, usageFailure } from '../failure.js';
import { examples } from '../help.js';
import { withMailbox, withStore } from '../mailbox/open.js';
import { suggestion } from '../mailbox/suggestion.js';
import { addMailboxOptions, type MailboxFlags, ownerAddresses } from '../options/mailbox.js';
import { readingOf } from '../options/reading.js';
import { addSendingOptions, carrierWords, type SendingFlags } from '../options/sending.js';
import { type Destination, destinationOf } from '../sending/destination.js';
import { exitCodeOf, fateOf } from '../sending/dispatcher.js';
import { note, Output, printDocument } from '../terminal/output.js';
import { counted, dim, jsonLine } from '../terminal/text.js';
import { itemJson, itemLines, shortId } from '../views/outbox.js';

interface Flags extends MailboxFlags, SendingFlags {
  readonly all?: boolean;
}

const UNSENT = ['waiting', 'failed'] as const;

export function define(command: Command): void {
  command
    .description('Outgoing mail, kept until it is sent. Without --as, that of every mailbox in the store.')
    .addHelpText('after', examples('imip outbox', 'imip outbox send --smtp smtps://mira@mail.example.com'));
  const listing = command.command('list').description('list what is not sent (the default)');
  const sending = command.command('send [id...]').description('send what is due');
  const retrying = command.command('retry [id...]').description('make failed and put-off mail due now, and send it');
  const showing = command.command('show <id>').description('print one mail as it will be sent');
  const removing = command.command('remove <id...>').description('delete mail without sending it');
  listing.option('--all', 'sent mail too').addHelpText('after', examples('imip outbox --all')).action(list);
  addSendingOptions(sending).addHelpText('after', examples('imip outbox send --smtp smtp://localhost')).action(send);
  addSendingOptions(retrying).addHelpText('after', examples('imip outbox retry --smtp smtp://localhost')).action(retry);
  showing.addHelpText('after', examples('imip outbox show 3f9c01d7 | imip inspect')).action(show);
  removing.addHelpText('after', examples('imip outbox remove 3f9c01d7')).action(remove);
  for (const subcommand of command.commands)
    addMailboxOptions(subcommand, { writes: [sending, retrying].includes(subcommand) });
}

async function list(flags: Flags): Promise<void> {
  const filter = { ...scopeOf(flags), statuses: flags.all ? undefined : UNSENT };
  const items = await withStore(flags, ({ outbox }) => outbox.list(filter), { creates: false });
  const output = new Output(flags);
  const reading = readingOf(flags);
  for (const item of items) output.record(itemJson(item), () => itemLines(item, item.status, null, reading));
  if (items.length === 0) output.lines([['The outbox is empty.']]);
  await output.flush();
  if (!output.json) adviseOn(items, flags);
}

async function send(ids: string[], flags: Flags): Promise<void> {
  const destination = await destinationOf(flags);
  if (!destination && !flags.caldav) {
    throw usageFailure('There is nowhere to send it.', 'Give --smtp smtp://host, --sendmail, --out FOLDER or --out -.');
  }
  if (destination) {
    const work = async (store: Store) => deliver(store, await filterOf(store, ids, flags), destination, flags);
    await withStore(flags, work, { creates: false });
  }
  await mirrorWaiting(flags, destination);
}

async function retry(ids: string[], flags: Flags): Promise<void> {
  const destination = await destinationOf(flags);
  const work = async (store: Store): Promise<void> => {
    const filter = await filterOf(store, ids, flags);
    const count = await retryOutbox(store, filter);
    if (destination) return deliver(store, filter, destination, flags);
    note([count === 0 ? 'Nothing has failed.' : `Made ${counted(count, 'item')} due again.`]);
    adviseOn(await store.outbox.list({ ...filter, statuses: UNSENT }), flags);
  };
  await withStore(flags, work, { creates: false });
  await mirrorWaiting(flags, destination);
}

/** A calendar belongs to one mailbox, so this needs --as, which sending mail does not. */
async function mirrorWaiting(flags: Flags, destination: Destination | null): Promise<void> {
  if (!flags.caldav || (destination && ownerAddresses(flags).length === 0)) return;
  const made = await withMailbox(flags, async (mailbox, mirroring) => (await mirroring?.catchUp(mailbox)) ?? [], {
    creates: false,
  });
  const written = made.filter(({ error }) => error === null).length;
  if (written > 0 || made.length === 0) note([dim(`Wrote ${counted(written, 'change')} to the calendar.`)]);
  setExitCode(exitCodeOf(made.map(({ item, error }) => ({ status: item.status, error }))));
}

async function show(id: string, flags: Flags): Promise<void> {
  const item = await withStore(flags, (store) => itemNamed(store, id, flags), { creates: false });
  await printDocument(flags.json ? jsonLine({ ...itemJson(item), raw: Buffer.from(item.body).toString() }) : item.body);
}

async function remove(names: string[], flags: Flags): Promise<void> {
  const output = new Output(flags);
  const reading = readingOf(flags);
  const work = async (store: Store): Promise<void> => {
    const items: OutboxItem[] = [];
    for (const name of names) items.push(await itemNamed(store, name, flags));
    for (const item of items) {
      if (!(await store.outbox.remove?.(item))) continue;
      output.record({ ...itemJson(item), status: 'removed', dueAt: null }, () =>
        itemLines(item, 'removed', null, reading),
      );
      await output.flush();
    }
  };
  await withStore(flags, work, { creates: false });
}

async function deliver(store: Store, filter: OutboxFilter, destination: Destination, flags: Flags): Promise<void> {
  const output = new Output(flags);
  const reading = readingOf(flags);
  const isAlone = (await store.outbox.count({ ...filter, kinds: ['mail'], statuses: ['waiting'] })) === 1;
  let attempts = 0;
  for await (const delivery of deliveries(store, { mail: destination.courier(isAlone) }, filter)) {
    const fate = fateOf(delivery, destination);
    const { item } = delivery;
    output.record({ ...itemJson(item), ...fate }, () => itemLines(item, fate.status, fate.path ?? null, reading));
    await output.flush();
    setExitCode(exitCodeOf([fate]));
    attempts++;
  }
  if (attempts === 0) note([dim('No mail is due.')]);
  adviseOn(await store.outbox.list({ ...filter, statuses: UNSENT }), flags);
}

function adviseOn(items: readonly OutboxItem[], flags: Flags): void {
  const damaged = items.filter((item) => item.damaged).map(shortId);
  if (damaged.length > 0) {
    const advice = `${counted(damaged.length, 'item')} cannot be read. Remove with: `;
    note([dim(advice), suggestion(flags, 'outbox', 'remove', ...damaged)]);
  }
  const mails = items.filter((item) => item.kind === 'mail' && item.status !== 'sent' && !item.damaged);
  const unsent = mails.filter((item) => !isDelayed(item, Date.now()));
  const delayed = mails.length - unsent.length;
  if (delayed > 0) note([dim(`The hourly limit delays ${counted(delayed, 'mail')}.`)]);
  const failed = unsent.filter(({ status, attempts }) => status === 'failed' || attempts > 0).length;
  const isEarly = unsent.some(({ createdAt, dueAt }) => Math.min(createdAt, dueAt) > Date.now());
  const advice = failed > 0 ? `${counted(failed, 'mail')} failed. Try again` : 'Send';
  const word = failed > 0 || isEarly ? 'retry' : 'send';
  if (unsent.length > 0) note([dim(`${advice} with: `), suggestion(flags, 'outbox', word, ...carrierWords(flags))]);
}

function scopeOf(flags: Flags): OutboxFilter {
  return { mailbox: ownerAddresses(flags)[0]?.toLowerCase() };
}

async function filterOf(store: Store, names: readonly string[], flags: Flags): Promise<OutboxFilter> {
  const ids: string[] = [];
  for (const name of names) ids.push((await itemNamed(store, name, flags)).id);
  return { ...scopeOf(flags), ids: ids.length > 0 ? ids : undefined };
}

/** By its short id, or by its Message-ID with or without the brackets. */
async function itemNamed({ outbox }: Store, name: string, flags: Flags): Promise<OutboxItem> {
  for (const narrowing of [{ ids: [name, `<${name}>`] }, { statuses: UNSENT }, { statuses: ['sent'] as const }]) {
    const items = await outbox.list({ ...scopeOf(flags), ...narrowing });
    const found = items.find((item) => [shortId(item), item.id].includes(name) || item.id === `<${name}>`);
    if (found) return found;
  }
  const advice = `List the ids with: ${suggestion(flags, 'outbox', '--all')}`;
  throw new Failure(EXIT.noInput, `The outbox has nothing with the id "${name}".`, [advice]);
}
