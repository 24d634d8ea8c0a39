import { earlyZones } from '#runtime';
import { valueIn } from '../generated-table.js';
import { DAY, daysFromCivil, HOUR, MINUTE, SECOND, weekdayOnOrAfter, yearOf } from './civil.js';
import { runtimeZone } from './runtime-zone.js';
import { listedStretches, type Stretch, type StretchFinder, StretchZone, type Zone } from './zone.js';
import type { TableEntry } from './zone-table.js';

/** A change of the clocks that comes every year. */
interface YearlyRule {
  instantIn(year: number): number;
  readonly offset: number;
}

/** A zone of the table, under one of its names. The years before 1970 are decoded when they are first asked about. */
export function tableZone(id: string, { zone, changes }: TableEntry): Zone {
  const recent = decodeStretches(changes);
  let early: StretchFinder | undefined;
  return new StretchZone(id, (epochMs) => {
    if (epochMs < 0) early ??= earlyStretches(zone) ?? recent;
    const { from, to, offset } = (epochMs < 0 && early ? early : recent)(epochMs);
    return epochMs < 0 ? { from, to: Math.min(to, 0), offset } : { from: Math.max(from, 0), to, offset };
  });
}

function earlyStretches(name: string): StretchFinder | null {
  const encoded = valueIn(earlyZones, name);
  if (encoded !== null) return decodeStretches(encoded);
  const zone = runtimeZone(name);
  return zone instanceof StretchZone ? (epochMs) => zone.stretchAt(epochMs) : null;
}

/**
 * Decodes one zone of the generated table: `offset step step…`, then `|rule|rule` if its clocks still change.
 * Numbers are in base 36, and times are those on the clock before it changes.
 *
 * - A step is `days,time,shift`: how many days later it is than 52 weeks after the step before last, its time of day,
 *   and how far it moves the clock. What is empty or absent is as in the step before last, so most steps are empty.
 * - A rule is `month day weekday time shift`: the first such weekday from that date on.
 *   The two rules give every transition after the last step.
 */
function decodeStretches(encoded: string): StretchFinder {
  const [[first = '', ...steps] = [], ...ruleFields] = encoded.split('|').map((field) => field.split(' '));
  let offset = decodeSpan(first);
  const starts = [-Infinity];
  const offsets = [offset];
  // The first two steps are told against these, and the second's days count from the first.
  let model = { day: 0, time: 0, shift: HOUR };
  let last: typeof model | undefined;
  for (const step of steps) {
    const [days, time, shift] = step.split(',');
    const change = {
      day: model.day + 364 + (days ? Number.parseInt(days, 36) : 0),
      time: time ? decodeSpan(time) : model.time,
      shift: shift ? decodeSpan(shift) : model.shift,
    };
    starts.push(change.day * DAY + change.time - offset);
    offset += change.shift;
    offsets.push(offset);
    model = last ?? { day: change.day, time: 0, shift: -HOUR };
    last = change;
  }
  const lastStep = starts.at(-1) ?? 0;
  const listed = listedStretches(starts, offsets, Infinity);
  const [early, late] = ruleFields.map((field) => decodeRule(field, offset, (last?.shift ?? 0) > 0));
  if (!early || !late) return listed;
  return (epochMs) => (epochMs < lastStep ? listed(epochMs) : ruledStretch(early, late, epochMs));
}

/** Quarter hours, or a point and seconds. */
function decodeSpan(text: string): number {
  return text[0] === '.' ? Number.parseInt(text.slice(1), 36) * SECOND : Number.parseInt(text, 36) * 15 * MINUTE;
}

/** The last step is by one of the two rules, so a rule leads either to the last offset or away from it. */
function decodeRule(field: readonly string[], lastOffset: number, endsAhead: boolean): YearlyRule {
  const [month = 1, day = 1, weekday = 7] = field.map((digits) => Number.parseInt(digits, 36));
  const [time = 0, shift = 0] = field.slice(3).map(decodeSpan);
  const offset = shift > 0 === endsAhead ? lastOffset : lastOffset + shift;
  return {
    instantIn: (year) => weekdayOnOrAfter(daysFromCivil(year, month, day), weekday) * DAY + time - (offset - shift),
    offset,
  };
}

function ruledStretch(first: YearlyRule, second: YearlyRule, epochMs: number): Stretch {
  const year = yearOf(epochMs);
  const early = first.instantIn(year);
  if (epochMs < early) return { from: second.instantIn(year - 1), to: early, offset: second.offset };
  const late = second.instantIn(year);
  if (epochMs < late) return { from: early, to: late, offset: first.offset };
  return { from: late, to: first.instantIn(year + 1), offset: second.offset };
}
