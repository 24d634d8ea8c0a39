import { asciiAddress } from '../ascii-address.js';
import { ImipError } from '../errors.js';
import { type Entry, isMailAddress, type Person } from '../ical/index.js';
import type { Address } from '../mime/index.js';

/** Whose calendar it is, and whom they trust. */
export interface OwnerOptions {
  /** The owner's address, then any aliases. A mailing list counts once it is named here. */
  readonly addresses: readonly string[];
  /** The name that outgoing mail carries. */
  readonly name?: string | null;
  /** Counts `mira+anything@example.com` as `mira@example.com`. */
  readonly plusAddresses?: boolean;
  /** Every address in these domains counts as the owner. */
  readonly catchAllDomains?: readonly string[];
  /** Addresses or domains that may write on behalf of any organizer or attendee. */
  readonly trustedProxies?: readonly string[];
  /** Addresses or domains whose free/busy requests are answered without asking. */
  readonly shareFreeBusyWith?: readonly string[];
}

/** The person, room or bot whose calendar it is. */
export class Owner {
  /** The first of the addresses. */
  readonly address: string;
  /** The name that outgoing mail carries. */
  readonly name: string | null;
  readonly #addresses: readonly string[];
  readonly #own: AddressSet;
  readonly #proxies: AddressSet;
  readonly #sharedWith: AddressSet;
  readonly #plusAddresses: boolean;
  #checksum: string | undefined;

  constructor(options: OwnerOptions) {
    const { addresses, catchAllDomains = [] } = options;
    if (!Array.isArray(addresses) || addresses[0] === undefined) {
      throw new ImipError('invalid-argument', "Name the owner, as in { addresses: ['mira@example.com'] }.");
    }
    for (const address of addresses) checkAddress(address);
    this.address = addresses[0];
    this.name = options.name ?? null;
    this.#addresses = addresses;
    this.#own = addressSet([...addresses, ...catchAllDomains]);
    this.#proxies = addressSet(options.trustedProxies);
    this.#sharedWith = addressSet(options.shareFreeBusyWith);
    this.#plusAddresses = options.plusAddresses ?? false;
  }

  /** @internal Tells apart owners whom different addresses name. */
  get checksum(): string {
    if (this.#checksum) return this.#checksum;
    // The service adds each mail's envelope recipient, which a domain or a plus address has let in already.
    const { addresses, domains } = this.#own;
    const isImplied = (address: string) =>
      (!domains.has(address) && domains.has(address.slice(address.lastIndexOf('@')))) ||
      (this.#plusAddresses && address !== withoutTag(address) && addresses.has(withoutTag(address)));
    this.#checksum = hashOf(
      `${[...addresses].filter((one) => !isImplied(one)).sort()} ${this.#plusAddresses}`,
    ).toString(36);
    return this.#checksum;
  }

  /** Whether the address is one of the owner's. */
  is(address: string | null | undefined): boolean {
    if (!address) return false;
    if (address === this.address) return true;
    return isIn(this.#own, address) || (this.#plusAddresses && isIn(this.#own, withoutTag(address)));
  }

  /** @internal Whether an organizer is the owner, or a host for whom the owner sends (RFC 5545 §3.2.18). */
  sendsFor(organizer: Person | null | undefined): boolean {
    return this.is(organizer?.address) || this.is(organizer?.sentBy);
  }

  /** @internal The owner's line among an entry's attendees. */
  attendeeIn(entry: Entry) {
    return (
      entry.attendees.find(({ address }) => this.is(address)) ?? entry.attendees.find(({ email }) => this.is(email))
    );
  }

  /**
   * @internal The From of a mail, for the owner as an event names them. Anyone can write any address and name beside
   * EMAIL=owner, so only what the owner configured counts.
   */
  senderFor(named: Person | null | undefined): Address {
    const own = [named?.address, named?.email, named?.sentBy].find(
      (address) => this.is(address) && isMailAddress(address ?? ''),
    );
    const spelled = this.#addresses.find((address) => asciiAddress(address) === asciiAddress(own ?? ''));
    return { address: spelled ?? own ?? this.address, name: this.name };
  }

  /** @internal */
  trusts(address: string): boolean {
    return isIn(this.#proxies, address);
  }

  /** @internal */
  sharesFreeBusyWith(address: string): boolean {
    return isIn(this.#sharedWith, address);
  }
}

export function checkAddress(address: string): void {
  if (typeof address === 'string' && isMailAddress(address)) return;
  throw new ImipError(
    'invalid-argument',
    `${JSON.stringify(address)} is no mail address. Give one like mira@example.com.`,
  );
}

/** Senders change the case of addresses at will, so all comparing is done on this form. */
export function addressKey(person: Pick<Person, 'address'>): string {
  return person.address.toLowerCase();
}

/** FNV-1a. Stored sections are divided by it. */
export function hashOf(addresses: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < addresses.length; index++)
    hash = Math.imul(hash ^ addresses.charCodeAt(index), 0x01000193);
  return hash >>> 0;
}

export function isSameAddress(one: string | null | undefined, other: string | null | undefined): boolean {
  return Boolean(one) && one?.toLowerCase() === other?.toLowerCase();
}

export function withoutTag(address: string): string {
  return address.replace(/\+[^@]*@/, '@');
}

/** Addresses and domains, of which there are mostly none. */
interface AddressSet {
  readonly addresses: ReadonlySet<string>;
  readonly domains: ReadonlySet<string>;
}

function addressSet(patterns: readonly string[] = []): AddressSet {
  const all = patterns.map((pattern) => asciiAddress(pattern.includes('@') ? pattern : `@${pattern}`));
  return { addresses: new Set(all), domains: new Set(all.filter((pattern) => pattern.startsWith('@'))) };
}

function isIn({ addresses, domains }: AddressSet, written: string): boolean {
  if (addresses.size === 0) return false;
  const address = asciiAddress(written);
  return addresses.has(address) || (domains.size > 0 && domains.has(address.slice(address.lastIndexOf('@'))));
}
