import { setImmediate } from 'node:timers/promises';
import { BoundedCache } from '../bounded-cache.js';
import { groupBy } from '../group-by.js';
import { renewDigests, searchStore, settingsOf, type UpcomingOccurrence } from '../mailbox/index.js';
import { type Courier, DeliveryError } from '../outbox/index.js';
import type { OutboxItem, Store } from '../store/index.js';
import { MINUTE, systemZone, type Time, toZone, type Zone, ZonedTime } from '../time/index.js';
import type { Directory } from './directory.js';
import type { ServiceLogger, ServiceOptions } from './options.js';
import { dateKeyOf, eventKeyOf, type Mark, Marks } from './reminder-marks.js';

/** The error of a reminder that is not posted after all. */
export const WITHDRAWN = 'The occurrence was moved, cancelled or declined, or it is too late for a reminder.';

const ITEM_PREFIX = 'reminder-';
/** How long after its start an occurrence that is still on gets its reminder. */
const LATEST = 15 * MINUTE;
/** One without length is over at once, and has this long. */
const SHORTEST = MINUTE;
/** How many events get new digests after one search. */
const RENEWED_AT_ONCE = 200;
/** SQLite has one writer, for which other mailboxes wait. */
const ITEMS_PER_COMMIT = 200;
/** How many mailboxes' reminders are committed at a time. */
const QUEUED_AT_ONCE = 8;
/** A search rests so many times as long as it took, and at most that long. The worker's own second counts towards it. */
const [REST_FACTOR, LONGEST_REST, POLL] = [5, 20_000, 1000];

type SearchOptions = Partial<Parameters<typeof searchStore>[1]>;

/** A search that is repeated: of all ordinary mailboxes, or of one costly one. */
interface Watch {
  /** What the last search settled, so that the next one need not ask the store again. */
  settled: Set<string>;
  restsUntil: number;
}

interface Due extends Omit<Mark, 'item'> {
  readonly occurrence: UpcomingOccurrence;
  readonly zone: Zone;
}

/** Queues a webhook for each occurrence that is about to begin, and looks at the calendar again before it is posted. */
export class Reminders {
  readonly #store: Store;
  readonly #directory: Directory;
  readonly #log: ServiceLogger;
  readonly #limits: ServiceOptions['limits'];
  readonly #zones = new BoundedCache<Zone | null>(100_000);
  readonly #noticed = new BoundedCache<true>(10_000);
  readonly #ordinary: Watch = { settled: new Set(), restsUntil: 0 };
  /** Each is searched by itself, so that no other mailbox waits for it. */
  readonly #costly = new Map<string, Watch>();
  /** The last look at the calendar that each mailbox has asked for, until it is done. */
  readonly #confirming = new Map<string, Promise<unknown>>();

  constructor(store: Store, directory: Directory, log: ServiceLogger, limits: ServiceOptions['limits']) {
    this.#store = store;
    this.#directory = directory;
    this.#log = log;
    this.#limits = limits;
  }

  /** Queues the ordinary mailboxes' reminders for all that begins within so many minutes. Any number of workers may. */
  async queue(minutes: number): Promise<void> {
    const known = this.#costly.size;
    const onCostly = (id: string) => this.#costly.set(id, { settled: new Set(), restsUntil: 0 });
    try {
      await this.#search(this.#ordinary, minutes, { except: [...this.#costly.keys()], onCostly });
    } finally {
      if (this.#costly.size > known) this.#ordinary.restsUntil = 0;
    }
  }

  /** The same for the mailboxes that {@link Reminders.queue} has found costly, for as long as they are. */
  async queueCostly(minutes: number): Promise<void> {
    const failures: unknown[] = [];
    for (const [id, watch] of [...this.#costly]) {
      let isCostly = false;
      const onCostly = () => {
        isCostly = true;
      };
      const hasSearched = await this.#search(watch, minutes, { mailboxes: [id], onCostly }).catch((error: unknown) => {
        failures.push(error);
      });
      if (hasSearched && !isCostly) this.#costly.delete(id);
      await setImmediate();
    }
    if (failures.length > 0) throw failures[0];
  }

