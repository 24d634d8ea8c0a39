import { runtimeZoneVersion } from '#runtime';
import { runtimeZone } from './runtime-zone.js';
import { tableZone } from './table-zone.js';
import { utc, type Zone } from './zone.js';
import { ianaNames, tableEntry, tableVersion } from './zone-table.js';

const POSSIBLE_NAME = /^[A-Za-z][\w/+-]{1,60}$/;
const AREA_AND_PLACE = /^(?:Africa|America|Antarctica|Asia|Atlantic|Australia|Europe|Indian|Pacific)\/[\w/-]{1,40}$/;

/** Holds only names that exist, which bounds it. */
const zonesByName = new Map<string, Zone>();
let namesByLowerCase: Map<string, string> | undefined;

/** The release of the IANA database in use, such as `2026f`: the newer of the package's and the runtime's. */
export function zoneDataVersion(): string {
  return newerRuntimeVersion() ?? tableVersion;
}

function newerRuntimeVersion(): string | null {
  const version = runtimeZoneVersion();
  return version > tableVersion ? version : null;
}

/** The zone with that IANA name or link, in any letter case. */
export function ianaZone(name: string): Zone | null {
  const known = zonesByName.get(name);
  if (known || !POSSIBLE_NAME.test(name)) return known ?? null;
  const id = nameInTable(name);
  if (id === null) return zoneNewerThanTable(name);
  const zone = zonesByName.get(id) ?? loadZone(id);
  zonesByName.set(id, zone);
  return zone;
}

function nameInTable(name: string): string | null {
  // Once the index is built it is the quicker way, above all for names that are not there.
  if (!namesByLowerCase && tableEntry(name)) return name;
  namesByLowerCase ??= new Map(ianaNames().map((id) => [id.toLowerCase(), id]));
  return namesByLowerCase.get(name.toLowerCase()) ?? null;
}

function loadZone(id: string): Zone {
  const entry = tableEntry(id);
  if (!entry || entry.zone === 'Etc/UTC') return utc;
  const newer = newerRuntimeVersion() ? runtimeZone(id) : null;
  return newer ?? tableZone(id, entry);
}

function zoneNewerThanTable(name: string): Zone | null {
  // The runtime also knows names that are not IANA's, and reads BST as Bangladesh.
  if (!newerRuntimeVersion() || !AREA_AND_PLACE.test(name)) return null;
  const key = name.toLowerCase();
  const zone = zonesByName.get(key) ?? runtimeZone(name);
  if (zone) zonesByName.set(key, zone);
  return zone;
}
