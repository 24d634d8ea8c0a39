import { LimitError, type Limits } from '../limits.js';
import type { Notice } from '../notices.js';
import { quote } from '../time/index.js';
import type { Placed } from './merge.js';
import type { Occurrence } from './occurrence.js';
import type { OccurrenceWindow } from './window.js';

/** A `Series`, or anything else that can list its occurrences. */
export interface SeriesLike {
  /** Names it in notices and errors. */
  readonly uid?: string | null;
  /** Those that overlap the window, by start. */
  occurrences(window: OccurrenceWindow): Iterable<Occurrence>;
}

/** Says that an agenda shows only the first occurrences of a series. Its code is `series-cut-short`. */
export interface AgendaNotice extends Notice {
  /** The series that went past a limit. */
  readonly uid: string | null;
}

/** The most occurrences that are left of a series that is cut short. */
const MOST_KEPT = 100;
/** A series with no more than these is never cut to make room. */
const FEW = 10;

/** One series in an agenda: its occurrences, which end when it is cut short, and those taken so far. */
interface Share extends Iterable<Occurrence> {
  readonly series: SeriesLike;
  readonly taken: Placed[];
  isCut: boolean;
}

/** Keeps what an agenda takes from each series, and holds the whole within the limits. */
export class Gathering {
  readonly shares: readonly Share[];
  size = 0;
  readonly #limits: Limits;
  readonly #onNotice: ((notice: AgendaNotice) => void) | undefined;

  constructor(
    all: readonly SeriesLike[],
    window: OccurrenceWindow,
    limits: Limits,
    onNotice: ((notice: AgendaNotice) => void) | undefined,
  ) {
    this.#limits = limits;
    this.#onNotice = onNotice;
    this.shares = all.map((series) => {
      const share: Share = { series, taken: [], isCut: false, [Symbol.iterator]: () => this.#watch(share, window) };
      return share;
    });
  }

  take(placed: Placed, share: Share): void {
    if (share.isCut) return;
    share.taken.push(placed);
    if (++this.size <= this.#limits.occurrences) return;
    const largest = this.shares.reduce((one, other) => (other.taken.length > one.taken.length ? other : one));
    // An error blames a series only if it stands out.
    const blameless = this.#onNotice ? FEW : Math.max(FEW, this.size / 10);
    if (largest.taken.length <= blameless)
      throw this.#error('occurrences', 'The calendar has too many in this window.');
    this.#cut(largest, 'occurrences');
  }

  /** Even if every series is cut, half of the room is left. */
  get #kept(): number {
    return Math.min(MOST_KEPT, Math.floor(this.#limits.occurrences / 2 / this.shares.length));
  }

  *#watch(share: Share, window: OccurrenceWindow): Generator<Occurrence, void> {
    try {
      for (const occurrence of share.series.occurrences(window)) {
        yield occurrence;
        if (share.isCut) return;
      }
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      this.#cut(share, error.limit);
    }
  }

  #cut(share: Share, limit: keyof Limits): void {
    const { uid = null } = share.series;
    const name = uid === null ? 'A series without a UID' : `The series ${quote(uid)}`;
    const fault = limit === 'work' ? 'takes too much work to expand' : 'has too many occurrences in this window';
    if (!this.#onNotice) throw this.#error(limit, `${name} ${fault}.`);
    share.isCut = true;
    this.size -= share.taken.splice(this.#kept).length;
    const last = share.taken.at(-1)?.occurrence.start;
    const shown = last ? `Nothing of it is shown after ${last}.` : 'It is left out.';
    this.#onNotice({ code: 'series-cut-short', message: `${name} ${fault} (limit "${limit}"). ${shown}`, uid });
  }

  #error(limit: keyof Limits, cause: string): LimitError {
    const error = new LimitError(limit, this.#limits[limit]);
    error.message += ` ${cause} Choose a shorter window, or raise the limit.`;
    return error;
  }
}
