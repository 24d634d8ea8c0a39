import { demand } from '../errors.js';
import { type Attendee, quote } from '../ical/index.js';

/** RFC 5545 §3.2.16 and §3.2.3. */
const KEYWORDS = new Map([
  ['role', ['REQ-PARTICIPANT', 'OPT-PARTICIPANT', 'NON-PARTICIPANT', 'CHAIR']],
  ['cutype', ['INDIVIDUAL', 'GROUP', 'RESOURCE', 'ROOM', 'UNKNOWN']],
]);

/** Whether an attendee's parameter may have this value. */
export function isKnownKeyword(parameter: string, value: string | null): boolean {
  const known = KEYWORDS.get(parameter);
  return !known || known.includes(value?.toUpperCase() ?? '') || /^X-[A-Z\d-]+$/i.test(value ?? '');
}

/** One that is stored already passes, so that the event can still be changed. It is left out of the mail. */
export function checkKeywords(attendees: readonly Attendee[], stored: readonly Attendee[]): void {
  for (const name of ['role', 'cutype'] as const) {
    const wrong = attendees.filter((attendee) => !isKnownKeyword(name, attendee[name]));
    for (const { address, [name]: value } of wrong) {
      demand(
        stored.some((old) => old.address === address && old[name] === value),
        `The ${name} of ${quote(address)} is one of ${KEYWORDS.get(name)?.join(', ')}, not ${quote(value)}.`,
      );
    }
  }
}
