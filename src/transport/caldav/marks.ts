import type { Series } from '../../calendar/index.js';
import { type Entry, type Property, parameterOf } from '../../ical/index.js';
import type { Mailbox } from '../../mailbox/index.js';

/** Names the mailbox that wrote an entry. Its PARTSTAT is the owner's answer as the mailbox had it then. */
const MIRROR = 'X-IMIP-MIRROR';

export type Owner = Pick<Mailbox, 'id' | 'isOwner'>;

export function isMirrored({ entries }: Series, owner: Owner): boolean {
  return entries.some((entry) => entry.component.text(MIRROR) === owner.id);
}

export function mirroredAnswer(entry: Entry): string {
  const mark = entry.component.get(MIRROR);
  return (mark && parameterOf(mark, 'partstat')) ?? 'NEEDS-ACTION';
}

/**
 * With SCHEDULE-AGENT=CLIENT a scheduling server sends no mail of its own (RFC 6638 §7.1). Those whom the server has
 * already written to stay in its care, since it would tell them that the event is cancelled (§3.2.1.2).
 */
export function marked(entry: Entry, theirs: Entry | null, owner: Owner, partstat: string): Entry {
  const served = new Map(theirs?.component.properties.filter(isServed).map((person) => [keyOf(person), person]));
  const properties = entry.component.properties.map((property) => {
    if (!isPerson(property)) return property;
    const status = served.get(keyOf(property))?.parameters['schedule-status'];
    return withScheduling(property, status ? { 'schedule-status': status } : { 'schedule-agent': 'CLIENT' });
  });
  return entry.withComponent(entry.component.withProperties(properties).with(MIRROR, owner.id, { partstat }));
}

/** RFC 6638 §7 keeps its parameters out of scheduling messages, which the mailbox may make of this entry. */
export function unmarked(entry: Entry): Entry {
  const properties = entry.component.properties.map((one) => (isPerson(one) ? withScheduling(one, {}) : one));
  return entry.withComponent(entry.component.withProperties(properties).without(MIRROR));
}

function withScheduling(person: Property, scheduling: Property['parameters']): Property {
  const others = Object.entries(person.parameters).filter(([name]) => !name.startsWith('schedule-'));
  return { ...person, parameters: { ...Object.fromEntries(others), ...scheduling } };
}

function isServed(property: Property): boolean {
  const agent = parameterOf(property, 'schedule-agent')?.toUpperCase() ?? 'SERVER';
  return isPerson(property) && agent === 'SERVER' && parameterOf(property, 'schedule-status') !== null;
}

function isPerson({ name }: Property): boolean {
  return name === 'ORGANIZER' || name === 'ATTENDEE';
}

function keyOf({ name, value }: Property): string {
  return `${name}:${value.toLowerCase()}`;
}
