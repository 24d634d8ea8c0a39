import type { Zone } from '../time/index.js';
import type { Occurrence } from './occurrence.js';

/** An occurrence with its instants. */
export interface Placed {
  readonly occurrence: Occurrence;
  readonly start: number;
  readonly end: number;
}

/** The next occurrence of one stream. */
interface Head<Stream> extends Placed {
  readonly stream: Stream;
  readonly rest: Iterator<Occurrence>;
}

export function place(occurrence: Occurrence, zone: Zone): Placed {
  return { occurrence, start: occurrence.start.instantIn(zone), end: occurrence.end.instantIn(zone) };
}

/** By start, then by end, then by UID, so that the order of the sources does not show. */
export function inOrder(one: Placed, other: Placed): number {
  const [uid, otherUid] = [one.occurrence.uid ?? '', other.occurrence.uid ?? ''];
  return one.start - other.start || one.end - other.end || Number(uid > otherUid) - Number(uid < otherUid);
}

/** Merges sorted streams lazily, and says which stream each occurrence came from. */
export function* merge<Stream extends Iterable<Occurrence>>(
  streams: readonly Stream[],
  zone: Zone,
): Generator<Placed & { readonly stream: Stream }, void> {
  const headOf = (stream: Stream, rest: Iterator<Occurrence>): Head<Stream> | undefined => {
    const { done, value } = rest.next();
    return done ? undefined : Object.assign(place(value, zone), { stream, rest });
  };
  // A sorted list is a heap already.
  const heap = streams.flatMap((stream) => headOf(stream, stream[Symbol.iterator]()) ?? []).sort(inOrder);
  for (let first = heap[0]; first; first = heap[0]) {
    yield first;
    const next = headOf(first.stream, first.rest) ?? heap.pop();
    if (next && heap.length > 0) sink(heap, next);
  }
}

/** Puts a head in place of the heap's first. */
function sink(heap: Placed[], head: Placed): void {
  let at = 0;
  for (;;) {
    const [left, right] = [heap[2 * at + 1], heap[2 * at + 2]];
    const child = left && right && inOrder(right, left) < 0 ? right : left;
    if (!child || inOrder(head, child) <= 0) break;
    heap[at] = child;
    at = 2 * at + (child === left ? 1 : 2);
  }
  heap[at] = head;
}
