import { endOf, nodeOf, nodesOfWindow, overlaps, type Span } from '../span-tree.js';

interface Filed {
  readonly uid: string;
  readonly span: Span;
}

/** Items in the order of a number, lowest first. */
class Ranking {
  readonly items: Filed[] = [];
  readonly #rankOf: (span: Span) => number;

  constructor(rankOf: (span: Span) => number) {
    this.#rankOf = rankOf;
  }

  add(filed: Filed): void {
    this.items.splice(this.#placeAfter(filed), 0, filed);
  }

  remove(filed: Filed): void {
    this.items.splice(this.items.lastIndexOf(filed, this.#placeAfter(filed)), 1);
  }

  *upTo(rank: number): Generator<Filed> {
    for (const filed of this.items) {
      if (this.#rankOf(filed.span) > rank) return;
      yield filed;
    }
  }

  #placeAfter({ span }: Filed): number {
    const rank = this.#rankOf(span);
    let low = 0;
    let high = this.items.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      const other = this.items[middle];
      if (other && this.#rankOf(other.span) <= rank) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** The span tree, in memory. */
export class SpanIndex {
  readonly #filed = new Map<string, Filed>();
  readonly #nodes = new Map<number, { earliestStart: Ranking; latestEnd: Ranking }>();

  set(uid: string, span: Span | null): void {
    this.#remove(uid);
    if (span === null) return;
    const filed = { uid, span };
    const node = this.#nodes.get(nodeOf(span)) ?? {
      earliestStart: new Ranking(({ from }) => from),
      latestEnd: new Ranking((other) => -endOf(other)),
    };
    node.earliestStart.add(filed);
    node.latestEnd.add(filed);
    this.#nodes.set(nodeOf(span), node);
    this.#filed.set(uid, filed);
  }

  /** The UIDs of up to `limit` spans that overlap the window. */
  find(from: number, to: number, limit: number): string[] {
    const uids: string[] = [];
    for (const { uid, span } of this.#candidates(from, to)) {
      if (overlaps(span, from, to) && uids.push(uid) === limit) break;
    }
    return uids;
  }

  #remove(uid: string): void {
    const filed = this.#filed.get(uid);
    if (!filed) return;
    const node = this.#nodes.get(nodeOf(filed.span));
    node?.earliestStart.remove(filed);
    node?.latestEnd.remove(filed);
    if (node?.latestEnd.items.length === 0) this.#nodes.delete(nodeOf(filed.span));
    this.#filed.delete(uid);
  }

  *#candidates(from: number, to: number): Generator<Filed> {
    const { first, last, earlier, later } = nodesOfWindow(from, to);
    for (const node of this.#nodesBetween(first, last)) yield* this.#nodes.get(node)?.earliestStart.upTo(to) ?? [];
    for (const node of earlier) yield* this.#nodes.get(node)?.latestEnd.upTo(-from) ?? [];
    for (const node of later) yield* this.#nodes.get(node)?.earliestStart.upTo(to) ?? [];
  }

  *#nodesBetween(first: number, last: number): Generator<number> {
    if (last - first < this.#nodes.size) for (let node = first; node <= last; node++) yield node;
    else for (const node of this.#nodes.keys()) if (node >= first && node <= last) yield node;
  }
}
