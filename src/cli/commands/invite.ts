import type { Command } from 'commander';
import type { EventFields } from '../../mailbox/index.js';
import { CalendarDate } from '../../time/index.js';
import { blamingFile, usageFailure } from '../failure.js';
import { examples } from '../help.js';
import { readOneInput } from '../inputs/inputs.js';
import { receive } from '../inputs/received.js';
import { type ActionFlags, act, addActionOptions } from '../mailbox/action.js';
import { chooseOwner } from '../mailbox/owner.js';
import { addEventOptions, type EventFlags, eventFieldsOf } from '../options/event.js';
import { ownerAddresses } from '../options/mailbox.js';
import { readingOf } from '../options/reading.js';

const USUAL_LENGTH = 'PT1H';

interface Flags extends ActionFlags, EventFlags {
  readonly uid?: string;
}

export function define(command: Command): void {
  command
    .description(
      'Create an event and invite its attendees. A file with a known UID is the new version of that event: only those whom it concerns are told.',
    )
    .argument('[file]', 'an iCalendar file, or "-"; without one, the flags describe the event');
  addEventOptions(command)
    .option('--uid <uid>', 'by default a new one')
    .optionsGroup('Options:')
    .addHelpText(
      'after',
      examples(
        'imip invite review.ics --as oskar@example.org --smtp smtp://localhost',
        "imip invite --title Lunch --start 'friday 12:00' --duration 1h --attendee mira@example.com",
      ),
    )
    .action(invite);
  addActionOptions(command);
}

async function invite(file: string | undefined, flags: Flags): Promise<void> {
  const fields = { ...eventFieldsOf(flags, readingOf(flags).zone), ...(flags.uid !== undefined && { uid: flags.uid }) };
  const event = file === undefined ? described(fields) : await fromFile(file, fields, flags);
  await act(flags, async (mailbox) => {
    const receipt = await mailbox.invite(event, { comment: flags.comment }).catch(blamingFile(file));
    const details = [['uid', receipt.uid] as const];
    if (receipt.changes.length > 0) return { word: 'updated', style: 'cyan', receipt, details };
    return { word: receipt.mails.length > 0 ? 'invited' : 'saved', style: 'green', receipt, details };
  });
}

function described(fields: EventFields): EventFields {
  const { summary, start, end, duration } = fields;
  const isOpenEnded = !(start instanceof CalendarDate) && !end && !duration;
  if (summary !== undefined && start !== undefined) return isOpenEnded ? { ...fields, duration: USUAL_LENGTH } : fields;
  throw usageFailure(
    'There is no event to invite to.',
    'Name an iCalendar file, or give at least --title and --start.',
  );
}

async function fromFile(file: string, fields: EventFields, flags: Flags): Promise<Uint8Array> {
  if (Object.keys(fields).length > 0) {
    throw usageFailure('The event is given twice, as a file and by flags.', 'Change a stored event with imip update.');
  }
  const reading = readingOf(flags);
  const input = await readOneInput(file, reading.limits);
  if (ownerAddresses(flags).length > 0) return input.bytes;
  const entries = receive(input, reading).invitations.flatMap(({ components }) => components);
  throw chooseOwner(entries.flatMap(({ organizer }) => organizer ?? []));
}
