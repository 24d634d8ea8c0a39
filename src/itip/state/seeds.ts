import type { Series } from '../../calendar/index.js';
import type { Attendee, Entry } from '../../ical/index.js';
import { PROGRESS } from '../exchange/marks.js';
import { keyOf } from '../owner.js';
import { TIMING } from '../timing.js';
import { answerEntry } from './answer-entry.js';
import type { Answer } from './parts.js';

/** The statuses that a handed-in event already has, as answers that any real one overrules. */
export function answersIn(
  { master, entries }: Series,
  source: 'reply' | 'owner',
  isWanted: (attendee: Attendee) => boolean,
): Answer[] {
  const usual = new Map(master?.attendees.map((attendee) => [keyOf(attendee), attendee]));
  const answersOf = (entry: Entry) =>
    entry.attendees.filter(isWanted).flatMap((attendee): Answer[] => {
      const before = entry === master ? undefined : usual.get(keyOf(attendee));
      const follows =
        attendee.partstat === (before?.partstat ?? 'NEEDS-ACTION') && attendee.comment === (before?.comment ?? null);
      const isCovered = source === 'reply' && entry.sequence <= (master?.sequence ?? 0);
      if (follows && (isCovered || attendee.partstat === 'NEEDS-ACTION')) return [];
      const said = answerEntry(
        withProgressOf(attendee, entry),
        attendee,
        entry.sequence,
        source === 'owner' ? TIMING : [],
      );
      return [
        {
          source: follows && source === 'owner' ? 'implied' : source,
          entry: said,
          stamp: 0,
          sentAt: 0,
          authenticated: false,
        },
      ];
    });
  return entries.flatMap(answersOf);
}

function withProgressOf({ address }: Attendee, entry: Entry): Entry {
  const line = entry.component.getAll(PROGRESS).find(({ parameters }) => parameters.email === address);
  return line ? entry.withComponent(entry.component.with('PERCENT-COMPLETE', line.value)) : entry;
}
