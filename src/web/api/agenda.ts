import type { AgendaNotice, AgendaOptions, Occurrence } from '../../calendar/index.js';
import { groupBy } from '../../group-by.js';
import type { Entry } from '../../ical/index.js';
import type { Mailbox } from '../../mailbox/index.js';

/** Each occurrence repeats its event's attendees, so one small mail could ask for gigabytes. */
const MOST_CHARACTERS = 8_000_000;

/** The agenda as JSON has it. Where it is too long, the largest of the events that the owner has not agreed to give way. */
export async function agendaOf(mailbox: Mailbox, options: AgendaOptions): Promise<object> {
  const notices: AgendaNotice[] = [];
  const found = await mailbox.agenda({ ...options, onNotice: (notice) => notices.push(notice) });
  const sizes = new Map<Entry, number>();
  const sizeOf = ({ entry }: Occurrence) => {
    const size = sizes.get(entry) ?? JSON.stringify(entry).length;
    sizes.set(entry, size);
    return size;
  };
  const events = Array.from(
    groupBy(found, ({ uid }) => uid),
    ([uid, occurrences]) => ({
      uid,
      occurrences,
      isOwn: [...new Set(occurrences.map(({ entry }) => entry))].some((entry) => isOwnedBy(mailbox, entry)),
      size: occurrences.reduce((sum, occurrence) => sum + sizeOf(occurrence), 0),
    }),
  ).sort((one, other) => Number(other.isOwn) - Number(one.isOwn) || one.size - other.size);

  const kept = new Set<Occurrence>();
  let left = MOST_CHARACTERS;
  for (const { uid, occurrences } of events) {
    for (const occurrence of occurrences) {
      if (sizeOf(occurrence) > left) {
        const message = `The response is full, so this event is left out from ${occurrence.start} on. Ask for a shorter time.`;
        notices.push({ code: 'series-cut-short', message, uid });
        break;
      }
      left -= sizeOf(occurrence);
      kept.add(occurrence);
    }
  }
  return { occurrences: found.filter((occurrence) => kept.has(occurrence)).map(occurrenceJson), notices };
}

function isOwnedBy(mailbox: Mailbox, { organizer, attendees }: Entry): boolean {
  const hasAccepted = attendees.some(({ address, partstat }) => partstat === 'ACCEPTED' && mailbox.isOwner(address));
  return hasAccepted || organizer === null || mailbox.isOwner(organizer.sentBy ?? organizer.address);
}

function occurrenceJson({ uid, start, end, summary, attendees, recurrenceId, location, entry }: Occurrence): object {
  const { type, organizer, status, conference } = entry;
  return { uid, start, end, summary, attendees, recurrenceId, type, organizer, status, location, conference };
}