  /** Posts a reminder as the event then is, or not at all. It then leaves the outbox, since a series has no end of them. */
  courier(post: Courier): Courier {
    return async (item) => {
      if (!item.id.startsWith(ITEM_PREFIX)) return post(item);
      const leave = () => this.#store.outbox.remove?.(item).catch(() => undefined);
      try {
        await post({ ...item, body: await this.#bodyFor(item) });
      } catch (error) {
        if (error instanceof DeliveryError && error.permanent) await leave();
        throw error;
      }
      await leave();
    };
  }

  /** False while the watch rests. */
  async #search(watch: Watch, minutes: number, options: SearchOptions): Promise<boolean> {
    const [now, began] = [Date.now(), performance.now()];
    // A clock that was set back must not prolong the rest.
    if (now < watch.restsUntil && now > watch.restsUntil - LONGEST_REST) return false;
    const outdated: (readonly [mailbox: string, uid: string])[] = [];
    const found = await this.#due(now - SHORTEST, now + minutes * MINUTE, {
      ...options,
      onOutdated: (...event) => outdated.push(event),
    });
    const rest = Math.min(REST_FACTOR * (performance.now() - began), LONGEST_REST);
    watch.restsUntil = rest > POLL ? Date.now() + rest : 0;
    const due = found.filter(({ occurrence }) => this.#watchOf(occurrence.mailbox) === watch);
    const settled = new Set(due.map(nameOf).filter((name) => watch.settled.has(name)));
    const fresh = due.filter((one) => !settled.has(nameOf(one)));
    watch.settled = settled;
    const failures: unknown[] = [];
    // One mailbox's lock must not keep the others from their reminders.
    const fail = (error: unknown) => void failures.push(error);
    const waiting = groupBy(fresh, ({ occurrence }) => occurrence.mailbox).entries();
    const queueNext = async () => {
      for (const [mailbox, own] of waiting) await this.#queueIn(mailbox, own, settled).catch(fail);
    };
    await Promise.all(Array.from({ length: QUEUED_AT_ONCE }, queueNext));
    for (const [mailbox, events] of groupBy(outdated.slice(0, RENEWED_AT_ONCE), ([id]) => id)) {
      const uids = events.map(([, uid]) => uid);
      await renewDigests(uids, this.#store, settingsOf(this.#directory.optionsOf(mailbox))).catch(fail);
    }
    if (failures.length > 0) throw failures[0];
    return true;
  }

  #watchOf(mailbox: string): Watch {
    return this.#costly.get(mailbox) ?? this.#ordinary;
  }

