import type { Command } from 'commander';
import type { Occurrence } from '../../calendar/index.js';
import type { Mailbox } from '../../mailbox/index.js';
import { examples } from '../help.js';
import { withMailbox } from '../mailbox/open.js';
import { shortenerAmong } from '../mailbox/uid-prefixes.js';
import { storedUids } from '../mailbox/uids.js';
import { addMailboxOptions, type MailboxFlags } from '../options/mailbox.js';
import { readingOf, wholeNumber } from '../options/reading.js';
import { addWindowOptions, closedWindowOf, type WindowFlags } from '../options/times.js';
import { shortened } from '../terminal/layout.js';
import { Output, warn } from '../terminal/output.js';
import { shellWord } from '../terminal/shell-word.js';
import { dim, type Piece } from '../terminal/text.js';
import { dayTable, windowName } from '../views/days.js';
import { answerWord, title } from '../views/events.js';

interface Flags extends MailboxFlags, WindowFlags {
  readonly limit?: number;
  readonly uids?: boolean;
}

export function define(command: Command): void {
  command
    .description('List the occurrences in a window. Cancelled ones are left out; declined ones stay.')
    .argument('[span...]', 'today, friday, this weekend, next week, march; by default seven days');
  addWindowOptions(command)
    .option('--limit <count>', 'at most this many; with no end given, however far ahead', wholeNumber('--limit', 1))
    .option('--uids', 'show the UIDs, cut to a prefix that other commands take')
    .addHelpText(
      'after',
      examples('imip agenda next week --as mira@example.com', 'imip agenda --from 2027-02-01 --to 2027-03-01 --json'),
    )
    .action(listAgenda);
  addMailboxOptions(command);
}

async function listAgenda(words: string[], flags: Flags): Promise<void> {
  const reading = readingOf(flags);
  const window = closedWindowOf(flags, words, reading.zone);
  const isOpen = flags.limit !== undefined && flags.to === undefined && words.length === 0;
  const query = { from: window.from, to: isOpen ? undefined : window.to, limit: flags.limit };
  const output = new Output(flags);
  const list = async (mailbox: Mailbox): Promise<void> => {
    const found = await mailbox.agenda({ ...query, onNotice: ({ message }) => warn(message) });
    if (output.json) {
      for (const occurrence of found) {
        output.record(occurrenceJson(occurrence));
        await output.keepUp();
      }
    } else if (found.length > 0) {
      const shorten = flags.uids ? shortenerAmong(await storedUids(mailbox)) : null;
      const rows = found.map((occurrence) => ({ ...occurrence, cells: cellsOf(occurrence, mailbox, shorten) }));
      output.lines(dayTable(rows, reading));
    } else {
      output.lines([['Nothing is on: ', windowName(query, reading)]]);
    }
  };
  await withMailbox(flags, list, { creates: false });
  await output.flush();
}

function occurrenceJson({ uid, start, end, summary, attendees, recurrenceId, location, entry }: Occurrence): object {
  const { type, organizer, status, conference } = entry;
  return { uid, start, end, summary, attendees, recurrenceId, type, organizer, status, location, conference };
}

function cellsOf(occurrence: Occurrence, mailbox: Mailbox, shorten: ((uid: string) => string) | null): Piece[] {
  const { summary, location, uid } = occurrence;
  const name = summary && shortened(summary, 48);
  return [
    title(name),
    standing(occurrence, mailbox),
    dim(shorten ? shellWord(shorten(uid ?? '')) : shortened(location ?? '', 32)),
  ];
}

/** For an organizer, how many are coming; for an attendee, their own answer. */
function standing({ attendees, entry: { organizer } }: Occurrence, mailbox: Mailbox): Piece {
  if (!organizer || !mailbox.isOwner(organizer.address)) {
    const own = attendees.find(({ address }) => mailbox.isOwner(address));
    return own ? answerWord(own.partstat) : '';
  }
  const guests = attendees.filter(({ address }) => !mailbox.isOwner(address));
  const coming = guests.filter(({ partstat }) => partstat === 'ACCEPTED');
  return guests.length > 0 ? `${coming.length} of ${guests.length} accepted` : '';
}
