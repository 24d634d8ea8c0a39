import { ImipError } from '../errors.js';
import { ianaZone } from './iana.js';
import type { Zone } from './zone.js';
import { windowsIds } from './zone-table.generated.js';

/** The zone that a name stands for, or null. */
export function findZone(name: string, aliases?: Readonly<Record<string, string>>): Zone | null {
  const meant = aliases && Object.hasOwn(aliases, name) ? (aliases[name] ?? name) : name;
  return ianaZone(meant) ?? (Object.hasOwn(windowsIds, meant) ? ianaZone(windowsIds[meant] ?? '') : null);
}

/** Takes a zone or any name that {@link findZone} knows, and throws for an unknown name. */
export function toZone(zone: Zone | string): Zone {
  const found = typeof zone === 'string' ? findZone(zone) : zone;
  if (found) return found;
  throw new ImipError(
    'invalid-argument',
    `"${zone}" is not a known time zone. Use an IANA name such as Europe/Berlin.`,
  );
}
