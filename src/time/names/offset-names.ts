import { DAY, HOUR, MINUTE } from '../civil.js';
import { ianaZone } from '../iana.js';
import { fixedZone, type Zone } from '../zone.js';
import { zonesByStandardOffset } from './known-names.js';

const OFFSET = /^(?:UTC?|GMT)? ?(?:([+\-−]) ?(\d\d?)(?:[:.]?([0-5]\d))?)?$/i;
/** Lotus Notes' codes: zone east or west, the hours, then B for half an hour more and C for three quarters. */
const NOTES_CODE = /^Z([EW])(1[0-3]|[1-9])([BC]?)$/;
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

/** A fixed offset, a Lotus Notes code such as `ZE5B`, or Exchange's `GMT +0100 (Standard) / GMT +0200 (Daylight)`. */
export function offsetZone(name: string): Zone | null {
  const [, side, hours, part] = NOTES_CODE.exec(name) ?? [];
  if (side) return fixedZone((side === 'E' ? HOUR : -HOUR) * (Number(hours) + (part === 'B' ? 0.5 : part ? 0.75 : 0)));
  const [, standardName = name, daylightName = name] = STANDARD_AND_DAYLIGHT.exec(name) ?? [];
  const [standard, daylight] = [readOffsetName(standardName), readOffsetName(daylightName)];
  if (standard === null || daylight === null) return null;
  if (standard === daylight) return fixedZone(standard);
  return daylight - standard === HOUR ? ianaZone(zonesByStandardOffset.get(standard / HOUR) ?? '') : null;
}
