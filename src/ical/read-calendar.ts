import { Bytes } from '#runtime';
import { enforceLimit } from '../limits.js';
import type { Notice } from '../notices.js';
import { Component, type IcalJsComponent } from './component.js';
import { Entry, type EntryContext } from './entry.js';
import type { CalendarMethod } from './keywords.js';
import { parseCalendars } from './parse.js';
import { Reading, type ReadOptions } from './reading.js';
import { repairAllDay } from './repair/all-day.js';
import { decodeCalendar } from './repair/decode.js';
import { repairEarlyEnd, repairEnd } from './repair/end.js';
import { noteOddities } from './repair/entries.js';
import { readMethod, withoutMethod } from './repair/method.js';
import { dropRepeats } from './repair/repeats.js';
import { repairStrayZone, strayZoneIn } from './repair/stray-zone.js';
import { undoQuotedPrintable } from './repair/transfer-encoding.js';
import { upgradeCalendar } from './vcalendar/upgrade.js';
import { isEntryType } from './vocabulary.js';
import { ZoneResolver } from './zones/zone-resolver.js';

/** Steps of `readingWork` for an entry whose repaired rule or end is written back, and for each of its lines. */
const STEPS_TO_REWRITE = 120;
const STEPS_TO_READ_AGAIN = 6;

/** One VCALENDAR. */
export interface CalendarObject {
  /** METHOD, in upper case. */
  readonly method: CalendarMethod | null;
  /** Its events, tasks, journal entries and free/busy objects, in the order written. */
  readonly components: readonly Entry[];
  /** The rest of the VCALENDAR: its own properties, such as X-WR-CALNAME, and components of unknown kinds. */
  readonly envelope: Component;
}

/** What {@link readCalendar} found. */
export interface CalendarReading {
  /** Empty if the input holds no calendar. */
  readonly calendars: CalendarObject[];
  /** Each repair and guess. */
  readonly notices: Notice[];
}

/** Reads iCalendar or vCalendar 1.0, repairing what real producers get wrong. Bad data throws only a `LimitError`. */
export function readCalendar(
  input: Uint8Array | string | IcalJsComponent,
  options?: ReadOptions & { readonly charset?: string | null },
): CalendarReading {
  const reading = new Reading(options);
  const isText = typeof input === 'string' || input instanceof Uint8Array;
  const data = isText ? input : Component.from(input).toString();
  reading.work.allowFor(data.length);
  const calendars = readCalendarsIn(data, options?.charset ?? null, reading);
  return { calendars, notices: reading.notices.all };
}

/** `readCalendar` as one step of reading a mail. */
export function readCalendarsIn(
  input: Uint8Array | string,
  charset: string | null,
  reading: Reading,
  textCharset?: string,
): CalendarObject[] {
  if (typeof input === 'string') enforceLimit(reading.limits, 'calendarSize', input.length);
  const given = typeof input === 'string' ? Bytes.from(input) : input;
  const decoded = undoQuotedPrintable(given);
  if (decoded) reading.notices.add('encoding-residue', 'The calendar was still quoted-printable; it was decoded.');
  const bytes = decoded ?? given;
  reading.tally.countData(bytes);
  const text =
    typeof input === 'string' && !decoded ? input : decodeCalendar(bytes, charset, reading.notices, textCharset);
  reading.tally.lookAhead(text);
  const calendars = parseCalendars(text, reading);
  if (calendars.length > 1)
    reading.notices.add('several-calendars', 'One text holds several calendars; each is listed.');
  return calendars.map((calendar) => readObject(calendar, reading));
}

function readObject(parsed: Component, reading: Reading): CalendarObject {
  const { notices, limits } = reading;
  const calendar = parsed.text('VERSION') === '1.0' ? upgradeCalendar(parsed, reading) : parsed;
  const { method, faults } = readMethod(calendar, notices);
  const resolver = new ZoneResolver(calendar, reading);
  const context = { zones: resolver.zones, limits, faults, producer: calendar.text('PRODID')?.slice(0, 100) };
  const strayZone = strayZoneIn(calendar);
  const components: Entry[] = [];
  for (const component of calendar.components) {
    if (!isEntryType(component.name)) continue;
    const once = dropRepeats(withoutMethod(component, method, notices), notices);
    const plain = repairEnd(repairStrayZone(once, strayZone, reading), notices);
    const entry = readEntry(repairAllDay(resolver.resolve(plain), resolver.zones, reading), context, reading);
    resolver.compareRules(entry.start);
    // DURATION can end in a year that no property names.
    if (entry.end?.kind === 'zoned') reading.zoneWork.countYear(entry.end.zone, entry.end.year);
    noteOddities(entry, method, notices);
    components.push(entry);
  }
  if (components.length === 0) notices.add('empty-calendar', 'A calendar holds no event, task or journal entry.');
  const others = calendar.components.filter(({ name }) => !isEntryType(name) && name !== 'VTIMEZONE');
  return { method, components, envelope: calendar.withComponents(others) };
}

function readEntry(component: Component, context: EntryContext, { notices, work }: Reading): Entry {
  const written = new Entry(component, context);
  const entry = repairEarlyEnd(written, notices);
  if (entry !== written) work.spend(STEPS_TO_REWRITE + STEPS_TO_READ_AGAIN * component.properties.length);
  const { recurrence, repairs, faults } = entry.recurrenceReading;
  if (repairs.length + entry.faults.length === 0) return entry;
  for (const { code, message } of [...repairs, ...entry.faults]) notices.add(code, message);
  if (repairs.length === 0 || faults.length > 0) return entry;
  work.spend(STEPS_TO_REWRITE);
  return entry.with({ recurrence });
}
