import { conformingUntil } from '../recurrence/index.js';
import type { Time } from '../time/index.js';
import type { Component } from './component.js';
import { readTime } from './time-values.js';
import { type ZoneTable, zoneOf } from './zones/zone-table.js';

const UNTIL = /(?<=\bUNTIL=)[^;]*/;

export function startOf(component: Component, zones: ZoneTable): Time | null {
  const property = component.get('DTSTART');
  return property && readTime(property.value, zoneOf(property, zones));
}

/**
 * Makes each UNTIL a date, floating or UTC, as DTSTART demands (RFC 5545 §3.3.10). One in UTC is first read on the
 * clocks of `writtenFor`, the start that it belonged to, so that the series keeps its last day.
 */
export function withConformingUntil(component: Component, zones: ZoneTable, writtenFor: Time | null = null): Component {
  return ['RRULE', 'EXRULE'].reduce((result, name) => {
    const rules = component.getAll(name);
    const start = rules.some(({ value }) => UNTIL.test(value)) ? startOf(component, zones) : null;
    if (start === null) return result;
    const respell = (text: string) => {
      const until = readTime(text, null);
      const seen = until?.kind === 'zoned' && writtenFor?.kind === 'zoned' ? until.inZone(writtenFor.zone) : until;
      return seen ? conformingUntil(seen, start).toICalendar() : text;
    };
    return result.replacing(
      name,
      rules.map((rule) => ({ ...rule, value: rule.value.replace(UNTIL, respell) })),
    );
  }, component);
}
