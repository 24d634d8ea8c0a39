import { SECOND } from './civil.js';
import { zoneFromOffsets } from './transitions.js';
import type { Zone } from './zone.js';

const LAST_DATE = 8.64e15;

/** A zone by the runtime's own data, or null if the runtime does not know the name. */
export function runtimeZone(name: string): Zone | null {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset', year: 'numeric' });
  } catch {
    return null;
  }
  return zoneFromOffsets(name, (epochMs) => {
    const text = format.format(Math.min(Math.max(epochMs, -LAST_DATE), LAST_DATE));
    const [, sign, hours = 0, minutes = 0, seconds = 0] = /GMT([-+−])(\d\d):(\d\d)(?::(\d\d))?/.exec(text) ?? [];
    const size = (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) * SECOND;
    return sign === '+' ? size : 0 - size;
  });
}
