import {
  type ClashSource,
  readDigests,
  type TimedOccurrence,
  type Timetable,
  timetableOf,
  USES,
  usesOfOtherOwners,
} from '../../availability/index.js';
import type { AgendaNotice, Occurrence } from '../../calendar/index.js';
import { groupBy } from '../../group-by.js';
import { Entry } from '../../ical/index.js';
import { type EventState, eventOf, type Owner } from '../../itip/index.js';
import type { Limits } from '../../limits.js';
import type { MailBudget } from '../../mail-budget.js';
import type { Notice } from '../../notices.js';
import type { Zone } from '../../time/index.js';
import { reportingDamage } from './damage.js';
import type { Events } from './events.js';
import { timesOf } from './uses.js';

export interface SearchSettings {
  readonly owner: Owner;
  readonly zone: Zone;
  readonly searchLimits: Limits;
}

const LARGE_EVENT = 32 * 1024;
const DETAILS_LEFT_OUT: Notice = {
  code: 'details-left-out',
  message: 'A large event that you have not accepted is listed without its details (limit "calendarSize").',
};

/** Finds a mailbox's occurrences by their digests, and opens an event only where it has none or is asked about. */
export class Timetables implements ClashSource {
  readonly zone: Zone;
  readonly searchLimits: Limits;
  readonly budget: MailBudget;
  /** The events that were found without a digest that could be used. */
  readonly outdated = new Set<string>();
  /** Is told of each damaged event, which is then left out. */
  onNotice: (notice: AgendaNotice) => void;
  readonly #events: Events;
  readonly #owner: Owner;
  readonly #otherOwners: number;
  /** Null for one that is damaged. */
  readonly #opened = new Map<string, { readonly state: EventState; readonly timetable: Timetable } | null>();
  /** The text of the events that were found since the last report, where it is all that they have. */
  readonly #texts = new Map<string, () => string>();

  constructor(events: Events, { owner, zone, searchLimits }: SearchSettings, onNotice: Timetables['onNotice']) {
    this.zone = zone;
    this.searchLimits = searchLimits;
    this.onNotice = onNotice;
    this.budget = events.budget;
    this.#events = events;
    this.#owner = owner;
    this.#otherOwners = usesOfOtherOwners(owner.checksum);
  }

  async timetables(query: Parameters<ClashSource['timetables']>[0]): ReturnType<ClashSource['timetables']> {
    this.budget.spend(700);
    const found = await this.#events.table.timings({ ...query, uses: query.uses | this.#otherOwners });
    const isComplete = found.length < query.limit;
    this.budget.spend(found.reduce((steps, { digest }) => steps + 100 + digest.length / 4, 0));
    const timetables: Timetable[] = [];
    for (const [uid, rows] of groupBy(found, (row) => row.uid)) {
      const read = readDigests(
        uid,
        rows.map(({ digest }) => digest),
        this.#owner.checksum,
      );
      if (typeof read === 'string') {
        const opened = this.#opened.has(uid) ? this.#opened.get(uid) : await this.#open(uid);
        if (opened) timetables.push(opened.timetable);
        if (opened && read === 'outdated') this.outdated.add(uid);
        continue;
      }
      // A date that was cut off would leave the master's occurrence in its place.
      if (isComplete || read.layout !== 'dates') timetables.push(read.timetable);
      const text = query.withStates && read.layout === 'whole' && rows[0]?.state;
      if (text) this.#texts.set(uid, text);
    }
    return { timetables, isComplete };
  }

  /**
   * The occurrences for a caller. Their events' text is at hand once this resolves, and is parsed when an `entry` is
   * first read. Unless `whole`, a large series is read for these dates only, so its master lacks the others' EXDATEs.
   */
  async report(all: readonly TimedOccurrence[], whole = false): Promise<Occurrence[]> {
    const openers = new Map<string, () => EventState | undefined>();
    const room = { left: this.searchLimits.calendarSize };
    for (const [uid, own] of groupBy(all, (timed) => timed.uid)) {
      const [text, opened] = [this.#texts.get(uid), this.#opened.get(uid)];
      const events = this.#events;
      const open = opened
        ? () => opened.state
        : text
          ? () => events.parse(uid, text())
          : await this.#fetch(uid, own, whole, room);
      if (open) openers.set(uid, once(open, this.onNotice));
    }
    this.#texts.clear();
    const occurrences: Occurrence[] = [];
    for (const timed of all) {
      const open = openers.get(timed.uid);
      if (open) occurrences.push(occurrenceOf(timed, open, this.#owner));
    }
    return occurrences;
  }

  /** Follows a write. */
  forget(uid: string): void {
    this.#opened.delete(uid);
    this.#texts.delete(uid);
    this.outdated.delete(uid);
  }

  async #open(uid: string) {
    const state = (await this.#events.open(uid, {}).catch(reportingDamage(this.onNotice)))?.slice.state;
    const opened = state
      ? { state, timetable: this.budget.run(() => timetableOf(uid, timesOf(state, this.#owner))) }
      : null;
    this.#opened.set(uid, opened);
    return opened;
  }

  /** Anyone can mail large events, so those that the owner has not booked share some room, and past it show their digest. */
  async #fetch(
    uid: string,
    occurrences: readonly TimedOccurrence[],
    whole: boolean,
    room: { left: number },
  ): Promise<(() => EventState | undefined) | undefined> {
    const dates = whole ? undefined : occurrences.flatMap(({ recurrenceId }) => recurrenceId ?? []);
    const fetched = await this.#events.fetch(uid, { dates }).catch(reportingDamage(this.onNotice));
    if (!fetched) return undefined;
    if (fetched.size > LARGE_EVENT && !occurrences.some(({ details }) => details.uses & USES.booked)) {
      if (fetched.size > room.left) {
        this.onNotice({ ...DETAILS_LEFT_OUT, uid });
        return nothing;
      }
      room.left -= fetched.size;
    }
    return () => fetched.open().slice.state;
  }
}

/** It stands apart, since a closure would keep the event's text alive. */
const nothing = () => undefined;

export function once(
  open: () => EventState | undefined,
  onNotice: Timetables['onNotice'],
): () => EventState | undefined {
  let state: EventState | undefined | null = null;
  return () => {
    try {
      if (state === null) state = open();
    } catch (error) {
      state = reportingDamage(onNotice)(error);
    }
    return state;
  };
}

export function occurrenceOf(timed: TimedOccurrence, open: () => EventState | undefined, owner: Owner): Occurrence {
  const { uid, recurrenceId, start, end, details } = timed;
  let known: Entry | undefined;
  const entry = (): Entry => {
    const state = known ? undefined : open();
    known ??= state && eventOf(state, owner).series.occurrence(recurrenceId ?? start)?.entry;
    // The event is left out, has turned out to be damaged, or was moved between the two reads. Its digest is all that there is.
    known ??= Entry.create({ uid, recurrenceId, start, end, summary: details.summary, location: details.location });
    return known;
  };
  return {
    uid,
    recurrenceId,
    start,
    end,
    summary: details.summary === undefined ? entry().summary : details.summary,
    location: details.location === undefined ? entry().location : details.location,
    get attendees() {
      return entry().attendees;
    },
    get entry() {
      return entry();
    },
  };
}
