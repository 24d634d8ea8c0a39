import type { Time, ZonedTime } from '../../time/index.js';
import { positionOf } from '../timeline.js';
import type { Cursor } from './cursor.js';

/** Gives times in order, then null. */
export interface TimeSource {
  next(): Time | null;
}

/** Places local times in the start's zone, in the order of their instants and without duplicates. */
export class ZonedSource implements TimeSource {
  readonly #cursor: Cursor;
  readonly #start: ZonedTime;
  readonly #from: number;
  readonly #through: number;
  /** Times from a gap. They lie after it, so they wait until the wall clock has caught up with them. */
  readonly #waiting: ZonedTime[] = [];
  #local: number | null = null;

  constructor(cursor: Cursor, start: ZonedTime, from: number, through: number) {
    this.#cursor = cursor;
    this.#start = start;
    this.#from = from;
    this.#through = through;
  }

  next(): Time | null {
    let time = this.#nextInOrder();
    while (time !== null && time.epochMilliseconds < this.#from) time = this.#nextInOrder();
    return time !== null && time.epochMilliseconds <= this.#through ? time : null;
  }

  #nextInOrder(): ZonedTime | null {
    for (;;) {
      const local = this.#local ?? this.#cursor.next();
      const waiting = this.#waiting.length > 0 ? this.#waiting[0] : undefined;
      if (waiting && clockOf(waiting) <= local) {
        this.#local = clockOf(waiting) === local ? null : local;
        this.#waiting.shift();
        return waiting;
      }
      if (local === Infinity) return null;
      this.#local = null;
      const time = this.#start.withLocal(local);
      if (clockOf(time) === local) return time;
      this.#waiting.push(time);
    }
  }
}

/** What clocks in the zone really show at this time. */
function clockOf(time: ZonedTime): number {
  return time.epochMilliseconds + time.offset;
}

/** The times of all the sources in order, each only once. */
export function unite(sources: readonly TimeSource[]): TimeSource {
  if (sources.length < 2) return sources[0] ?? { next: () => null };
  const half = sources.length >> 1;
  return new Union(unite(sources.slice(0, half)), unite(sources.slice(half)));
}

/** Merges two sources, and asks neither sooner than it must. */
class Union implements TimeSource {
  readonly #first: TimeSource;
  readonly #second: TimeSource;
  /** What a source has given and is not yet passed on; undefined when it has to be asked. */
  #ofFirst: Time | null | undefined;
  #ofSecond: Time | null | undefined;

  constructor(first: TimeSource, second: TimeSource) {
    this.#first = first;
    this.#second = second;
  }

  next(): Time | null {
    if (this.#ofFirst === undefined) this.#ofFirst = this.#first.next();
    if (this.#ofSecond === undefined) this.#ofSecond = this.#second.next();
    const first = this.#ofFirst;
    const second = this.#ofSecond;
    const order = first === null ? 1 : second === null ? -1 : positionOf(first) - positionOf(second);
    if (order <= 0) this.#ofFirst = undefined;
    if (order >= 0 && second !== null) this.#ofSecond = undefined;
    return order < 0 ? first : second;
  }
}

export function filter(source: TimeSource, keeps: (time: Time) => boolean): TimeSource {
  return {
    next: () => {
      let time = source.next();
      while (time !== null && !keeps(time)) time = source.next();
      return time;
    },
  };
}

/** Written by hand, since a generator would cost as much as finding the time. */
export function iterate(source: TimeSource): IterableIterator<Time> {
  return new SourceIterator(source);
}

class SourceIterator implements IterableIterator<Time> {
  readonly #source: TimeSource;

  constructor(source: TimeSource) {
    this.#source = source;
  }

  next(): IteratorResult<Time> {
    const value = this.#source.next();
    return value === null ? { done: true, value: undefined } : { done: false, value };
  }

  [Symbol.iterator](): this {
    return this;
  }
}
