import { DAY, HOUR, MINUTE } from '../civil.js';
import { ianaZone } from '../iana.js';
import { fixedZone, type Zone } from '../zone.js';
import { zonesByStandardOffset } from './known-names.js';

const OFFSET = /^(?:UTC?|GMT)? ?(?:([+\-−]) ?(\d\d?)(?:[:.]?([0-5]\d))?)?$/i;
const STANDARD_AND_DAYLIGHT = /^([^()]+) \(Standard\) ?\/ ?([^()]+) \(Daylight\)$/i;

/** The milliseconds of `UTC+01`, `GMT-0800`, `GMT+05.30`, `+01:00` or a plain `GMT`. */
export function readOffsetName(text: string): number | null {
  const match = OFFSET.exec(text);
  if (!match || text.trim() === '') return null;
  const [, sign, hours = 0, minutes = 0] = match;
  const size = Number(hours) * HOUR + Number(minutes) * MINUTE;
  if (size >= DAY) return null;
  return sign === '+' ? size : 0 - size;
}

/** A fixed offset, or Exchange's `GMT +0100 (Standard) / GMT +0200 (Daylight)`. */
export function offsetZone(name: string): Zone | null {
  const [, standardName = name, daylightName = name] = STANDARD_AND_DAYLIGHT.exec(name) ?? [];
  const [standard, daylight] = [readOffsetName(standardName), readOffsetName(daylightName)];
  if (standard === null || daylight === null) return null;
  if (standard === daylight) return fixedZone(standard);
  return daylight - standard === HOUR ? ianaZone(zonesByStandardOffset.get(standard / HOUR) ?? '') : null;
}
