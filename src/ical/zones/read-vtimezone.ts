import { ImipError } from '../../errors.js';
import { Recurrence, type Rule, readRule } from '../../recurrence/index.js';
import {
  DAY,
  daysFromCivil,
  FloatingTime,
  type Transition,
  utc,
  type Zone,
  zoneFromTransitions,
} from '../../time/index.js';
import { Component } from '../component.js';
import { readLocal, readOffset } from '../time-values.js';
import { BoundedCache } from './bounded-cache.js';

/** A STANDARD or DAYLIGHT part. Its onsets are wall-clock times under `offsetBefore`. */
interface Observance {
  readonly offsetBefore: number;
  readonly offsetAfter: number;
  readonly start: FloatingTime;
  readonly dates: readonly number[];
  readonly rules: readonly Rule[];
}

// The whole history of the most restless zone stays well below these.
const MOST_CHARACTERS = 100_000;
const MOST_RULES = 100;
const MOST_ONSETS_A_YEAR = 2;
const RULE_LIMITS = { limits: { work: 20_000 } };

const zonesByContent = new BoundedCache<Zone | null>(200);
const definitions = new WeakMap<Zone, Component>();

/** The zone that a VTIMEZONE defines, or `null` if it defines none that can be relied on. */
export function zoneFromVTimezone(id: string, definition: Component): Zone | null {
  const content = contentOf(id, definition);
  if (content.length > MOST_CHARACTERS) return null;
  return zonesByContent.get(content, () => {
    // A copy, since slices of a mail's text would keep all of that text in memory for as long as the zone is cached.
    const own = Component.from(JSON.parse(JSON.stringify(essenceOf(id, definition))));
    const zone = buildZone(own.text('TZID') ?? id, own);
    if (zone !== null) definitions.set(zone, own);
    return zone;
  });
}

/** The VTIMEZONE that a zone was made from, if any. */
export function definitionOf(zone: Zone): Component | null {
  return definitions.get(zone) ?? null;
}

function contentOf(id: string, definition: Component): string {
  const lines = [id];
  for (const observance of definition.components) {
    lines.push(observance.name);
    for (const { name, value } of observance.properties) lines.push(name, value);
  }
  return lines.join('\n');
}

/** Only what `contentOf` covers, so that nothing else of one sender's can reach another through the cache. */
function essenceOf(id: string, definition: Component): Component {
  const observances = definition.components
    .filter(({ name }) => name === 'STANDARD' || name === 'DAYLIGHT')
    .map((part) => part.withComponents([]).withProperties(part.properties.map((one) => ({ ...one, parameters: {} }))));
  return new Component('VTIMEZONE', [], observances).with('TZID', id);
}

function buildZone(id: string, definition: Component): Zone | null {
  const observances = definition.components.map(readObservance);
  if (!observances.every((observance) => observance !== null)) return null;
  const [first] = observances.toSorted((one, other) => one.start.localMilliseconds - other.start.localMilliseconds);
  if (first === undefined || observances.flatMap(({ rules }) => rules).length > MOST_RULES) return null;
  const transitionsIn = (year: number) => observances.flatMap((one) => transitionsOf(one, year)).sort(byInstant);
  return zoneFromTransitions(id, first.offsetBefore, transitionsIn, first.start.year - 1);
}

function readObservance(part: Component): Observance | null {
  const offsetAfter = readOffset(part.text('TZOFFSETTO'));
  if (offsetAfter === null) return null;
  const offsetBefore = readOffset(part.text('TZOFFSETFROM')) ?? offsetAfter;
  const onset = (text: string) => {
    const local = readLocal(text);
    return local !== null && text.endsWith('Z') ? local + offsetBefore : local;
  };
  const start = FloatingTime.fromLocal(onset(part.text('DTSTART') ?? '') ?? daysFromCivil(1601, 1, 1) * DAY);
  const dates = part.getAll('RDATE').flatMap(({ value }) => value.split(',').flatMap((text) => onset(text) ?? []));
  const rules = part.getAll('RRULE').map(({ value }) => readOnsetRule(value, start, offsetBefore));
  if (!rules.every((rule) => rule !== null)) return null;
  return { offsetBefore, offsetAfter, start, dates: [start.localMilliseconds, ...dates], rules };
}

function readOnsetRule(text: string, start: FloatingTime, offsetBefore: number): Rule | null {
  try {
    const rule = readRule(text, start);
    if (rule.frequency !== 'YEARLY' && rule.frequency !== 'MONTHLY') return null;
    // A count would have to be walked again for every year.
    const end = rule.count === null ? rule.until : new Recurrence({ start, rules: [rule] }, RULE_LIMITS).last();
    if (end === null || end.kind === 'date') return rule;
    const local = end.kind === 'zoned' ? end.epochMilliseconds + Math.max(offsetBefore, 0) : end.localMilliseconds;
    return rule.with({ until: FloatingTime.fromLocal(local) });
  } catch (error) {
    if (error instanceof ImipError) return null;
    throw error;
  }
}

/** The transitions whose instant lies in this year. */
function transitionsOf(observance: Observance, year: number): Transition[] {
  const { offsetBefore, offsetAfter, start, dates, rules } = observance;
  const from = daysFromCivil(year, 1, 1) * DAY + offsetBefore;
  const to = daysFromCivil(year + 1, 1, 1) * DAY + offsetBefore;
  const onsets = dates.filter((local) => local >= from && local < to);
  for (const rule of rules) {
    if (start.localMilliseconds < to && (rule.until?.localMilliseconds ?? from) >= from - DAY) {
      onsets.push(...onsetsByRule(start, rule, from, to));
    }
  }
  return [...new Set(onsets)].map((local) => ({ at: local - offsetBefore, offsetBefore, offsetAfter }));
}

function onsetsByRule(start: FloatingTime, rule: Rule, from: number, to: number): number[] {
  const onsets: number[] = [];
  try {
    for (const time of new Recurrence({ start, rules: [rule] }, RULE_LIMITS).within(from, to, utc)) {
      if (onsets.push(time.localMilliseconds) === MOST_ONSETS_A_YEAR) break;
    }
  } catch (error) {
    // Asking a zone for its offset must not throw, and no real zone's rule runs out of work within one year.
    if (!(error instanceof ImipError)) throw error;
  }
  return onsets;
}

function byInstant(one: Transition, other: Transition): number {
  return one.at - other.at;
}
