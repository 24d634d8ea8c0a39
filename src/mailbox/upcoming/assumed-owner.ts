import { isMailAddress } from '../../ical/index.js';
import { Owner } from '../../itip/index.js';

/** Stands in for the address of a mailbox whose id is none. */
const NOBODY = 'owner@imip.invalid';

/**
 * A store does not know the owners' addresses, so a mailbox's id is taken for them. No time depends on that, and the
 * owner's answers are kept as theirs.
 */
export class AssumedOwner extends Owner {
  readonly #writtenFor: string;

  /** With the checksum that the event was written for, a large series is read only for the dates in question. */
  constructor(mailbox: string, writtenFor: string) {
    super({ addresses: [isMailAddress(mailbox) ? mailbox : NOBODY] });
    this.#writtenFor = writtenFor;
  }

  /** @internal */
  override get checksum(): string {
    return this.#writtenFor;
  }
}
