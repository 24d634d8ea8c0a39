import { ImipError } from '../errors.js';
import { parseTime, type Time, utc } from '../time/index.js';
import { FREQUENCIES, faultIn, formatDay, oneOf, quoted, type RuleParts, SELECTORS, SKIPS, WEEKDAYS } from './parts.js';
import type { Rule } from './rule.js';

const READERS = new Map<string, (value: string, name: string) => Partial<RuleParts>>([
  ['FREQ', (value, name) => ({ frequency: oneOf(name, FREQUENCIES, value) })],
  ['INTERVAL', (value, name) => ({ interval: readNumber(value, name) })],
  ['COUNT', (value, name) => ({ count: readNumber(value, name) })],
  ['UNTIL', (value) => ({ until: readUntil(value) })],
  ['BYMONTH', (value, name) => ({ byMonth: readNumbers(value, name) })],
  ['BYWEEKNO', (value, name) => ({ byWeekNo: readNumbers(value, name) })],
  ['BYYEARDAY', (value, name) => ({ byYearDay: readNumbers(value, name) })],
  ['BYMONTHDAY', (value, name) => ({ byMonthDay: readNumbers(value, name) })],
  ['BYDAY', (value, name) => ({ byDay: readList(value, name) })],
  ['BYHOUR', (value, name) => ({ byHour: readNumbers(value, name) })],
  ['BYMINUTE', (value, name) => ({ byMinute: readNumbers(value, name) })],
  ['BYSECOND', (value, name) => ({ bySecond: readNumbers(value, name) })],
  ['BYSETPOS', (value, name) => ({ bySetPos: readNumbers(value, name) })],
  ['WKST', (value, name) => ({ weekStart: oneOf(name, WEEKDAYS, value) })],
  ['SKIP', (value, name) => ({ skip: oneOf(name, SKIPS, value) })],
  ['RSCALE', () => ({})],
]);

/** The values in RRULE text by the names of their parts. Case, spaces, stray semicolons and X- parts do not matter. */
export function splitRuleText(text: string): Map<string, string> {
  if (typeof text !== 'string') throw faultIn('A rule', `must be text such as FREQ=WEEKLY, not ${quoted(text)}`);
  const values = new Map<string, string>();
  const body = text
    .replace(/\s+/g, '')
    .toUpperCase()
    .replace(/^(?:RRULE|EXRULE):/, '');
  for (const part of body.split(';')) {
    if (part === '' || part.startsWith('X-')) continue;
    const equals = part.indexOf('=');
    if (equals < 1) throw faultIn(quoted(part), 'is not a rule part, which has a name and a value, as in FREQ=WEEKLY');
    const name = part.slice(0, equals);
    const value = part.slice(equals + 1);
    if ((values.get(name) ?? value) !== value) throw faultIn(quoted(name), 'is given twice, with different values');
    values.set(name, value);
  }
  return values;
}

export function isRulePart(name: string): boolean {
  return READERS.has(name);
}

/** Reads each value by its part's grammar. Ranges and combinations are for the constructor of `Rule` to check. */
export function readRuleParts(values: ReadonlyMap<string, string>): RuleParts {
  const scale = values.get('RSCALE') ?? 'GREGORIAN';
  if (scale !== 'GREGORIAN') {
    throw new ImipError('unsupported', `RSCALE ${quoted(scale)} is not supported: the only calendar is GREGORIAN.`);
  }
  const parts: Partial<RuleParts> = {};
  for (const [name, value] of values) {
    const read = READERS.get(name);
    if (!read) throw faultIn(quoted(name), `is not a rule part. The parts are ${[...READERS.keys()].join(', ')}`);
    Object.assign(parts, read(value, name));
  }
  if (!hasFrequency(parts)) throw faultIn('FREQ', 'is missing: a rule needs one, as in FREQ=WEEKLY');
  return parts;
}

export function formatRule(rule: Rule): string {
  const parts = [`FREQ=${rule.frequency}`];
  if (rule.interval !== 1) parts.push(`INTERVAL=${rule.interval}`);
  if (rule.count !== null) parts.push(`COUNT=${rule.count}`);
  if (rule.until !== null) parts.push(`UNTIL=${formatUntil(rule.until)}`);
  for (const part of [...SELECTORS, 'bySetPos'] as const) {
    const values = part === 'byDay' ? rule.byDay.map(formatDay) : rule[part];
    if (values.length > 0) parts.push(`${part.toUpperCase()}=${values.join(',')}`);
  }
  if (rule.weekStart !== 'MO') parts.push(`WKST=${rule.weekStart}`);
  if (rule.skip !== 'OMIT') parts.push('RSCALE=GREGORIAN', `SKIP=${rule.skip}`);
  return parts.join(';');
}

/** RRULE text has no place for a zone, so a zoned end is written in UTC. */
export function formatUntil(until: Time): string {
  return (until.kind === 'zoned' ? until.inZone(utc) : until).toICalendar();
}

export function readUntil(value: string): Time {
  try {
    return parseTime(value);
  } catch {
    throw faultIn('UNTIL', `must be a date or a time, such as 20270603 or 20270603T090000Z, not ${quoted(value)}`);
  }
}

function hasFrequency(parts: Partial<RuleParts>): parts is RuleParts {
  return parts.frequency !== undefined;
}

function readNumber(value: string, name: string): number {
  if (!/^[+-]?\d+$/.test(value)) throw faultIn(name, `takes whole numbers, not ${quoted(value)}`);
  return Number(value);
}

function readList(value: string, name: string): string[] {
  const items = value.split(',').filter((item) => item !== '');
  if (items.length === 0) throw faultIn(name, 'has no value');
  return items;
}

function readNumbers(value: string, name: string): number[] {
  return readList(value, name).map((item) => readNumber(item, name));
}
