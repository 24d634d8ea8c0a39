import type { Entry, Property } from '../ical/index.js';
import { spend } from '../mail-budget.js';
import { withAlarms } from './reminders.js';

/** What differs between two mails that say the same. */
export const VERSIONING = ['DTSTAMP', 'SEQUENCE', 'X-MICROSOFT-CDO-APPT-SEQUENCE', 'LAST-MODIFIED'];

const LONGEST_ECHO = 1000;
const NEEDED_PARAMETERS = ['tzid', 'value', 'range', 'partstat'];

/** The same text for entries that differ only in the order of their lines, and in the properties named. */
export function contentOf(entry: Entry, ignored: readonly string[]): string {
  const lines = entry.component.properties.filter(({ name }) => !ignored.includes(name)).map(lineOf);
  spend(lines.reduce((steps, line) => steps + 20 + line.length / 50, 0));
  return lines.sort().join('\n');
}

export function lineOf({ name, parameters, value }: Property): string {
  return `${name}${JSON.stringify(Object.entries(parameters).sort())}${value}`;
}

/** Whether two lists hold the same entries, when they were stamped aside. */
export function hasSameContent(some: readonly Entry[], others: readonly Entry[]): boolean {
  const isSame = (entry: Entry, other: Entry | undefined) =>
    entry === other ||
    (entry.sequence === other?.sequence && contentOf(entry, ['DTSTAMP']) === contentOf(other, ['DTSTAMP']));
  return some.length === others.length && some.every((entry, index) => isSame(entry, others[index]));
}

/** A sender's alarms would ring on the owner's devices (RFC 9671 §5), and an attendee's are nobody else's business. */
export function withoutAlarms(entry: Entry): Entry {
  return withAlarms(entry, []);
}

/** An automatic answer waits in the outbox, so it repeats only so much of what its sender wrote. */
export function withShortLines(entry: Entry): Entry {
  const { component, summary, location } = entry;
  const isLong = (line: Property) => lineOf(line).length > LONGEST_ECHO;
  if (!component.properties.some(isLong)) return entry;
  const lines = component.properties.map((line) => {
    const needed = Object.entries(line.parameters).filter(([name]) => NEEDED_PARAMETERS.includes(name));
    return isLong(line) ? { ...line, parameters: Object.fromEntries(needed) } : line;
  });
  return entry
    .withComponent(component.withProperties(lines))
    .with({ summary: summary?.slice(0, LONGEST_ECHO), location: location?.slice(0, LONGEST_ECHO) });
}
