import { findZone, type Zone } from '../../time/index.js';
import type { Component } from '../component.js';
import { type Property, parameterOf, withParameters } from '../property.js';
import { definitionOf } from './read-vtimezone.js';

/** The zones of an entry by TZID. A TZID that is not listed means what it means everywhere, or nothing. */
export type ZoneTable = ReadonlyMap<string, Zone>;

export function zoneNamed(tzid: string, zones: ZoneTable): Zone | null {
  return zones.get(tzid) ?? findZone(tzid);
}

export function zoneOf(property: Property, zones: ZoneTable): Zone | null {
  const tzid = parameterOf(property, 'tzid');
  return tzid === null ? null : zoneNamed(tzid, zones);
}

/** The TZIDs that a component uses, its inner components included. */
export function zoneNamesIn(component: Component, names = new Set<string>()): Set<string> {
  for (const { parameters } of component.properties)
    if (typeof parameters.tzid === 'string') names.add(parameters.tzid);
  for (const inner of component.components) zoneNamesIn(inner, names);
  return names;
}

export function renameZones(component: Component, newNames: ReadonlyMap<string, string>): Component {
  if (newNames.size === 0) return component;
  const properties = component.properties.map((property) => {
    const { tzid: oldName } = property.parameters;
    const tzid = typeof oldName === 'string' ? newNames.get(oldName) : undefined;
    return tzid === undefined ? property : withParameters(property, { tzid });
  });
  return component
    .withProperties(properties)
    .withComponents(component.components.map((one) => renameZones(one, newNames)));
}

/** The first of `name`, `name (2)`, `name (3)`… that is free or stands for this zone already. `null` is an unknown zone. */
export function freeName(name: string, zone: Zone | null, taken: ReadonlyMap<string, Zone | null>): string {
  for (let number = 1; ; number++) {
    const candidate = number === 1 ? name : `${name} (${number})`;
    const other = taken.get(candidate);
    if (other === undefined || isSameZone(zone, other)) return candidate;
  }
}

export function isSameZone(one: Zone | null, other: Zone | null): boolean {
  if (one === other) return true;
  if (one === null || other === null || one.id !== other.id) return false;
  return definitionOf(one)?.toString() === definitionOf(other)?.toString();
}
