import { FloatingTime, parseTime, type Time, toZone } from '../time/index.js';
import { faultIn, quoted } from './parts.js';
import type { Recurrence, RecurrenceParts } from './recurrence.js';
import { Rule, type RuleJson } from './rule.js';

/** A recurrence as JSON. Times are text, and empty lists are left out. */
export interface RecurrenceJson {
  /** The start's date or wall clock. */
  readonly start: string;
  /** The name of the start's zone, if it has one. */
  readonly zone?: string;
  readonly rules?: readonly RuleJson[];
  readonly dates?: readonly string[];
  readonly periods?: readonly { readonly start: string; readonly end: string }[];
  readonly exceptions?: readonly string[];
  readonly exceptionRules?: readonly RuleJson[];
  readonly completions?: readonly string[];
}

export function toJson(recurrence: Recurrence): RecurrenceJson {
  const { start } = recurrence;
  const lists = {
    rules: recurrence.rules.map((rule) => rule.toJSON()),
    dates: recurrence.dates.map(String),
    periods: recurrence.periods.map((period) => ({ start: String(period.start), end: String(period.end) })),
    exceptions: recurrence.exceptions.map(String),
    exceptionRules: recurrence.exceptionRules.map((rule) => rule.toJSON()),
    completions: recurrence.completions.map(String),
  };
  return {
    ...(start.kind === 'zoned' ? { start: startText(start), zone: start.zone.id } : { start: String(start) }),
    ...Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0)),
  };
}

export function fromJson(json: RecurrenceJson): RecurrenceParts {
  const zone = json?.zone === undefined ? undefined : toZone(json.zone);
  const readTime = (text: unknown, name: string): Time => {
    if (typeof text !== 'string') throw faultIn(`"${name}"`, 'needs a time as text, such as "2027-02-02T10:00:00"');
    return parseTime(text, zone);
  };
  const start = readTime(json?.start, 'start');
  const parts = {
    start: start.kind === 'zoned' && zone && start.zone !== zone ? start.inZone(zone) : start,
    rules: readList(json.rules, 'rules', Rule.fromJSON),
    dates: readList(json.dates, 'dates', readTime),
    periods: readList(json.periods, 'periods', (period, name) => ({
      start: readTime(period?.start, name),
      end: readTime(period?.end, name),
    })),
    exceptions: readList(json.exceptions, 'exceptions', readTime),
    exceptionRules: readList(json.exceptionRules, 'exceptionRules', Rule.fromJSON),
    completions: readList(json.completions, 'completions', readTime),
  };
  const keys = ['zone', ...Object.keys(parts)];
  const stranger = Object.keys(json).find((key) => !keys.includes(key));
  if (stranger) throw faultIn(quoted(stranger), `is not a key of a recurrence. The keys are ${keys.join(', ')}`);
  return parts;
}

/** The rules follow the wall clock, even one in a gap. Only the second time in an overlap needs its offset. */
function startText(start: Time): string {
  const isFirst = start.withLocal(start.localMilliseconds).equals(start);
  return String(isFirst ? FloatingTime.fromLocal(start.localMilliseconds) : start);
}

function readList<Item, Value>(list: readonly Item[] = [], name: string, read: (item: Item, name: string) => Value) {
  if (!Array.isArray(list)) throw faultIn(`"${name}"`, 'must be a list');
  return list.map((item) => read(item, name));
}
