import { ImipError, messageOf } from '../errors.js';
import { parseDuration, parseTime, type Time, toZone, utc, type Zone } from '../time/index.js';
import { faultIn, quoted } from './parts.js';
import type { Period, Recurrence, RecurrenceParts } from './recurrence.js';
import { Rule } from './rule.js';
import { conformingUntil } from './timeline.js';

interface Line {
  readonly name: string;
  readonly zoneName: string | null;
  readonly value: string;
}

/** Reads DTSTART, RRULE, RDATE, EXDATE and EXRULE lines. A bare `FREQ=…` line counts as an RRULE. */
export function readRecurrence(text: string, defaultStart: Time | null): RecurrenceParts {
  const starts: Time[] = [];
  const rules: Rule[] = [];
  const exceptionRules: Rule[] = [];
  const added: (Time | Period)[] = [];
  const exceptions: Time[] = [];
  for (const line of readLines(text)) {
    if (line.name === 'DTSTART') for (const time of readValues(line, parseTime)) starts.push(time);
    else if (line.name === 'RRULE') rules.push(Rule.parse(line.value));
    else if (line.name === 'EXRULE') exceptionRules.push(Rule.parse(line.value));
    else if (line.name === 'RDATE') for (const value of readValues(line, readTimeOrPeriod)) added.push(value);
    else if (line.name === 'EXDATE') for (const time of readValues(line, parseTime)) exceptions.push(time);
    else throw faultIn(quoted(line.name), 'is not a recurrence line: use DTSTART, RRULE, RDATE, EXDATE or EXRULE');
  }
  const start = starts[0] ?? defaultStart;
  if (start === null) throw faultIn('DTSTART', 'is missing: add a line such as DTSTART:20270202T100000Z');
  if (starts.length > 1) throw faultIn('DTSTART', 'is given more than once');
  const dates = added.filter((value) => 'kind' in value);
  const periods = added.filter((value) => 'end' in value);
  return { start, rules, dates, periods, exceptions, exceptionRules };
}

export function formatRecurrence({ start, rules, dates, periods, exceptions, exceptionRules }: Recurrence): string {
  const lines = [
    timeLine('DTSTART', start),
    ...rules.map((rule) => `RRULE:${formatRuleFor(rule, start)}`),
    ...dates.map((time) => timeLine('RDATE', time)),
    ...periods.map((period) => periodLine(period)),
    ...exceptionRules.map((rule) => `EXRULE:${formatRuleFor(rule, start)}`),
    ...exceptions.map((time) => timeLine('EXDATE', time)),
  ];
  return lines.join('\n');
}

/** The RRULE value to write beside this start: its UNTIL is a date, floating or in UTC as the start demands. */
export function formatRuleFor(rule: Rule, start: Time): string {
  return String(rule.until ? rule.with({ until: conformingUntil(rule.until, start) }) : rule);
}

/** Reads `start/end` or `start/duration`. */
function readPeriod(text: string, zone?: Zone): Period {
  const slash = text.indexOf('/');
  const start = parseTime(text.slice(0, slash), zone);
  const duration = parseDuration(text.slice(slash + 1));
  return { start, end: duration ? start.plus(duration) : parseTime(text.slice(slash + 1), zone) };
}

function readTimeOrPeriod(text: string, zone?: Zone): Time | Period {
  return text.includes('/') ? readPeriod(text, zone) : parseTime(text, zone);
}

function readLines(text: string): Line[] {
  if (typeof text !== 'string') throw faultIn('A recurrence', `must be text, not ${quoted(text)}`);
  const lines: string[] = [];
  for (const line of text.split('\n')) {
    // Lines are often indented in source code, so a leading space is a fold only where no known name follows.
    const isFolded = /^[ \t]/.test(line) && !/^\s*(?:DTSTART|RRULE|RDATE|EXDATE|EXRULE)[;:]/i.test(line);
    lines.push((isFolded ? (lines.pop() ?? '') : '') + line.trim());
  }
  return lines.filter((line) => line !== '').map(readLine);
}

function readLine(line: string): Line {
  const nameEnd = line.search(/[;:=]/);
  const colon = line.indexOf(':', line.lastIndexOf('"') + 1);
  if (line[nameEnd] === '=') return { name: 'RRULE', zoneName: null, value: line };
  if (colon < 0) throw faultIn(quoted(line), 'is not a recurrence line, such as RRULE:FREQ=WEEKLY');
  const zone = /;TZID=(?:"([^"]*)"|([^;]*))/i.exec(line.slice(nameEnd, colon));
  const name = line.slice(0, nameEnd).toUpperCase();
  return { name, zoneName: zone?.[1] ?? zone?.[2] ?? null, value: line.slice(colon + 1) };
}

function readValues<Value>({ name, zoneName, value }: Line, read: (text: string, zone?: Zone) => Value): Value[] {
  try {
    const zone = zoneName === null ? undefined : toZone(zoneName);
    return value.split(',').map((text) => read(text.trim(), zone));
  } catch (cause) {
    throw new ImipError('invalid-data', `${name}: ${messageOf(cause)}`, { cause });
  }
}

function timeLine(name: string, time: Time): string {
  const written = unambiguous(time);
  return `${name}${written.kind === 'date' ? ';VALUE=DATE' : zoneParameter(written)}:${written.toICalendar()}`;
}

function periodLine({ start, end }: Period): string {
  const inUtc = unambiguous(start) !== start || unambiguous(end) !== end;
  const [from, to] = inUtc ? [toUtc(start), toUtc(end)] : [start, end];
  return `RDATE;VALUE=PERIOD${zoneParameter(from)}:${from.toICalendar()}/${to.toICalendar()}`;
}

/** A wall clock names the first of the two times in an overlap, so the second is written in UTC. */
function unambiguous(time: Time): Time {
  return time.withLocal(time.localMilliseconds).equals(time) ? time : toUtc(time);
}

function toUtc(time: Time): Time {
  return time.kind === 'zoned' ? time.inZone(utc) : time;
}

function zoneParameter(time: Time): string {
  if (time.kind !== 'zoned' || time.toICalendar().endsWith('Z')) return '';
  const name = time.zone.id.replace(/["\p{Cc}]/gu, '');
  return /[:;,]/.test(name) ? `;TZID="${name}"` : `;TZID=${name}`;
}
