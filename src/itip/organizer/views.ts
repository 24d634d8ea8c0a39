import { Series } from '../../calendar/index.js';
import { groupBy } from '../../group-by.js';
import { type Attendee, type Entry, isMailAddress } from '../../ical/index.js';
import { addressKey, type Owner } from '../owner.js';

/** Tells what part of a version each attendee is invited to, and whom else they see in it. */
export class Views {
  readonly #version: Series;
  readonly #hidesAttendees: boolean;
  readonly #owner: Owner;
  readonly #listed: ReadonlyMap<Entry, ReadonlyMap<string, Attendee[]>>;
  /** Each entry with only its organizer among the attendees, so that a long list is gone through once. */
  readonly #withoutGuests = new Map<Entry, Entry>();

  constructor(version: Series, hidesAttendees: boolean, owner: Owner) {
    this.#version = version;
    this.#hidesAttendees = hidesAttendees;
    this.#owner = owner;
    this.#listed = new Map(version.entries.map((entry) => [entry, groupBy(entry.attendees, addressKey)]));
  }

  /** Those who get mail, once for each entry that lists them. */
  get guests(): string[] {
    const addresses = this.#version.entries.flatMap(({ attendees }) => attendees.map(({ address }) => address));
    return addresses.filter((address) => isMailAddress(address) && !this.#owner.is(address));
  }

  /** The same for attendees who see the same. */
  patternOf(address: string): string {
    if (this.#hidesAttendees) return addressKey({ address });
    return this.#version.entries.map((entry) => Number(this.#lists(entry, address))).join('');
  }

  /** The entries that list the attendee. An occurrence that does not is an EXDATE to them, and a range is cancelled. */
  of(address: string): Series {
    const { master, overrides } = this.#version;
    const seen = (entry: Entry) => (this.#hidesAttendees ? this.#withOnly(address, entry) : entry);
    const own = overrides.filter((entry) => this.#lists(entry, address)).map(seen);
    if (master === null || !this.#lists(master, address)) return new Series(own);
    if (own.length === overrides.length)
      return this.#hidesAttendees ? new Series([seen(master), ...own]) : this.#version;
    const others = overrides.filter((entry) => !this.#lists(entry, address));
    const ranges = others
      .filter(({ thisAndFuture }) => thisAndFuture)
      .map((entry) => seen(entry).with({ status: 'CANCELLED' }));
    const missed = others.flatMap(({ recurrenceId, thisAndFuture }) => (thisAndFuture ? [] : (recurrenceId ?? [])));
    const recurrence = master.recurrence?.with({ exceptions: [...master.recurrence.exceptions, ...missed] });
    return new Series([seen(master).with({ recurrence }), ...own, ...ranges]);
  }

  #lists(entry: Entry, address: string): boolean {
    return this.#listed.get(entry)?.has(addressKey({ address })) ?? false;
  }

  #withOnly(address: string, entry: Entry): Entry {
    const isOrganizer = (one: Attendee) => this.#owner.is(one.address) || addressKey(one) === organizer;
    const organizer = entry.organizer && addressKey(entry.organizer);
    const bare = this.#withoutGuests.get(entry) ?? entry.with({ attendees: entry.attendees.filter(isOrganizer) });
    this.#withoutGuests.set(entry, bare);
    const own = this.#listed.get(entry)?.get(addressKey({ address })) ?? [];
    return bare.with({ attendees: [...bare.attendees, ...own.filter((one) => !isOrganizer(one))] });
  }
}
