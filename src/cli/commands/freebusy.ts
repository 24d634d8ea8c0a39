import { randomUUID } from 'node:crypto';
import { type Command, Option } from 'commander';
import { FreeBusy } from '../../calendar/index.js';
import { writeCalendar } from '../../ical/index.js';
import { DAY, SECOND, type Span, ZonedTime } from '../../time/index.js';
import { EXIT, Failure } from '../failure.js';
import { examples } from '../help.js';
import { readOneInput } from '../inputs/inputs.js';
import { receive } from '../inputs/received.js';
import { withMailbox } from '../mailbox/open.js';
import { addMailboxOptions, type MailboxFlags } from '../options/mailbox.js';
import { type Reading, readingOf, repeated } from '../options/reading.js';
import { addWindowOptions, closedWindowOf, typedDuration, type WindowFlags } from '../options/times.js';
import { note, Output, printDocument } from '../terminal/output.js';
import { type Style, styled } from '../terminal/text.js';
import { dayTable, windowName } from '../views/days.js';

interface Flags extends MailboxFlags, WindowFlags {
  readonly free?: boolean;
  readonly duration?: string;
  readonly with?: readonly string[];
  readonly ics?: boolean;
}

interface Period extends Span {
  readonly type: string;
}

const STYLES: Readonly<Record<string, Style>> = { FREE: 'green', 'BUSY-TENTATIVE': 'yellow' };

export function define(command: Command): void {
  command
    .description(
      'List when you are busy, or when you and others are free. Declined and transparent events take no time.',
    )
    .argument('[span...]', 'today, friday, next week; by default seven days');
  addWindowOptions(command)
    .option('--free', 'list the free time instead')
    .addOption(new Option('--duration <length>', 'only free time of at least 45m, 2h, …').implies({ free: true }))
    .addOption(
      new Option('--with <file>', "free for this VFREEBUSY's owner too").argParser(repeated).implies({ free: true }),
    )
    .addOption(new Option('--ics', 'print a VFREEBUSY').conflicts(['json', 'free']))
    .addHelpText(
      'after',
      examples('imip freebusy next week --as mira@example.com', 'imip freebusy friday --duration 1h --with ben.ifb'),
    )
    .action(freeBusy);
  addMailboxOptions(command);
}

async function freeBusy(words: string[], flags: Flags): Promise<void> {
  const reading = readingOf(flags);
  const window = closedWindowOf(flags, words, reading.zone);
  const own = await withMailbox(flags, (mailbox) => mailbox.freeBusy(window), { creates: false });
  if (flags.ics) {
    const entry = own.toEntry({ uid: randomUUID(), stamp: Date.now() });
    return printDocument(writeCalendar([entry], { method: 'PUBLISH' }));
  }
  const periods = flags.free ? await freePeriods(own, window, flags, reading) : busyPeriods(own);
  const rows = periods.map(({ from, to, type }) => ({
    start: ZonedTime.fromInstant(from.getTime(), reading.zone),
    end: ZonedTime.fromInstant(to.getTime(), reading.zone),
    type,
    cells: [styled(STYLES[type] ?? 'red', type.toLowerCase().replace('busy-', ''))],
  }));
  const output = new Output(flags);
  for (const { start, end, type } of rows) output.record({ start, end, type });
  const nothing = [flags.free ? 'No free time: ' : 'All free: ', windowName(window, reading)];
  output.lines(rows.length > 0 ? dayTable(rows, reading) : [nothing]);
  await output.flush();
}

function busyPeriods({ periods }: FreeBusy): Period[] {
  return periods.map(({ start, end, type }) => ({ from: start.toDate(), to: end.toDate(), type }));
}

async function freePeriods(own: FreeBusy, window: Span, flags: Flags, reading: Reading): Promise<Period[]> {
  const { days = 0, seconds = 0 } = flags.duration === undefined ? {} : typedDuration(flags.duration, '--duration');
  let free = own.free(window);
  for (const file of flags.with ?? []) {
    for (const other of await freeBusyIn(file, reading)) free = free.flatMap((span) => other.free(span));
  }
  const longEnough = free.filter(({ from, to }) => to.getTime() - from.getTime() >= days * DAY + seconds * SECOND);
  return longEnough.map((span) => ({ ...span, type: 'FREE' }));
}

async function freeBusyIn(file: string, reading: Reading): Promise<FreeBusy[]> {
  const { invitations, fault } = receive(await readOneInput(file, reading.limits), reading);
  const entries = invitations.flatMap(({ method, components }) => (method === 'REQUEST' ? [] : components));
  const found = entries.filter(({ type }) => type === 'VFREEBUSY').map((entry) => FreeBusy.fromEntry(entry));
  if (found.length === 0) {
    const advice = ['Its owner can write one with: imip freebusy --ics'];
    throw new Failure(EXIT.data, `${file}: ${fault?.message ?? 'There is no free/busy time in it.'}`, advice);
  }
  const unreadable = found.flatMap((one) => one.unreadable);
  if (unreadable.length > 0)
    note([`${file}: These periods cannot be read and count as free: ${unreadable.join(', ')}`]);
  return found;
}
