import { ImipError } from '../errors.js';
import type { Limits } from '../limits.js';
import { type Notice, Notices } from '../notices.js';
import { type Period, Recurrence, type Rule, readRule } from '../recurrence/index.js';
import type { Time } from '../time/index.js';
import type { Component } from './component.js';
import { quote } from './reading.js';
import { readPeriod, readTime } from './time-values.js';
import { type ZoneTable, zoneOf } from './zones/zone-table.js';

/** What the RRULE, RDATE, EXDATE and EXRULE lines of a component come to. */
export interface RecurrenceReading {
  readonly recurrence: Recurrence | null;
  readonly faults: readonly Notice[];
  readonly repairs: readonly Notice[];
}

const NO_RECURRENCE: RecurrenceReading = { recurrence: null, faults: [], repairs: [] };

/** Never throws: a line that cannot be read is left out, and is a fault. */
export function readRecurrence(
  component: Component,
  start: Time | null,
  zones: ZoneTable,
  limits: Limits,
): RecurrenceReading {
  if (start === null || (component.get('RRULE') === null && component.get('RDATE') === null)) return NO_RECURRENCE;
  const faults = new Notices();
  const repairs = new Notices();
  const rulesOf = (name: string) =>
    component.getAll(name).flatMap(({ value }) => ruleOf(value, start, faults, repairs));
  const added = readDates(component, 'RDATE', zones, faults);
  const parts = {
    start,
    rules: rulesOf('RRULE'),
    exceptionRules: rulesOf('EXRULE'),
    dates: added.dates,
    periods: added.periods,
    exceptions: readDates(component, 'EXDATE', zones, faults).dates,
  };
  return { recurrence: new Recurrence(parts, { limits }), faults: faults.all, repairs: repairs.all };
}

function ruleOf(text: string, start: Time, faults: Notices, repairs: Notices): Rule[] {
  try {
    return [readRule(text, start, repairs)];
  } catch (error) {
    if (!(error instanceof ImipError)) throw error;
    faults.add('unreadable-rule', `The rule ${quote(text)} cannot be used: ${error.message}`);
    return [];
  }
}

function readDates(component: Component, name: 'RDATE' | 'EXDATE', zones: ZoneTable, faults: Notices) {
  const dates: Time[] = [];
  const periods: Period[] = [];
  for (const property of component.getAll(name)) {
    const zone = zoneOf(property, zones);
    for (const text of property.value.split(',')) {
      const time = readTime(text, zone);
      const period = time === null && name === 'RDATE' ? readPeriod(text, zone) : null;
      if (time !== null) dates.push(time);
      else if (period !== null) periods.push(period);
      else faults.add('unreadable-time', `${name} ${quote(text)} is no date or time.`);
    }
  }
  return { dates, periods };
}
