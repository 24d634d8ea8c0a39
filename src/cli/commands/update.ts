import type { Command } from 'commander';
import type { Entry, PersonInput } from '../../ical/index.js';
import { usageFailure } from '../failure.js';
import { examples } from '../help.js';
import { type ActionFlags, act, addActionOptions } from '../mailbox/action.js';
import { addScopeArgument, byUid, type ScopeFlags } from '../mailbox/target.js';
import { addEventOptions, type EventFlags, eventFieldsOf } from '../options/event.js';
import { addressIn } from '../options/lists.js';
import { repeated } from '../options/reading.js';
import { entryOf } from '../views/receipts.js';

interface Flags extends ActionFlags, ScopeFlags, EventFlags {
  readonly uninvite?: readonly string[];
}

export function define(command: Command): void {
  addScopeArgument(command).description(
    'Change an event that you organize, and tell those whom it concerns. What you do not name stays; an empty text removes a field.',
  );
  addEventOptions(command)
    .option('--uninvite <address>', 'take someone off it; repeat it', repeated)
    .optionsGroup('Options:')
    .addHelpText(
      'after',
      examples(
        "imip update UID --location 'Room 2' --attendee zoe@example.net",
        "imip update UID --occurrence '9 Feb 2027' --start 14:00",
        "imip update UID --occurrence '2 Mar 2027' --following --duration 30m",
      ),
    )
    .action(update);
  addActionOptions(command);
}

async function update(argument: string, flags: Flags): Promise<void> {
  const find = byUid(argument, flags);
  await act(flags, async (mailbox) => {
    const { event, occurrence } = await find(mailbox);
    const { uid } = event;
    const { following, comment } = flags;
    const present = entryOf(event, occurrence);
    const fields = eventFieldsOf(flags, mailbox.zone, present?.start);
    const guests = (flags.attendee || flags.uninvite) && { attendees: attendeesAfter(present, flags) };
    if (Object.keys(fields).length === 0 && !guests) {
      throw usageFailure('There is nothing to change.', 'Name what is new, as in --start, --title or --attendee.');
    }
    const receipt = await mailbox.update(uid, { ...fields, ...guests }, { occurrence, following, comment });
    if (receipt.uid !== uid) return { word: 'split', style: 'cyan', receipt, details: [['new uid', receipt.uid]] };
    const isSame = receipt.changes.length === 0 && receipt.mails.length === 0;
    return { word: isSame ? 'saved' : 'updated', style: 'cyan', occurrence, receipt };
  });
}

function attendeesAfter(entry: Entry | null, { attendee = [], uninvite = [] }: Flags): PersonInput[] {
  const people = new Map<string, PersonInput>(entry?.attendees.map((one) => [one.address.toLowerCase(), one]));
  for (const person of uninvite) {
    if (people.delete(addressIn(person, '--uninvite').toLowerCase())) continue;
    throw usageFailure(`${person} is not invited.`, `The attendees are: ${[...people.keys()].join(', ') || 'nobody'}`);
  }
  for (const person of attendee) {
    const address = addressIn(person, '--attendee').toLowerCase();
    if (!people.has(address)) people.set(address, person);
  }
  return [...people.values()];
}
