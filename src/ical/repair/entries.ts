import type { Notices } from '../../notices.js';
import type { Component } from '../component.js';
import type { Entry } from '../entry.js';
import { isMailAddress } from '../person.js';
import { withParameters } from '../property.js';
import { quote } from '../reading.js';

/** Leaves a component with one end, of the same kind as its start. */
export function repairEnd(component: Component, notices: Notices): Component {
  const end = component.get('DTEND') ?? component.get('DUE');
  if (end === null) return component;
  let repaired = component;
  if (component.get('DURATION') !== null) {
    notices.add('end-and-duration', `Both ${end.name} and DURATION are given; ${end.name} was kept.`);
    repaired = component.without('DURATION');
  }
  const start = component.get('DTSTART');
  const endFloats = end.value.length === 15 && end.parameters.tzid === undefined;
  if (start === null || !endFloats || (start.parameters.tzid === undefined && !start.value.endsWith('Z')))
    return repaired;
  notices.add('floating-end', `${end.name} has no zone; it was read in the zone of DTSTART.`);
  const zoned = start.value.endsWith('Z')
    ? { ...end, value: `${end.value}Z` }
    : withParameters(end, { tzid: start.parameters.tzid });
  return repaired.replacing(end.name, [zoned]);
}

/** Reports what is read as it stands, but may not be what a caller expects. */
export function noteOddities(entry: Entry, method: string | null, notices: Notices): void {
  const { uid, sequence, start, recurrenceId, organizer, attendees } = entry;
  if (uid === null)
    notices.add('missing-uid', `A ${entry.type} has no UID, so it cannot be matched with a stored one.`);
  if (sequence > 0 && !Number(entry.component.text('SEQUENCE'))) {
    notices.add('outlook-sequence', `SEQUENCE is 0 or absent; Outlook's own count, ${sequence}, was used.`);
  }
  if (sequence >= 2 ** 31) notices.add('large-sequence', `SEQUENCE ${sequence} is beyond 32 bits.`);
  if (start?.kind === 'date' && recurrenceId !== null && recurrenceId.kind !== 'date') {
    notices.add('all-day-recurrence-id', 'An all-day entry has a time as RECURRENCE-ID; it names the date as written.');
  }
  if (method === 'REPLY' && (organizer === null || attendees.length === 0)) {
    notices.add('incomplete-reply', `The REPLY has no ${attendees.length === 0 ? 'ATTENDEE' : 'ORGANIZER'}.`);
  }
  if (method === 'REPLY' && attendees.some(({ proposedStart }) => proposedStart !== null)) {
    notices.add('proposal-in-reply', 'The REPLY also proposes another time, as iOS does.');
  }
  notePeople(entry, notices);
}

function notePeople({ organizer, attendees, component }: Entry, notices: Notices): void {
  for (const { name, parameters, value } of component.properties) {
    if (parameters.email === undefined || /^mailto:/i.test(value)) continue;
    notices.add('address-from-email', `${name} ${quote(value)} is no mail address; its EMAIL parameter was used.`);
  }
  for (const { address } of organizer === null ? attendees : [organizer, ...attendees]) {
    if (!isMailAddress(address)) notices.add('no-mail-address', `${quote(address)} is not an address that takes mail.`);
  }
}
