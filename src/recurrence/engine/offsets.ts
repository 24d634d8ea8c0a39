/**
 * The instances of one period, as ascending distances from its origin. They are every sum of an outer and an inner
 * value and are never written out, since a year of seconds has 31 million.
 */
export class Offsets {
  readonly length: number;
  readonly #outer: readonly number[];
  readonly #inner: Offsets | null;

  /** Each inner value must be smaller than the distance between two outer ones. */
  constructor(outer: readonly number[], inner: Offsets | null = null) {
    const flatten = inner?.length === 1;
    this.#outer = flatten ? outer.map((value) => value + inner.at(0)) : outer;
    this.#inner = flatten ? null : inner;
    this.length = outer.length * (inner?.length ?? 1);
  }

  /** Infinity past the end. */
  at(index: number): number {
    const inner = this.#inner;
    if (index >= this.length) return Infinity;
    if (inner === null) return this.#outer[index] ?? Infinity;
    return (this.#outer[Math.floor(index / inner.length)] ?? Infinity) + inner.at(index % inner.length);
  }

  /** How many are smaller than the value. */
  countBelow(value: number): number {
    let low = 0;
    let high = this.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.at(middle) < value) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Those that BYSETPOS keeps. */
  select(positions: readonly number[]): Offsets {
    if (positions.length === 0) return this;
    const indices = positions.map((position) => (position > 0 ? position - 1 : this.length + position));
    const present = indices.filter((index) => index >= 0 && index < this.length);
    return new Offsets(ascending(present).map((index) => this.at(index)));
  }
}

/** In order and without repeats. */
export function ascending(values: readonly number[]): readonly number[] {
  return values.length < 2 ? values : [...new Set(values)].sort((first, second) => first - second);
}
