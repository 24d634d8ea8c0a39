import { ImipError } from '../errors.js';
import { LimitError, type Limits } from '../limits.js';
import type { Notice } from '../notices.js';
import { quote, type Zone } from '../time/index.js';
import { mergeByStart } from './merge.js';
import type { Occurrence } from './occurrence.js';
import { boundsOf, type OccurrenceWindow } from './window.js';

/** A `Series`, or anything else that can list its occurrences. */
export interface SeriesLike {
  /** Names it in notices and errors. */
  readonly uid?: string | null;
  /** Those that overlap the window, by start. */
  occurrences(window: OccurrenceWindow): Iterable<Occurrence>;
}

/** A calendar that is kept somewhere, such as in a database. */
export interface CalendarSource {
  /** At least the series that can touch `[from, to)`; `undefined` is an open end. */
  overlapping(from: Date | undefined, to: Date | undefined): Iterable<SeriesLike> | AsyncIterable<SeriesLike>;
}

/** Says that an agenda shows only the first occurrences of a series. Its code is `series-cut-short`. */
export interface AgendaNotice extends Notice {
  /** The series that went past a limit. */
  readonly uid: string | null;
}

/** Settings for {@link agenda}. */
export interface AgendaOptions extends OccurrenceWindow {
  /** Gives only the first so many occurrences. */
  readonly limit?: number;
  /**
   * With this, a series that goes past a limit is cut short and reported here, and the rest of the agenda is whole.
   * Without it, the agenda fails with a `LimitError` that names the series.
   */
  readonly onNotice?: (notice: AgendaNotice) => void;
}

/** How many occurrences are left of a series that is cut short. */
const KEPT = 100;
/** The work is shared out evenly, but in a large calendar each series still gets one part in so many. */
const MOST_SHARES = 100;

/** The occurrences of many series from several calendars, sorted by start, then by end and UID. */
export async function agenda(
  sources: readonly (Iterable<SeriesLike> | CalendarSource)[],
  options: AgendaOptions = {},
): Promise<Occurrence[]> {
  const { from, to, limit = Infinity } = options;
  const { zone, limits } = boundsOf(options);
  if (limit !== Infinity && !(Number.isInteger(limit) && limit >= 0)) {
    throw new ImipError('invalid-argument', `"limit" must be a whole number from 0 up, not ${limit}.`);
  }
  const all = (await Promise.all(sources.map((source) => seriesIn(source, options)))).flat();
  const work = Math.ceil(limits.work / Math.min(Math.max(all.length, 1), MOST_SHARES));
  const gathering = new Gathering(limits, options.onNotice);
  const streams = all.map((series) => gathering.watch(series, { from, to, zone, limits: { ...limits, work } }));
  let lastStart = -Infinity;
  // Those that start together with the last are gathered too, so that the limit cuts the sorted list.
  for (const { start } of limit === 0 ? [] : mergeByStart(streams, zone)) {
    if (gathering.size >= limit && start.instantIn(zone) > lastStart) break;
    lastStart = start.instantIn(zone);
  }
  return gathering.occurrences.sort(inOrder(zone)).slice(0, limit);
}

async function seriesIn(source: Iterable<SeriesLike> | CalendarSource, { from, to }: OccurrenceWindow) {
  const found = 'overlapping' in source ? source.overlapping(from, to) : source;
  if (Symbol.iterator in found) return [...found];
  if (!(Symbol.asyncIterator in found)) {
    throw new ImipError(
      'invalid-argument',
      'A source is a list of series, or has overlapping(from, to) that gives one.',
    );
  }
  const all: SeriesLike[] = [];
  for await (const series of found) all.push(series);
  return all;
}

function inOrder(zone: Zone): (one: Occurrence, other: Occurrence) => number {
  return (one, other) =>
    one.start.instantIn(zone) - other.start.instantIn(zone) ||
    one.end.instantIn(zone) - other.end.instantIn(zone) ||
    Number((one.uid ?? '') > (other.uid ?? '')) - Number((one.uid ?? '') < (other.uid ?? ''));
}

/** What an agenda has taken from one series. */
interface Share {
  readonly uid: string | null;
  readonly taken: Occurrence[];
  isCut: boolean;
}

/** Keeps what is taken from each series, and holds the whole within the limits. */
class Gathering {
  size = 0;
  readonly #shares: Share[] = [];
  readonly #limits: Limits;
  readonly #onNotice: AgendaOptions['onNotice'];

  constructor(limits: Limits, onNotice: AgendaOptions['onNotice']) {
    this.#limits = limits;
    this.#onNotice = onNotice;
  }

  get occurrences(): Occurrence[] {
    return this.#shares.flatMap(({ taken }) => taken);
  }

  /** Passes on a series' occurrences. One counts as taken when the next is asked for. */
  *watch(series: SeriesLike, window: OccurrenceWindow): Generator<Occurrence, void> {
    const share: Share = { uid: series.uid ?? null, taken: [], isCut: false };
    this.#shares.push(share);
    const source = series.occurrences(window)[Symbol.iterator]();
    for (let next = this.#ask(source, share); next; next = this.#ask(source, share)) {
      yield next;
      if (share.isCut) return;
      share.taken.push(next);
      if (++this.size > this.#limits.occurrences) this.#makeRoom();
    }
  }

  #ask(source: Iterator<Occurrence>, share: Share): Occurrence | null {
    try {
      const next = share.isCut ? null : source.next();
      return next && !next.done ? next.value : null;
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      this.#cut(share, error.limit);
      return null;
    }
  }

  #makeRoom(): void {
    const largest = this.#shares.reduce((one, other) => (other.taken.length > one.taken.length ? other : one));
    if (largest.taken.length <= KEPT) throw new LimitError('occurrences', this.#limits.occurrences);
    this.#cut(largest, 'occurrences');
  }

  #cut(share: Share, limit: keyof Limits): void {
    const { uid, taken } = share;
    const name = uid === null ? 'A series without a UID' : `The series ${quote(uid)}`;
    const fault = limit === 'work' ? 'takes too much work to expand' : 'has too many occurrences in this window';
    if (!this.#onNotice) {
      const error = new LimitError(limit, this.#limits[limit]);
      error.message += ` ${name} ${fault}. Choose a shorter window, or raise the limit.`;
      throw error;
    }
    share.isCut = true;
    this.size -= taken.splice(KEPT).length;
    const shown = taken.length === 0 ? 'It is left out.' : `Nothing of it is shown after ${taken.at(-1)?.start}.`;
    this.#onNotice({ code: 'series-cut-short', message: `${name} ${fault} (limit "${limit}"). ${shown}`, uid });
  }
}
