import type { Person } from '../../ical/index.js';
import type { Input } from '../inputs/inputs.js';
import { receive } from '../inputs/received.js';
import { missingOwner } from '../options/mailbox.js';
import type { Reading } from '../options/reading.js';
import { abridged } from '../terminal/layout.js';
import { shellWord } from '../terminal/shell-word.js';

const MOST_CANDIDATES = 12;
const TO_ORGANIZER = new Set(['REPLY', 'COUNTER', 'REFRESH']);

/** The failure for a missing `--as`, listing the people whom the mail may be meant for. */
export function whoseMail(input: Input | undefined, reading: Reading): Error {
  if (!input) return missingOwner();
  const { invitations, recipients } = receive(input, reading);
  const named = invitations.flatMap(({ method, components }) =>
    components.flatMap((entry) => (TO_ORGANIZER.has(method ?? '') ? (entry.organizer ?? []) : entry.attendees)),
  );
  return chooseOwner(named.length > 0 ? named : recipients.map((address) => ({ address, name: null })));
}

export function chooseOwner(people: readonly Pick<Person, 'address' | 'name'>[]): Error {
  const distinct = [...new Map(people.map((person) => [person.address.toLowerCase(), person])).values()];
  const flags = distinct.map(({ address }) => `  --as ${shellWord(address)}`);
  const width = Math.max(0, ...flags.slice(0, MOST_CANDIDATES).map(({ length }) => length));
  const lines = flags.map((flag, index) => `${flag.padEnd(width)}  ${distinct[index]?.name ?? ''}`);
  return missingOwner(...abridged(lines, MOST_CANDIDATES));
}
