import { ImipError } from '../errors.js';
import { findZone, type Zone } from '../time/index.js';
import { Component } from './component.js';
import type { Entry } from './entry.js';
import type { JCal } from './jcal.js';
import { isEntryType } from './vocabulary.js';
import { definitionOf, zoneFromVTimezone } from './zones/read-vtimezone.js';
import { type ZoneTable, zoneNamesIn } from './zones/zone-table.js';
import { vTimezoneFor } from './zones/zone-writing.js';

/** A zone that is known by name is stored by name, so that stored events follow when its rules change. */
export function toStoredCalendar(entry: Entry): JCal {
  const components: JCal[] = [];
  for (const name of zoneNamesIn(entry.component)) {
    const zone = entry.zones.get(name);
    if (zone === undefined || (definitionOf(zone) === null && findZone(name)?.id === zone.id)) continue;
    components.push(vTimezoneFor(name, zone, [entry]).toJSON());
  }
  return ['vcalendar', [], [...components, entry.component.toJSON()]];
}

export function fromStoredCalendar(json: unknown): { component: Component; zones: ZoneTable } {
  const { components } = Component.from(json as JCal);
  const component = components.find(({ name }) => isEntryType(name));
  if (component === undefined) throw new ImipError('invalid-data', 'The stored calendar holds no entry.');
  const zones = new Map<string, Zone>();
  for (const definition of components) {
    const name = definition.name === 'VTIMEZONE' ? definition.text('TZID') : null;
    const zone = name === null ? null : zoneFromVTimezone(name, definition);
    if (name !== null && zone !== null) zones.set(name, zone);
  }
  for (const name of zoneNamesIn(component)) {
    const zone = zones.get(name) ?? findZone(name);
    if (zone !== null) zones.set(name, zone);
  }
  return { component, zones };
}
