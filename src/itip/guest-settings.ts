// What the organizer notes in an event about how its guests are written to. None of it is ever sent.
import type { Series } from '../calendar/index.js';
import { groupBy } from '../group-by.js';
import { type Entry, type Property, parameterOf, withParameters } from '../ical/index.js';
import { addressKey } from './owner.js';

/** `TRUE` if each guest is to see only their own line. */
export const HIDES_ATTENDEES = 'X-IMIP-HIDE-ATTENDEES';
/** The UID of the series that took over the later occurrences in a split. */
export const SUCCESSOR = 'X-IMIP-SUCCESSOR';
export const UNSENT_PROPERTIES = [HIDES_ATTENDEES, SUCCESSOR];
export const READER_PARAMETERS = { language: 'x-imip-language', zone: 'x-imip-zone' } as const;
const NOBODY = { address: '' };

/** How one guest reads their mail. Undefined leaves it to the mailbox. */
export interface GuestReader {
  readonly language?: string | undefined;
  readonly zone?: string | undefined;
}

/** One entry that hides them does so for all, so that no occurrence gives the list away. */
export function hidesAttendees({ entries }: Pick<Series, 'entries'>): boolean {
  return entries.some(({ component }) => component.text(HIDES_ATTENDEES) === 'TRUE');
}

/** The guests who have a language or a zone of their own, by address. */
function readersIn(entries: readonly Entry[]): Map<string, GuestReader> {
  const readers = new Map<string, GuestReader>();
  for (const { attendees, component } of entries.toReversed()) {
    for (const [index, line] of component.getAll('ATTENDEE').entries()) {
      const [language, zone] = Object.values(READER_PARAMETERS).map((name) => parameterOf(line, name) || undefined);
      if ((language ?? zone) !== undefined) readers.set(addressKey(attendees[index] ?? NOBODY), { language, zone });
    }
  }
  return readers;
}

/** The recipients who read alike. */
export function inReaderGroups(
  recipients: readonly string[],
  entries: readonly Entry[],
): { to: string[]; reader: GuestReader | undefined }[] {
  const readers = readersIn(entries);
  const readerOf = (address = '') => readers.get(addressKey({ address }));
  const groups = groupBy(recipients, (address) => JSON.stringify(readerOf(address)));
  return Array.from(groups.values(), (to) => ({ to, reader: readerOf(to[0]) }));
}

/** A new version keeps the settings that it does not state. An empty language or zone takes one back. */
export function withKeptSettings(entries: readonly Entry[], before: readonly Entry[]): readonly Entry[] {
  const readers = readersIn(before);
  const stated = UNSENT_PROPERTIES.flatMap(
    (name) => [...entries, ...before].find(({ component }) => component.text(name))?.component.get(name) ?? [],
  );
  if (readers.size === 0 && stated.length === 0) return entries;
  return entries.map((entry) => {
    const kept = (line: Property, index: number) => {
      const { language, zone } = readers.get(addressKey(entry.attendees[index] ?? NOBODY)) ?? {};
      const earlier = { [READER_PARAMETERS.language]: language, [READER_PARAMETERS.zone]: zone };
      return withParameters(line, { ...earlier, ...line.parameters });
    };
    const component = entry.component.replacing('ATTENDEE', entry.component.getAll('ATTENDEE').map(kept));
    return entry.withComponent(stated.reduce((next, line) => next.replacing(line.name, [line]), component));
  });
}
