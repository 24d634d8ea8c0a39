import type { Zone } from '../time/index.js';
import type { Occurrence } from './occurrence.js';

/** The next occurrence of one stream. */
interface Head {
  readonly occurrence: Occurrence;
  readonly start: number;
  readonly rank: number;
  readonly rest: Iterator<Occurrence>;
}

/** Merges sorted streams by start, lazily. At equal starts the earlier stream goes first. */
export function* mergeByStart(streams: readonly Iterable<Occurrence>[], zone: Zone): Generator<Occurrence, void> {
  const headOf = (rest: Iterator<Occurrence>, rank: number): Head | undefined => {
    const { done, value } = rest.next();
    return done ? undefined : { occurrence: value, start: value.start.instantIn(zone), rank, rest };
  };
  // A sorted list is a heap already.
  const heap = streams.flatMap((stream, rank) => headOf(stream[Symbol.iterator](), rank) ?? []).sort(compareHeads);
  for (let first = heap[0]; first; first = heap[0]) {
    yield first.occurrence;
    const next = headOf(first.rest, first.rank) ?? heap.pop();
    if (next && heap.length > 0) sink(heap, next);
  }
}

function compareHeads(one: Head, other: Head): number {
  return one.start - other.start || one.rank - other.rank;
}

/** Puts a head in place of the heap's first. */
function sink(heap: Head[], head: Head): void {
  let at = 0;
  for (;;) {
    const [left, right] = [heap[2 * at + 1], heap[2 * at + 2]];
    const child = left && right && compareHeads(right, left) < 0 ? right : left;
    if (!child || compareHeads(head, child) < 0) break;
    heap[at] = child;
    at = 2 * at + (child === left ? 1 : 2);
  }
  heap[at] = head;
}