  async #queueIn(mailbox: string, due: readonly Due[], settled: Set<string>): Promise<void> {
    const known = await Marks.read(this.#store.read(mailbox));
    const attended: Due[] = [];
    // One that is declined, or for which there is no room, may yet be accepted.
    const open = new Set<Due>();
    const hasRoom = (marks: Marks, one: Due) => {
      if (marks.hasRoom(one.occurrence.answer !== 'NEEDS-ACTION')) return true;
      this.#warn(mailbox, 'too-many-reminders');
      open.add(one);
      return false;
    };
    for (const one of due.filter((each) => known.wants(each))) {
      // The answer takes parsing the event.
      await setImmediate();
      if (!isAttended(one)) open.add(one);
      else if (hasRoom(known, one)) attended.push(one);
    }
    for (let done = 0; done < attended.length; done += ITEMS_PER_COMMIT) {
      await Marks.change(this.#store, mailbox, async (marks, transaction) => {
        for (const one of attended.slice(done, done + ITEMS_PER_COMMIT)) {
          if (!marks.wants(one) || !hasRoom(marks, one)) continue;
          const id = ITEM_PREFIX + crypto.randomUUID();
          marks.add({ event: one.event, date: one.date, start: one.start, item: id });
          const envelope = { from: '', to: [], subject: 'reminder', automatic: false, createdAt: Date.now() };
          const { uid, recurrenceId, start } = one.occurrence;
          const body = Buffer.from(JSON.stringify({ type: 'reminder', mailbox, uid, recurrenceId, start }));
          await transaction.enqueue({ ...envelope, id, kind: 'webhook', uid, body });
        }
      });
    }
    for (const one of due) if (!open.has(one)) settled.add(nameOf(one));
  }

  /** The body for an item. A mailbox's items are looked at one by one, with other work in between. */
  #bodyFor(item: OutboxItem): Promise<Uint8Array> {
    const { mailbox } = item;
    const earlier = this.#confirming.get(mailbox) ?? Promise.resolve();
    const body = earlier.then(() => setImmediate()).then(async () => bodyOf(await this.#confirmed(item)));
    const done: Promise<unknown> = body
      .catch(() => undefined)
      .then(() => this.#confirming.get(mailbox) === done && this.#confirming.delete(mailbox));
    this.#confirming.set(mailbox, done);
    return body;
  }

  /** The occurrence that an item is about. If that no longer holds, its mark goes, so that it may get another. */
  async #confirmed({ mailbox, id, uid }: OutboxItem): Promise<Due> {
    const mark = (await Marks.read(this.#store.read(mailbox))).find(id);
    if (mark && uid !== null) {
      const due = await this.#due(mark.start, mark.start, { event: [mailbox, uid] });
      const same = due.find((one) => one.start === mark.start && isAttended(one));
      if (same) return same;
      await Marks.change(this.#store, mailbox, (marks) => marks.remove(mark));
      this.#watchOf(mailbox).settled.clear();
    }
    throw new DeliveryError(WITHDRAWN, { permanent: true });
  }

  /** The occurrences that overlap these instants, both included, and for which it is not too late. */
  async #due(from: number, through: number, options: SearchOptions): Promise<Due[]> {
    const found = await searchStore(this.#store, {
      from: new Date(from),
      to: new Date(through + 1),
      limits: this.#limits,
      zoneOf: (mailbox) => this.#zoneOf(mailbox),
      onNotice: ({ code, mailbox }) => this.#warn(mailbox, code),
      ...options,
    });
    const now = Date.now();
    return found.flatMap((occurrence) => {
      const zone = this.#zoneOf(occurrence.mailbox) ?? systemZone();
      const [start, end] = [occurrence.start.instantIn(zone), occurrence.end.instantIn(zone)];
      if (now >= Math.min(start + LATEST, Math.max(end, start + SHORTEST))) return [];
      return { occurrence, zone, event: eventKeyOf(occurrence.uid), date: dateKeyOf(occurrence), start };
    });
  }

  #warn(mailbox: string | null, code: string): void {
    this.#noticed.get(`${code} ${mailbox}`, () => {
      this.#log.warn({ mailbox, code }, 'an event may miss its reminder');
      return true;
    });
  }

  /** Null for a mailbox of the store that is not one of this service's. */
  #zoneOf(mailbox: string): Zone | null {
    return this.#zones.get(mailbox, (id) => {
      if (this.#directory.find(id) !== id) return null;
      const { zone } = this.#directory.optionsOf(id);
      return zone === undefined ? systemZone() : toZone(zone);
    });
  }
}

function nameOf({ occurrence, event, date, start }: Due): string {
  return `${event} ${date} ${start} ${occurrence.mailbox}`;
}

function isAttended({ occurrence: { answer } }: Due): boolean {
  return answer !== 'DECLINED' && answer !== 'DELEGATED';
}

function bodyOf({ occurrence, zone }: Due): Uint8Array {
  const { mailbox, uid, recurrenceId, summary, location, attendees, answer, verified } = occurrence;
  // A receiver would read a floating time in its own zone.
  const placed = (time: Time) => (time.kind === 'floating' ? ZonedTime.fromInstant(time.instantIn(zone), zone) : time);
  const [start, end] = [placed(occurrence.start), placed(occurrence.end)];
  const { conference, organizer } = occurrence.entry;
  const details = { zone: zone.id, summary, location, conference, organizer, attendees, answer, verified };
  return Buffer.from(JSON.stringify({ type: 'reminder', mailbox, uid, recurrenceId, start, end, ...details }));
}
