import type { Zone } from '../time/index.js';
import { Component } from './component.js';
import type { Entry } from './entry.js';
import type { CalendarMethod } from './keywords.js';
import { withConformingUntil } from './until.js';
import { definitionOf } from './zones/read-vtimezone.js';
import { type Span, writeVTimezoneFor } from './zones/write-vtimezone.js';
import { freeName, renameZones, zoneNamed, zoneNamesIn } from './zones/zone-table.js';
import { definitionAs, spanOf } from './zones/zone-writing.js';

export const PRODUCT = '-//imip//imip//EN';

/** How a calendar is written. */
export interface WriteOptions {
  /** The iTIP method, such as `REQUEST`. A plain calendar has none. */
  readonly method?: CalendarMethod | null;
  /** A VCALENDAR whose properties and components are written too, as `readCalendar` gives it. */
  readonly envelope?: Component;
}

/** Entries as one iCalendar object, with a VTIMEZONE for each TZID. Two zones of one name are kept apart. */
export function writeCalendar(entries: readonly Entry[], options: WriteOptions = {}): string {
  const zones = new ZonesInUse();
  const components = entries.map((entry) => zones.add(options.method ? fitToSend(entry) : entry));
  const { properties = [], components: others = [] } = options.envelope ?? {};
  const calendar = new Component('VCALENDAR', properties, [...zones.definitions(), ...components, ...others])
    .without('METHOD')
    .with('PRODID', PRODUCT)
    .with('VERSION', '2.0');
  return (options.method ? calendar.with('METHOD', options.method.toUpperCase()) : calendar).toString();
}

/**
 * The text of `writeCalendar`, an event at a time. Many programs need the VTIMEZONEs before the events, so `events` is
 * read twice. A zone that appears only the second time is defined at the end.
 */
export async function* writeCalendarInChunks(events: () => AsyncIterable<readonly Entry[]>): AsyncGenerator<string> {
  const zones = new ZonesInUse();
  for await (const entries of events()) for (const entry of entries) zones.add(entry);
  const early = zones.definitions();
  const end = 'END:VCALENDAR\r\n';
  yield writeCalendar([]).replace(end, '') + early.join('');
  for await (const entries of events()) yield entries.map((entry) => zones.add(entry)).join('');
  yield zones.definitions().slice(early.length).join('') + end;
}

/** An UNTIL of the wrong type is understood here, but the recipient's program may refuse the rule for it. */
function fitToSend(entry: Entry): Entry {
  const component = withConformingUntil(entry.component, entry.zones);
  return component === entry.component ? entry : entry.withComponent(component);
}

class ZonesInUse {
  readonly #zones = new Map<string, Zone | null>();
  /** Only for zones that did not come from a VTIMEZONE. */
  readonly #spans = new Map<string, Span>();

  /** The entry's component, with new TZIDs where its own are taken by other zones. */
  add(entry: Entry): Component {
    const newNames = new Map<string, string>();
    for (const oldName of zoneNamesIn(entry.component)) {
      const zone = zoneNamed(oldName, entry.zones);
      const name = freeName(oldName, zone, this.#zones);
      if (name !== oldName) newNames.set(oldName, name);
      if (zone && definitionOf(zone) === null) this.#spans.set(name, spanOf([entry], this.#spans.get(name)));
      this.#zones.set(name, zone);
    }
    return renameZones(entry.component, newNames);
  }

  /** An unknown zone keeps its TZID and gets no VTIMEZONE: the sender knows what it means, and any rules would be made up. */
  definitions(): Component[] {
    return [...this.#zones].flatMap(([name, zone]) =>
      zone ? (definitionAs(name, zone) ?? writeVTimezoneFor(zone, spanOf([], this.#spans.get(name)), name)) : [],
    );
  }
}
