import type { Zone } from '../../time/index.js';
import { Component } from '../component.js';
import { NO_PARAMETERS } from '../property.js';
import { BoundedCache } from './bounded-cache.js';
import { zoneFromObservances } from './observances.js';

/** The whole history of the most restless zone stays well below this. */
const MOST_CHARACTERS = 50_000;

const zonesByContent = new BoundedCache<Zone | null>(200);
const definitions = new WeakMap<Zone, Component>();

/** The zone that a VTIMEZONE defines, or `null` if it defines none that can be relied on. */
export function zoneFromVTimezone(id: string, definition: Component): Zone | null {
  const content = contentOf(id, definition);
  if (content.length > MOST_CHARACTERS) return null;
  return zonesByContent.get(content, () => {
    const ownId = copyOf(id);
    const own = essenceOf(definition).with('TZID', ownId);
    const zone = zoneFromObservances(ownId, own.components);
    if (zone !== null) definitions.set(zone, own);
    return zone;
  });
}

/** The VTIMEZONE that a zone was made from, if any. */
export function definitionOf(zone: Zone): Component | null {
  return definitions.get(zone) ?? null;
}

export function isObservance(name: string | undefined): boolean {
  return name === 'STANDARD' || name === 'DAYLIGHT';
}

/** No name or value holds a NUL, so two definitions never have one content. */
function contentOf(id: string, definition: Component): string {
  const words = [id];
  for (const observance of definition.components) {
    words.push('', observance.name);
    for (const { name, value } of observance.properties) words.push(name, value);
  }
  return words.join('\0');
}

/** Only what `contentOf` covers, so that nothing else of one sender's can reach another through the cache. */
function essenceOf(definition: Component): Component {
  const observances = definition.components
    .filter(({ name }) => isObservance(name))
    .map(({ name, properties }) => {
      const copies = properties.map((one) => ({
        name: copyOf(one.name),
        parameters: NO_PARAMETERS,
        value: copyOf(one.value),
      }));
      return new Component(name, copies);
    });
  return new Component('VTIMEZONE', [], observances);
}

/** A slice of a mail's text would keep all of that text in memory for as long as the zone is cached. */
function copyOf(text: string): string {
  return Buffer.from(text).toString();
}
