// Finds names in the generated table, which is searched where it lies so that loading it costs nothing.
// A line is `;zone;link;link;=changes`. A Windows id stands after the name that it means, as `;@id;`.
import { zoneLines } from './zone-table.generated.js';

export { tableVersion } from './zone-table.generated.js';

export interface TableEntry {
  readonly zone: string;
  /** From 1970 on, encoded as table-zone.ts says. */
  readonly changes: string;
}

/** The zone that a name or link means, in exactly that letter case. */
export function tableEntry(name: string): TableEntry | null {
  const at = placeOf(name);
  if (at < 0) return null;
  const line = zoneLines.slice(zoneLines.lastIndexOf('\n', at) + 2, zoneLines.indexOf('\n', at));
  return { zone: line.slice(0, line.indexOf(';')), changes: line.slice(line.indexOf('=') + 1) };
}

/** Every zone, and then every link. */
export function ianaNames(): string[] {
  return [/(?<=\n;)[^;]+/g, /(?<=.;)[^;@=]+(?=;)/g].flatMap((names) => zoneLines.match(names) ?? []);
}

/** The IANA name that a Windows id stands for. */
export function nameForWindowsId(id: string): string | null {
  const at = placeOf(`@${id}`);
  return at < 0 ? null : zoneLines.slice(zoneLines.lastIndexOf(';', at - 1) + 1, at);
}

export function hasWindowsId(name: string): boolean {
  return zoneLines.includes(`;${name};@`);
}

export function windowsIds(): [id: string, name: string][] {
  return Array.from(zoneLines.matchAll(/;([^;]+);@([^;]+)/g), ([, name = '', id = '']) => [id, name]);
}

function placeOf(name: string): number {
  return /[;=]/.test(name) ? -1 : zoneLines.indexOf(`;${name};`);
}
