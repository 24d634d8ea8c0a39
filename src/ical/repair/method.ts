import type { Notice, Notices } from '../../notices.js';
import type { Component } from '../component.js';
import { quote } from '../reading.js';

/** A calendar's METHOD, and the fault that all its entries have if there are two. */
export function readMethod(calendar: Component, notices: Notices): { method: string | null; faults: Notice[] } {
  const own = calendar.getAll('METHOD');
  // Hand-made calendars have it among the event's lines.
  const lines = own.length > 0 ? own : calendar.components.flatMap((component) => component.getAll('METHOD'));
  const [method = null, ...repeats] = lines.map(({ value }) => value);
  const other = repeats.find((repeat) => repeat !== method);
  if (method === null || other === undefined) {
    if (own.length > 1) notices.add('repeated-property', 'METHOD is given twice, with one value.');
    return { method, faults: [] };
  }
  const fault: Notice = { code: 'conflicting-repeat', message: `METHOD is both ${quote(method)} and ${quote(other)}.` };
  return { method, faults: [fault] };
}

/** Left in an entry, it would be stored and go out again in mail of another method. */
export function withoutMethod(component: Component, method: string | null, notices: Notices): Component {
  const written = component.properties.find(({ name }) => name === 'METHOD')?.value;
  if (written === undefined) return component;
  const reading = written === method ? "it was read as the calendar's" : `${quote(method ?? '')} was followed`;
  notices.add('misplaced-method', `METHOD ${quote(written)} stands inside a ${component.name}; ${reading}.`);
  return component.without('METHOD');
}
