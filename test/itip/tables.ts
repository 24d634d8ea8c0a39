import ICAL from 'ical.js';
import { expect } from 'vitest';

// RFC 5546 §3.2 to §3.4, for the methods that we write. `one` must be there once and `some` at least once. Where a
// table has `only`, no other property of RFC 5545 may appear; otherwise those in `never` may not. `zones` is the
// most VTIMEZONEs. We are stricter than the RFC in wanting SEQUENCE 0 written, and an ATTENDEE in an event's CANCEL.
const SCHEDULED = ['uid', 'dtstamp', 'organizer'];
const EVENT_STATUSES = ['TENTATIVE', 'CONFIRMED'];
const TASK_STATUSES = ['COMPLETED', 'NEEDS-ACTION', 'IN-PROCESS'];
const TABLES = {
  'REQUEST vevent': {
    alarms: true,
    one: [...SCHEDULED, 'dtstart', 'summary', 'sequence'],
    some: ['attendee'],
    never: ['request-status'],
    status: EVENT_STATUSES,
  },
  'REPLY vevent': { one: [...SCHEDULED, 'attendee', 'sequence'], zones: 1 },
  'CANCEL vevent': {
    one: [...SCHEDULED, 'sequence'],
    some: ['attendee'],
    never: ['request-status'],
    status: ['CANCELLED'],
  },
  'REFRESH vevent': { one: [...SCHEDULED, 'attendee'], only: ['comment', 'recurrence-id'], single: true },
  'COUNTER vevent': {
    one: [...SCHEDULED, 'dtstart', 'summary', 'sequence'],
    status: [...EVENT_STATUSES, 'CANCELLED'],
    single: true,
  },
  'DECLINECOUNTER vevent': { one: [...SCHEDULED, 'sequence'], some: ['attendee'], status: EVENT_STATUSES },
  'REQUEST vtodo': {
    alarms: true,
    one: [...SCHEDULED, 'dtstart', 'summary', 'priority', 'sequence'],
    some: ['attendee'],
    never: ['request-status'],
    status: TASK_STATUSES,
  },
  'REPLY vtodo': { one: [...SCHEDULED, 'attendee', 'sequence'], zones: 1 },
  'CANCEL vtodo': { one: [...SCHEDULED, 'sequence'], never: ['request-status'], status: ['CANCELLED'], zones: 1 },
  'REFRESH vtodo': { one: ['uid', 'dtstamp', 'attendee'], only: ['recurrence-id'], single: true },
  'COUNTER vtodo': {
    one: [...SCHEDULED, 'summary', 'priority'],
    some: ['attendee'],
    status: [...TASK_STATUSES, 'CANCELLED'],
    zones: 1,
    single: true,
  },
  'DECLINECOUNTER vtodo': { one: [...SCHEDULED, 'sequence'], some: ['attendee'] },
  'REPLY vfreebusy': {
    one: [...SCHEDULED, 'attendee', 'dtstart', 'dtend'],
    only: ['freebusy', 'comment'],
    zones: 0,
    single: true,
  },
};
/** RFC 6638 §7 keeps these out of scheduling messages. */
const SERVER_PARAMETERS = ['schedule-agent', 'schedule-status', 'schedule-force-send'];
const AT_MOST_ONCE = [
  'class',
  'completed',
  'created',
  'description',
  'dtstart',
  'dtend',
  'due',
  'duration',
  'geo',
  'last-modified',
  'location',
  'percent-complete',
  'priority',
  'recurrence-id',
  'rrule',
  'sequence',
  'status',
  'summary',
  'transp',
  'url',
];

/** Reads the text with ical.js alone, holds it to its method's table, and gives the table's name. */
export function expectValidMessage(text) {
  const calendar = new ICAL.Component(ICAL.parse(text));
  expect(calendar.getFirstPropertyValue('version')).toBe('2.0');
  expect(calendar.getAllProperties('prodid')).toHaveLength(1);
  expect(text.split('\r\n').filter((line) => Buffer.byteLength(line) > 75 || line.includes('\n'))).toEqual([]);

  const zones = calendar.getAllSubcomponents('vtimezone').map((zone) => zone.getFirstPropertyValue('tzid'));
  const components = calendar.getAllSubcomponents().filter(({ name }) => name !== 'vtimezone');
  const name = `${calendar.getFirstPropertyValue('method')} ${components[0].name}`;
  const table = TABLES[name];
  expect(table, name).toBeDefined();
  expect(
    new Set(components.map((component) => `${component.name} ${component.getFirstPropertyValue('uid')}`)).size,
  ).toBe(1);
  expect(zones.length, name).toBeLessThanOrEqual(table.zones ?? Infinity);
  expect(components.length, name).toBeLessThanOrEqual(table.single ? 1 : Infinity);
  for (const component of components) expect(faultsOf(component, table, zones), `${name}\n${text}`).toEqual([]);
  return name;
}

export const TABLE_NAMES = Object.keys(TABLES);

function faultsOf(component, { alarms, one, some = [], never = [], only, status }, zones) {
  const properties = component.getAllProperties();
  const count = (name) => component.getAllProperties(name).length;
  const written = component.getFirstPropertyValue('status');
  const allowed = only && [...one, ...some, ...only];
  const named = properties.flatMap((property) => property.getParameter('tzid') ?? []);
  return [
    ...one.filter((name) => count(name) !== 1).map((name) => `not one ${name}`),
    ...some.filter((name) => count(name) === 0).map((name) => `no ${name}`),
    ...AT_MOST_ONCE.filter((name) => count(name) > 1).map((name) => `several ${name}`),
    ...properties
      .filter(({ name }) => never.includes(name) || (allowed && !allowed.includes(name)))
      .map(({ name }) => `has ${name}`),
    ...named.filter((zone) => !zones.includes(zone)).map((zone) => `no VTIMEZONE for ${zone}`),
    ...(count('duration') > 0 && count('dtend') + count('due') > 0 ? ['an end and a duration'] : []),
    ...(written && status && !status.includes(written) ? [`status ${written}`] : []),
    ...properties
      .filter((property) => SERVER_PARAMETERS.some((name) => property.getParameter(name)))
      .map(({ name }) => `a server's parameter on ${name}`),
    ...(alarms ? [] : component.getAllSubcomponents('valarm')).map(() => 'has an alarm'),
  ];
}
