import { DAY, HOUR, MINUTE, modulo, SECOND } from '../../time/index.js';
import type { ClockParts } from '../implied.js';
import { CYCLE_DAYS, END_OF_TIME, stepsAround } from './arithmetic.js';
import type { Budget } from './budget.js';
import type { DayFilter } from './day-filter.js';
import { Offsets } from './offsets.js';
import type { Periods } from './periods.js';

/** BYHOUR, BYMINUTE or BYSECOND: the values that one hand of the clock may show. */
interface Hand {
  readonly values: readonly number[];
  readonly unit: number;
  readonly turn: number;
}

function hands({ byHour, byMinute, bySecond }: ClockParts): Hand[] {
  return [
    { values: bySecond, unit: SECOND, turn: MINUTE },
    { values: byMinute, unit: MINUTE, turn: HOUR },
    { values: byHour, unit: HOUR, turn: DAY },
  ];
}

/** The times that the parts finer than `length` select within a day, an hour or a minute. */
export function timesWithin(length: number, clock: ClockParts): Offsets {
  let times = new Offsets([0]);
  for (const { values, unit, turn } of hands(clock)) {
    if (unit >= length) break;
    const shown = values.map((value) => value * unit).filter((offset) => offset < turn);
    times = new Offsets(shown, times);
  }
  return times;
}

interface Layout {
  readonly start: number;
  /** A second, a minute, an hour or a day. */
  readonly length: number;
  readonly interval: number;
  readonly days: DayFilter;
  readonly clock: ClockParts;
  readonly positions: readonly number[];
}

/** The periods of FREQ=SECONDLY to DAILY. They are of equal length, and each passes the filters whole or not at all. */
export class ClockPeriods implements Periods {
  readonly cycle: number;
  readonly #first: number;
  readonly #step: number;
  readonly #days: DayFilter;
  readonly #filters: readonly Hand[];
  readonly #full: Offsets;
  readonly #empty = new Offsets([]);

  constructor({ start, length, interval, days, clock, positions }: Layout) {
    this.#first = start - modulo(start, length);
    this.#step = length * interval;
    this.#days = days;
    this.#filters = hands(clock).filter(({ values, unit }) => unit >= length && values.length > 0);
    this.#full = timesWithin(length, clock).select(positions);
    const clockRepeat = this.#filters.at(-1)?.turn ?? length;
    const repeat = days.readsDates ? CYCLE_DAYS * DAY : days.readsWeekdays ? 7 * DAY : clockRepeat;
    this.cycle = stepsAround(repeat / length, interval);
  }

  indexAt(local: number): number {
    return Math.floor((local - this.#first) / this.#step);
  }

  origin(index: number): number {
    return this.#first + index * this.#step;
  }

  offsets(index: number, budget: Budget): Offsets {
    const origin = this.origin(index);
    const day = Math.floor(origin / DAY);
    return this.#clockAllowsFrom(origin) === origin && this.#days.next(day, budget) === day ? this.#full : this.#empty;
  }

  following(index: number, budget: Budget): number {
    const next = this.#nextOnClock(index + 1, budget);
    if (this.#full.length === 0 || this.origin(next) >= END_OF_TIME) return Infinity;
    const day = this.#days.next(Math.floor(this.origin(next) / DAY), budget);
    return Math.max(next, this.#indexFrom(day * DAY));
  }

  /** The first period from this one on at an allowed time of day. The steps may miss those for ever. */
  #nextOnClock(from: number, budget: Budget): number {
    const end = from + stepsAround(this.#filters.at(-1)?.turn ?? SECOND, this.#step);
    for (let index = from; index < end; budget.spend(1)) {
      const origin = this.origin(index);
      if (origin >= END_OF_TIME) break;
      const allowed = this.#clockAllowsFrom(origin);
      if (allowed === origin) return index;
      index = this.#indexFrom(allowed);
    }
    return Infinity;
  }

  /** The local time itself if the clock filters allow it, else a later one before which they allow nothing. */
  #clockAllowsFrom(local: number): number {
    let allowed = local;
    for (const { values, unit, turn } of this.#filters) {
      const intoTurn = modulo(local, turn);
      const shown = Math.floor(intoTurn / unit);
      const wanted = values.find((value) => value >= shown) ?? turn / unit;
      allowed = Math.max(allowed, local - intoTurn + wanted * unit);
    }
    return allowed;
  }

  #indexFrom(local: number): number {
    return Math.ceil((local - this.#first) / this.#step);
  }
}
