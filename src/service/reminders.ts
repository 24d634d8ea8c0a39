import { BoundedCache } from '../bounded-cache.js';
import { groupBy } from '../group-by.js';
import { renewDigests, searchStore, settingsOf, type UpcomingOccurrence } from '../mailbox/index.js';
import { type Courier, DeliveryError } from '../outbox/index.js';
import type { OutboxItem, Store } from '../store/index.js';
import { MINUTE, systemZone, toZone, type Zone } from '../time/index.js';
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

interface Due extends Omit<Mark, 'item'> {
  readonly occurrence: UpcomingOccurrence;
}

/** Queues a webhook for each occurrence that is about to begin, and looks at the calendar again before it is posted. */
export class Reminders {
  readonly #store: Store;
  readonly #directory: Directory;
  readonly #log: ServiceLogger;
  readonly #limits: ServiceOptions['limits'];
  readonly #zones = new BoundedCache<Zone | null>(100_000);
  readonly #noticed = new BoundedCache<true>(10_000);
  /** What the last search settled, so that the next one need not ask the store again. */
  #settled = new Set<string>();

  constructor(store: Store, directory: Directory, log: ServiceLogger, limits: ServiceOptions['limits']) {
    this.#store = store;
    this.#directory = directory;
    this.#log = log;
    this.#limits = limits;
  }

  /** Queues the reminders for all that begins within so many minutes. Any number of workers may do this at once. */
  async queue(minutes: number): Promise<void> {
    const now = Date.now();
    const outdated: (readonly [mailbox: string, uid: string])[] = [];
    const due = await this.#due(now - SHORTEST, now + minutes * MINUTE, {
      onOutdated: (...event) => outdated.push(event),
    });
    const settled = new Set(due.map(nameOf).filter((name) => this.#settled.has(name)));
    const fresh = due.filter((one) => !settled.has(nameOf(one)));
    this.#settled = settled;
    const failures: unknown[] = [];
    // One mailbox's lock must not keep the others from their reminders.
    const fail = (error: unknown) => void failures.push(error);
    for (const [mailbox, own] of groupBy(fresh, ({ occurrence }) => occurrence.mailbox))
      await this.#queueIn(mailbox, own).catch(fail);
    for (const [mailbox, events] of groupBy(outdated.slice(0, RENEWED_AT_ONCE), ([id]) => id)) {
      const uids = events.map(([, uid]) => uid);
      await renewDigests(uids, this.#store, settingsOf(this.#directory.optionsOf(mailbox))).catch(fail);
    }
    if (failures.length > 0) throw failures[0];
  }

  /** Posts a reminder as the event then is, or not at all. It then leaves the outbox, since a series has no end of them. */
  courier(post: Courier): Courier {
    return async (item) => {
      if (!item.id.startsWith(ITEM_PREFIX)) return post(item);
      const leave = () => this.#store.outbox.remove?.(item).catch(() => undefined);
      try {
        await post({ ...item, body: bodyOf(await this.#confirmed(item)) });
      } catch (error) {
        if (error instanceof DeliveryError && error.permanent) await leave();
        throw error;
      }
      await leave();
    };
  }

  async #queueIn(mailbox: string, due: readonly Due[]): Promise<void> {
    const known = await Marks.read(this.#store.read(mailbox));
    const wanted = due.filter((one) => known.wants(one));
    const attended = wanted.filter(isAttended);
    if (attended.length > 0) {
      await Marks.change(this.#store, mailbox, async (marks, transaction) => {
        for (const { occurrence, ...mark } of attended) {
          if (!marks.wants(mark)) continue;
          const id = ITEM_PREFIX + crypto.randomUUID();
          marks.add({ ...mark, item: id });
          const envelope = { from: '', to: [], subject: 'reminder', automatic: false, createdAt: Date.now() };
          const { uid, recurrenceId, start } = occurrence;
          const body = Buffer.from(JSON.stringify({ type: 'reminder', mailbox, uid, recurrenceId, start }));
          await transaction.enqueue({ ...envelope, id, kind: 'webhook', uid, body });
        }
      });
    }
    // One that is declined may yet be accepted.
    const declined = new Set(wanted.filter((one) => !isAttended(one)));
    for (const one of due) if (!declined.has(one)) this.#settled.add(nameOf(one));
  }

  /** The occurrence that an item is about. If that no longer holds, its mark goes, so that it may get another. */
  async #confirmed({ mailbox, id }: OutboxItem): Promise<UpcomingOccurrence> {
    const mark = (await Marks.read(this.#store.read(mailbox))).find(id);
    if (mark) {
      const { event, date, start } = mark;
      const due = await this.#due(start, start, { mailboxes: [mailbox] });
      const same = due.find((one) => one.event === event && one.date === date && one.start === start);
      if (same && isAttended(same)) return same.occurrence;
      await Marks.change(this.#store, mailbox, (marks) => marks.remove(mark));
      this.#settled.clear();
    }
    throw new DeliveryError(WITHDRAWN, { permanent: true });
  }

  /** The occurrences that overlap these instants, both included, and for which it is not too late. */
  async #due(from: number, through: number, options: Partial<Parameters<typeof searchStore>[1]>): Promise<Due[]> {
    const found = await searchStore(this.#store, {
      from: new Date(from),
      to: new Date(through + 1),
      limits: this.#limits,
      zoneOf: (mailbox) => this.#zoneOf(mailbox),
      onNotice: ({ code, mailbox }) =>
        this.#noticed.get(`${code} ${mailbox}`, () => {
          this.#log.warn({ mailbox, code }, 'an event may miss its reminder');
          return true;
        }),
      ...options,
    });
    const now = Date.now();
    return found.flatMap((occurrence) => {
      const zone = this.#zoneOf(occurrence.mailbox) ?? systemZone();
      const [start, end] = [occurrence.start.instantIn(zone), occurrence.end.instantIn(zone)];
      if (now >= Math.min(start + LATEST, Math.max(end, start + SHORTEST))) return [];
      return { occurrence, event: eventKeyOf(occurrence.uid), date: dateKeyOf(occurrence), start };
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

function bodyOf(occurrence: UpcomingOccurrence): Uint8Array {
  const { mailbox, uid, recurrenceId, start, end, summary, location, attendees, answer, verified } = occurrence;
  const { conference, organizer } = occurrence.entry;
  const details = { summary, location, conference, organizer, attendees, answer, verified };
  return Buffer.from(JSON.stringify({ type: 'reminder', mailbox, uid, recurrenceId, start, end, ...details }));
}
