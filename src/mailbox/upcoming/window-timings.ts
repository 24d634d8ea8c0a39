// Reads what a store has in a window, but only so much of each mailbox: anyone can fill one with events.
import { hoursBetween, isOnlyDigest, USES } from '../../availability/index.js';
import type { Bounds } from '../../calendar/index.js';
import { ImipError } from '../../errors.js';
import { groupBy } from '../../group-by.js';
import { type Store, type StoreTiming, type TimingIndex, type TimingWindow, timingIndexOf } from '../../store/index.js';
import { roomOfMailbox } from './mailbox-shares.js';

/** A timing counts once, and once more for so many bytes of its digest. */
const BYTES_PER_TIMING = 1000;
/** By how much a query across mailboxes is larger than one mailbox's room, and than a query that was too small. */
const GROWTH = 4;

/** What a store's last search came upon, which spares the next one a query that is too small. */
const lastSearches = new WeakMap<Store, { readonly crowded: readonly string[]; readonly count: number }>();

export class WindowTimings {
  readonly index: TimingIndex;
  /** The mailboxes of which something was left out. */
  readonly crowded = new Set<string>();
  readonly #window: TimingWindow;
  readonly #room: number;
  readonly #booked = new Map<string, Map<string, StoreTiming[]>>();

  constructor(store: Store, bounds: Bounds) {
    const { from, to } = bounds;
    this.index = timingIndexOf(store);
    this.#window = { from, to, hours: hoursBetween(from, to) };
    this.#room = roomOfMailbox(bounds);
  }

  async ofStore(except: readonly string[]): Promise<StoreTiming[]> {
    const { store } = this.index;
    if (!this.index.across) return this.ofMailboxes((await mailboxesOf(store)).filter((id) => !except.includes(id)));
    const last = lastSearches.get(store);
    const apart = new Set(last?.crowded.filter((id) => !except.includes(id)));
    for (let limit = Math.max(GROWTH * this.#room, 2 * (last?.count ?? 0)); ; ) {
      const found = await this.index.across(this.#window, limit, [...except, ...apart]);
      const crowded = this.#crowdedAmong(found);
      for (const id of crowded) apart.add(id);
      if (found.length < limit) {
        const others =
          crowded.length > 0 ? found.filter(({ mailbox }) => mailbox === null || !apart.has(mailbox)) : found;
        const all = (await this.#withDigests(others)).concat(await this.ofMailboxes([...apart]));
        lastSearches.set(store, { crowded: [...this.crowded], count: others.length });
        return all;
      }
      if (crowded.length === 0) limit *= GROWTH;
    }
  }

  async ofMailboxes(ids: readonly string[]): Promise<StoreTiming[]> {
    const found: StoreTiming[][] = [];
    for (const mailbox of new Set(ids)) {
      const some = await this.index.within(mailbox, this.#window, this.#room + 1);
      if (weightOf(some) > this.#room) {
        this.crowded.add(mailbox);
        const events = new Map([...(await this.#bookedIn(mailbox)), ...this.#fitting(some)]);
        found.push([...events.values()].flat());
      } else found.push(some);
    }
    return this.#withDigests(found.flat());
  }

  ofEvent(mailbox: string, uid: string): Promise<StoreTiming[]> {
    return this.index.of([[mailbox, uid]], this.#window);
  }

  /** Whether the owner has accepted the event with these timings, or it is their own. */
  async isBooked(mailbox: string, timings: readonly [StoreTiming, ...StoreTiming[]]): Promise<boolean> {
    // Some stores find a single date's digest for every use, so the master's has to be there too.
    return (await this.#bookedIn(mailbox)).get(timings[0].uid)?.length === timings.length;
  }

  async #bookedIn(mailbox: string): Promise<Map<string, StoreTiming[]>> {
    const booked =
      this.#booked.get(mailbox) ??
      this.#fitting(await this.index.within(mailbox, this.#window, this.#room + 1, USES.booked));
    this.#booked.set(mailbox, booked);
    return booked;
  }

  /** The events that a mailbox has room for, by UID and the smallest first. */
  #fitting(timings: readonly StoreTiming[]): Map<string, StoreTiming[]> {
    // A date that was cut off would leave the master's occurrence in its place.
    const whole = timings.length > this.#room ? timings.filter(({ digest }) => isOnlyDigest(digest)) : timings;
    const events = [...groupBy(whole, ({ uid }) => uid)].sort(([, one], [, other]) => weightOf(one) - weightOf(other));
    let left = this.#room;
    return new Map(
      events.filter(([, own]) => {
        left -= weightOf(own);
        return left >= 0;
      }),
    );
  }

  #crowdedAmong(timings: readonly StoreTiming[]): string[] {
    if (weightOf(timings) <= this.#room) return [];
    const byMailbox = [...groupBy(timings, ({ mailbox }) => mailbox)];
    return byMailbox.flatMap(([id, own]) => (id !== null && weightOf(own) > this.#room ? id : []));
  }

  async #withDigests(timings: StoreTiming[]): Promise<StoreTiming[]> {
    const wanting = new Map<string, readonly [string, string]>();
    for (const { mailbox, uid, omittedBytes } of timings)
      if (omittedBytes && mailbox !== null) wanting.set(JSON.stringify([mailbox, uid]), [mailbox, uid]);
    if (wanting.size === 0) return timings;
    const uids = new Set(Array.from(wanting.values(), ([, uid]) => uid));
    const others = timings.filter(
      ({ mailbox, uid }) => !(uids.has(uid) && wanting.has(JSON.stringify([mailbox, uid]))),
    );
    return others.concat(await this.index.of([...wanting.values()], this.#window));
  }
}

function weightOf(timings: readonly StoreTiming[]): number {
  let weight = timings.length;
  for (const { digest, omittedBytes = digest.length } of timings) weight += Math.floor(omittedBytes / BYTES_PER_TIMING);
  return weight;
}

async function mailboxesOf(store: Store): Promise<string[]> {
  if (store.mailboxes) return store.mailboxes();
  const advice = 'Give it a method mailboxes(), or name them in the option "mailboxes" of upcoming().';
  throw new ImipError('unsupported', `This store cannot list its mailboxes. ${advice}`);
}
