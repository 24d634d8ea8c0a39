import { ianaZone } from '../iana.js';
import { transitionsBetween } from '../transitions.js';
import { fixedZone, type Zone } from '../zone.js';
import { hasWindowsId, ianaNames, nameForWindowsId, windowsIds } from '../zone-table.js';
import { otherWindowsNames } from './known-names.js';
import { readOffsetName } from './offset-names.js';

/** `(UTC+01:00) Amsterdam, Berlin`; Zimbra and old Outlook write `(GMT+01.00) Amsterdam/Berlin`. */
const DISPLAY_NAME = /^\(([^()]*)\)(.*?)(?:\(RTZ \d+\))?$/;
const CITY = /^(?:Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific)\/(?:.+\/)?([^/]+)$/;
// A display name may state an offset that its place has since given up.
const WINDOWS_95 = Date.UTC(1995, 0);
const RECENT_YEARS = Date.UTC(2024, 0);
const NEAR_FUTURE = Date.UTC(2040, 0);

let idsByKey: Map<string, string> | undefined;

/** The zone of a Windows id, of a display name, or of a Lotus Notes name, which is an id without "Standard Time". */
export function windowsZone(name: string): Zone | null {
  const exact = nameForWindowsId(name);
  if (exact !== null) return ianaZone(exact);
  const [, prefix = '', rest = ''] = DISPLAY_NAME.exec(name) ?? [];
  const offset = readOffsetName(prefix);
  const places = offset === null ? name : rest;
  // Without an offset to check it against, a part of an unknown IANA name such as Mars/Paris is not taken for a city.
  const parts = offset === null && !places.includes(' ') ? [] : places.split(/[,/;:]| - /);
  const zones = [places, ...parts].flatMap((place) => zoneOfPlace(place) ?? []);
  if (offset === null) return chiefOf(zones);
  const fitting = (since: number) => chiefOf(zones.filter((zone) => hasHadOffset(zone, offset, since)));
  return fitting(RECENT_YEARS) ?? fitting(WINDOWS_95) ?? fixedZone(offset);
}

/** Of several places, the one that Windows takes the rules from. */
function chiefOf(zones: readonly Zone[]): Zone | null {
  return zones.find(({ id }) => hasWindowsId(id)) ?? zones[0] ?? null;
}

function zoneOfPlace(place: string): Zone | null {
  idsByKey ??= new Map([
    // Links come first, so that Europe/Istanbul replaces Asia/Istanbul.
    ...ianaNames()
      .reverse()
      .flatMap((id) => entriesFor(id, CITY.exec(id)?.slice(1) ?? [])),
    ...windowsIds().flatMap(([name, id]) => entriesFor(id, name.startsWith('UTC') ? [] : [name])),
    ...Object.entries(otherWindowsNames).flatMap(([id, names]) => entriesFor(id, names.split(', '))),
  ]);
  const id = idsByKey.get(keyOf(place));
  return id === undefined ? null : ianaZone(id);
}

function entriesFor(id: string, names: readonly string[]): [key: string, id: string][] {
  return names.map((name) => [keyOf(name), id]);
}

/** Digits count, so that "Coordinated Universal Time-11" is not UTC. */
function keyOf(name: string): string {
  return name
    .normalize('NFD')
    .toLowerCase()
    .replace(/\b(?:(?:standard|daylight|summer) )?time\b/, '')
    .replace(/[^a-z\d]/g, '');
}

/** Tells La Paz in Mexico from La Paz in Bolivia, and Samoa from American Samoa. */
function hasHadOffset(zone: Zone, offset: number, since: number): boolean {
  const offsets = [
    zone.offsetAt(since),
    ...transitionsBetween(zone, since, NEAR_FUTURE).map(({ offsetAfter }) => offsetAfter),
  ];
  return offsets.includes(offset);
}
