import { ImipError } from '../errors.js';
import { DAY } from './civil.js';
import { formatOffset } from './spelling.js';

/** The rules of a place's clocks. Instants and offsets are milliseconds; an offset is positive east of Greenwich. */
export interface Zone {
  /** The IANA name, the TZID of a VTIMEZONE, or a fixed offset such as `UTC+01:00`. */
  readonly id: string;
  /** How far the clocks are ahead of UTC at an instant. */
  offsetAt(epochMs: number): number;
  /**
   * The instant at which the clocks show `localMs`, a wall clock read as if it were UTC. A time in a gap takes the
   * offset before the gap, and one in an overlap is the first of the two (RFC 5545 §3.3.5).
   */
  toInstant(localMs: number): number;
}

/** The instants in `[from, to)`, all with one offset. Neighbouring stretches may have the same offset. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly offset: number;
}

/** Finds the stretch that holds an instant. */
export type StretchFinder = (epochMs: number) => Stretch;

/** The range of `Date`, with room for any offset. */
const FURTHEST_INSTANT = 8.64e15 + 7 * DAY;

/** Every zone that this package makes. It remembers the last stretch, since times mostly come in runs. */
export class StretchZone implements Zone {
  readonly id: string;
  readonly #find: StretchFinder;
  #last: Stretch = { from: Infinity, to: -Infinity, offset: 0 };

  constructor(id: string, find: StretchFinder) {
    this.id = id;
    this.#find = find;
  }

  stretchAt(epochMs: number): Stretch {
    const last = this.#last;
    return epochMs >= last.from && epochMs < last.to ? last : this.#moveTo(epochMs);
  }

  offsetAt(epochMs: number): number {
    return this.stretchAt(epochMs).offset;
  }

  toInstant(localMs: number): number {
    // No offset reaches a day, so the instant cannot lie before this stretch.
    const stretch = this.stretchAt(localMs - DAY);
    const instant = localMs - stretch.offset;
    return instant < stretch.to ? instant : this.#instantAfter(stretch, localMs);
  }

  toJSON(): string {
    return this.id;
  }

  #instantAfter(first: Stretch, localMs: number): number {
    let stretch = first;
    while (localMs - stretch.offset >= stretch.to) {
      const next = this.stretchAt(stretch.to);
      const inGap = localMs - next.offset < next.from;
      if (inGap) break;
      stretch = next;
    }
    return localMs - stretch.offset;
  }

  #moveTo(epochMs: number): Stretch {
    if (!(Math.abs(epochMs) <= FURTHEST_INSTANT)) {
      throw new ImipError('invalid-argument', `${epochMs} is not a time. Give milliseconds that a Date can hold.`);
    }
    this.#last = this.#find(epochMs);
    return this.#last;
  }
}

function constantZone(id: string, offset: number): Zone {
  const always: Stretch = { from: -Infinity, to: Infinity, offset };
  return new StretchZone(id, () => always);
}

/** Coordinated Universal Time. Times in it are written with `Z`. */
export const utc: Zone = constantZone('UTC', 0);

/** A zone whose clocks never change, `offset` milliseconds ahead of UTC. */
export function fixedZone(offset: number): Zone {
  if (!Number.isInteger(offset) || Math.abs(offset) >= DAY) {
    throw new ImipError('invalid-argument', `An offset is whole milliseconds and less than a day, not ${offset}.`);
  }
  return offset === 0 ? utc : constantZone(`UTC${formatOffset(offset)}`, offset);
}

/** Makes a finder for stretches given in rising order of their starts, the last of which lasts until `end`. */
export function listedStretches(starts: readonly number[], offsets: readonly number[], end: number): StretchFinder {
  return (epochMs) => {
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] ?? end) <= epochMs) low = middle;
      else high = middle - 1;
    }
    return { from: starts[low] ?? -Infinity, to: starts[low + 1] ?? end, offset: offsets[low] ?? 0 };
  };
}
