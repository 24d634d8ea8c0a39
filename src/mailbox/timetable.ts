import type { Occurrence, Series } from '../calendar/index.js';
import { LimitError } from '../limits.js';
import { DAY } from '../time/index.js';
import type { CalendarReader } from './calendar-reader.js';

const PAGE_LENGTH = 28 * DAY;
/** In the occurrences of one series, on one page. */
const MOST_LAID_OUT = 60;
const LONGEST_UNREAD = 7 * DAY;
/** Beyond this no page is added, which bounds the memory for mail in no order. */
const MOST_SERIES = 2000;

/** Milliseconds since 1970. */
export interface Interval {
  readonly from: number;
  readonly to: number;
}

/** The time that a series takes. Without an occurrence it is the whole page: the series is too dense to lay out. */
export interface Booking extends Interval {
  readonly series: Series;
  readonly occurrence: Occurrence | null;
}

interface Page {
  readonly bookings: Booking[];
  /** Short events, by their spans. Each is read only when something comes near it. */
  readonly unread: (Interval & { readonly uid: string })[];
}

/**
 * The calendar's occurrences, four weeks to a page, for the length of one commit. A store knows only each series' span
 * and names every endless one for any time, so a batch of mails reads and expands them here once.
 */
export class Timetable {
  readonly #calendar: CalendarReader;
  readonly #pages = new Map<number, Page>();
  /** By UID. The bookings of any other version are void. */
  readonly #current = new Map<string | null, Series>();

  constructor(calendar: CalendarReader) {
    this.#calendar = calendar;
  }

  /** Whether the interval is short, and its pages are there or have room. */
  serves({ from, to }: Interval): boolean {
    if (to - from > PAGE_LENGTH) return false;
    return this.#current.size < MOST_SERIES || (this.#pages.has(pageOf(from)) && this.#pages.has(pageOf(to)));
  }

  /** What overlaps an interval. Those of one series are in order; one that crosses a page's edge may come twice. */
  async *during({ from, to }: Interval): AsyncGenerator<Booking> {
    const overlaps = (other: Interval) => other.from < to && other.to > from;
    for (let number = pageOf(from); number <= pageOf(to); number++) {
      const { bookings, unread } = this.#pages.get(number) ?? (await this.#layOut(number));
      for (const booking of bookings.filter((one) => overlaps(one) && this.#holds(one))) yield booking;
      for (const { uid } of unread.filter(overlaps)) {
        if (this.#current.has(uid)) continue;
        const known = bookings.length;
        const series = this.#calendar.seriesOf(await this.#calendar.state(uid));
        this.update(uid, series, series.span());
        for (const booking of bookings.slice(known).filter(overlaps)) yield booking;
      }
    }
  }

  /** Follows a write. An event that is gone has an empty series. */
  update(uid: string, series: Series, span: ReturnType<Series['span']>): void {
    if (this.#pages.size === 0 || this.#current.get(uid) === series) return;
    this.#current.set(uid, series);
    if (span === null) return;
    for (const [number, page] of this.#pages) {
      const interval = intervalOf(number);
      const isOnPage = span.from < interval.to && (span.to ?? Infinity) > interval.from;
      if (isOnPage) page.bookings.push(...this.#bookingsOf(series, interval));
    }
  }

  #holds({ series }: Booking): boolean {
    return this.#current.get(series.uid) === series;
  }

  async #layOut(number: number): Promise<Page> {
    const interval = intervalOf(number);
    const calendar = this.#calendar;
    const page: Page = { bookings: [], unread: [] };
    for await (const record of calendar.reader.overlapping(interval.from, interval.to)) {
      const { uid, span } = record;
      const known = this.#current.get(uid);
      if (known === undefined && span?.to && span.to - span.from <= LONGEST_UNREAD) {
        page.unread.push({ uid, from: span.from, to: span.to });
        continue;
      }
      const series = known ?? calendar.seriesOf(calendar.records.read(record));
      this.#current.set(uid, series);
      page.bookings.push(...this.#bookingsOf(series, interval));
    }
    this.#pages.set(number, page);
    return page;
  }

  #bookingsOf(series: Series, { from, to }: Interval): Booking[] {
    const { zone, searchLimits: limits } = this.#calendar.settings;
    const bookings: Booking[] = [];
    try {
      for (const occurrence of series.occurrences({ from: new Date(from), to: new Date(to), zone, limits })) {
        const { start, end } = occurrence;
        if (bookings.push({ from: start.instantIn(zone), to: end.instantIn(zone), series, occurrence }) > MOST_LAID_OUT)
          break;
      }
      if (bookings.length <= MOST_LAID_OUT) return bookings;
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
    }
    return [{ from, to, series, occurrence: null }];
  }
}

function pageOf(time: number): number {
  return Math.floor(time / PAGE_LENGTH);
}

function intervalOf(pageNumber: number): Interval {
  return { from: pageNumber * PAGE_LENGTH, to: (pageNumber + 1) * PAGE_LENGTH };
}
