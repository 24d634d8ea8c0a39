import { DAY, FloatingTime, transitionsBetween, type Zone } from '../../time/index.js';
import { Component } from '../component.js';
import type { Property } from '../property.js';
import { respellOffset } from '../repair/values.js';
import { readLocal, readOffset, spellOffset } from '../time-values.js';
import { startOfYear } from '../zones/onsets.js';
import { boundedYears, writeObservance, type Years } from '../zones/write-vtimezone.js';
import type { Line } from './line.js';

/** A calendar's TZ (its standard offset) and DAYLIGHT lines (one for each summer) as a VTIMEZONE. */
export function readHomeZone(calendar: Component): Component | null {
  const standard = offsetOf(calendar.text('TZ') ?? '');
  if (standard === null) return null;
  const summers = calendar.getAll('DAYLIGHT').flatMap((property) => readSummer(property, standard));
  const observances = [writeObservance('STANDARD', '16010101T000000', standard, standard), ...summers];
  return new Component('VTIMEZONE', [], observances).with('TZID', `vCalendar ${spellOffset(standard)}`);
}

/** `TRUE;-04;19960407T025959;19961027T010000;EST;EDT`, or `FALSE`. */
function readSummer({ value }: Property, standard: number): Component[] {
  const [observed, offset = '', from = '', to = ''] = value.split(';').map((field) => field.trim());
  const daylight = offsetOf(offset);
  if (observed?.toUpperCase() !== 'TRUE' || daylight === null) return [];
  const begins = onsetOf(from, standard);
  const ends = onsetOf(to, daylight);
  if (begins === null || ends === null) return [];
  return [
    writeObservance('DAYLIGHT', begins, standard, daylight),
    writeObservance('STANDARD', ends, daylight, standard),
  ];
}

function offsetOf(text: string): number | null {
  return readOffset(respellOffset(text.trim()));
}

function onsetOf(text: string, offsetBefore: number): string | null {
  const local = readLocal(text);
  return local === null ? null : FloatingTime.fromLocal(local + (text.endsWith('Z') ? offsetBefore : 0)).toICalendar();
}

/** The way back: the lowest offset of these years as TZ, and each stretch above it as a DAYLIGHT line. */
export function homeZoneLines(zone: Zone, years: Years): Line[] {
  const { first, last } = boundedYears(years);
  const [from, to] = [startOfYear(first) - DAY, startOfYear(last + 1) + DAY];
  const starts = [{ at: from, offsetAfter: zone.offsetAt(from) }, ...transitionsBetween(zone, from, to)];
  const standard = Math.min(...starts.map(({ offsetAfter }) => offsetAfter));
  const local = (instant: number, offset: number) => FloatingTime.fromLocal(instant + offset).toICalendar();
  const summers = starts.flatMap(({ at, offsetAfter: offset }, index): Line[] => {
    const fields = [
      'TRUE',
      spellOffset(offset),
      local(at, standard),
      local(starts[index + 1]?.at ?? to, offset),
      '',
      '',
    ];
    return offset === standard ? [] : [['DAYLIGHT', fields.join(';')]];
  });
  return [['TZ', spellOffset(standard)], ...summers];
}
