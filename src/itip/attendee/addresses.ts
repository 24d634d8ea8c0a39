import { ImipError } from '../../errors.js';
import { type Entry, isMailAddress, quote } from '../../ical/index.js';
import type { Address } from '../../mime/index.js';
import type { Owner } from '../owner.js';

/** The owner as the invitation names them, since the organizer knows them by no other alias. */
export function authorOf(entry: Entry, owner: Owner): Address {
  const listed = owner.attendeeIn(entry);
  return { address: listed?.address ?? owner.address, name: owner.name ?? listed?.name ?? null };
}

/** Answers go to ORGANIZER: never to SENT-BY, a forwarder, or the EMAIL behind iCloud's opaque address. */
export function organizerOf(entry: Entry): string {
  const address = entry.organizer?.address;
  if (address !== undefined && isMailAddress(address)) return address;
  throw new ImipError(
    'not-allowed',
    `The event ${quote(entry.uid ?? '')} has no organizer with a mail address to write to.`,
  );
}
