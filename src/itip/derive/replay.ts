import { Series } from '../../calendar/index.js';
import type { Entry } from '../../ical/index.js';
import { type Time, utc } from '../../time/index.js';
import { compareTexts, compareVersions } from '../state/merge.js';
import type { Authority, Revision } from '../state/parts.js';
import { anchorOf, generates, hasSameTimes, isRescheduled, knowsOf, occurrenceKey } from '../timing.js';

/** A revision with the weight of its sender. */
export interface Ranked extends Revision {
  readonly rank: number;
}

/** A revision in force. */
export interface Piece extends Ranked {
  /** The SEQUENCE at which its times last changed. Answers to a lower one have lapsed. */
  readonly since: number;
}

/** A piece for one occurrence, or from one occurrence on. */
export interface DatedPiece extends Piece {
  readonly recurrenceId: Time;
}

export function speaksForOrganizer(from: string, authority: Authority | null): boolean {
  return authority !== null && (from === authority.organizer || authority.proxies.includes(from));
}

/** Plays revisions through in the order in which they were written, whatever the order in which they came. */
export class Replay {
  master: Piece | null = null;
  /** What ended the series, unless a later master brought it back. */
  cancellation: Ranked | null = null;
  /** Overrides and cancelled dates, by {@link Replay.keyOf}. */
  readonly dates = new Map<number, DatedPiece>();
  readonly ranges = new Map<number, DatedPiece>();
  /** Dates that a later master gained, with the SEQUENCE at which it did. */
  readonly gained = new Map<number, { readonly recurrenceId: Time; readonly since: number }>();
  readonly #latest = new Map<string, Ranked>();
  readonly #anchor: Time | null;
  #pattern: Series | undefined;

  constructor(revisions: readonly Revision[], authority: Authority | null) {
    // The organizer outranks everyone whatever their SEQUENCE, so nobody can block an event by claiming its UID first.
    const rankOf = ({ from, authenticated }: Revision) =>
      (speaksForOrganizer(from, authority) ? 2 : 0) + Number(authenticated);
    const ranked = revisions.map((revision) => ({ rank: rankOf(revision), ...revision })).sort(inWrittenOrder);
    const masters = ranked.filter(({ action, entry }) => action === 'set' && entry.recurrenceId === null);
    const finalMaster = masters.sort(compareStanding).at(-1);
    // Exchange names a day by its midnight. Without a master, another mail's date tells that a day is meant.
    const day = ranked.find(({ entry }) => entry.recurrenceId?.kind === 'date')?.entry.recurrenceId;
    this.#anchor = finalMaster ? anchorOf(finalMaster.entry) : (day ?? null);
    for (const revision of ranked) this.#play(revision);
  }

  keyOf(recurrenceId: Time): number {
    return occurrenceKey(recurrenceId, this.#anchor);
  }

  /** The piece in force for the series, the occurrence or the range that an entry names. */
  pieceOf({ recurrenceId, thisAndFuture }: Pick<Entry, 'recurrenceId' | 'thisAndFuture'>): Piece | null {
    if (recurrenceId === null) return this.master;
    return (thisAndFuture ? this.ranges : this.dates).get(this.keyOf(recurrenceId)) ?? null;
  }

  /** The range whose details an occurrence takes. */
  rangeOver(key: number): DatedPiece | undefined {
    let nearest = -Infinity;
    for (const start of this.ranges.keys()) if (start <= key && start > nearest) nearest = start;
    return this.ranges.get(nearest);
  }

  /** The SEQUENCE at which the times of an occurrence without an override last changed. */
  patternSince(key: number): number {
    return Math.max(this.master?.since ?? 0, this.rangeOver(key)?.since ?? 0, this.gained.get(key)?.since ?? 0);
  }

  /** The occurrence as the master and the ranges make it, without its override. */
  patternInstance(recurrenceId: Time): Entry | null {
    const { master } = this;
    const range = this.rangeOver(this.keyOf(recurrenceId));
    if (master === null || range?.action === 'cancel') return null;
    this.#pattern ??= new Series([master.entry]);
    return (range ? new Series([master.entry, range.entry]) : this.#pattern).instance(recurrenceId);
  }

  #play(revision: Ranked): void {
    const { recurrenceId, thisAndFuture } = revision.entry;
    const identity = recurrenceId === null ? 'series' : `${thisAndFuture} ${this.keyOf(recurrenceId)}`;
    const latest = this.#latest.get(identity);
    if (latest !== undefined && compareStanding(revision, latest) < 0) return;
    this.#latest.set(identity, revision);
    if (recurrenceId !== null) this.#playDated(revision, recurrenceId);
    else if (revision.action === 'cancel') this.#cancelSeries(revision);
    else this.#setMaster(revision);
  }

  #cancelSeries(revision: Ranked): void {
    this.#drop(() => true);
    this.gained.clear();
    this.master = null;
    this.cancellation = revision;
  }

  #setMaster(revision: Ranked): void {
    const { entry, rank } = revision;
    const old = this.master;
    const changesKind = old !== null && (anchorOf(old.entry)?.kind === 'date') !== (anchorOf(entry)?.kind === 'date');
    // A range outlives its first occurrence.
    const hasDate = (piece: DatedPiece) => (piece.entry.thisAndFuture ? knowsOf : generates)(entry, piece.recurrenceId);
    this.#drop((piece) => piece.rank < rank || changesKind || !hasDate(piece));
    const keepsAnswers = old !== null && !isRescheduled(old.entry, entry);
    if (keepsAnswers) this.#noteGainedDates(old.entry, entry);
    else this.gained.clear();
    this.master = { since: keepsAnswers ? Math.min(old.since, entry.sequence) : entry.sequence, ...revision };
    this.cancellation = null;
    this.#pattern = undefined;
  }

  #noteGainedDates(old: Entry, next: Entry): void {
    const added = [...(next.recurrence?.dates ?? []), ...(next.recurrence?.periods.map(({ start }) => start) ?? [])];
    for (const recurrenceId of [...(old.recurrence?.exceptions ?? []), ...added]) {
      if (generates(old, recurrenceId) || !generates(next, recurrenceId)) continue;
      this.gained.set(this.keyOf(recurrenceId), { recurrenceId, since: next.sequence });
    }
  }

  #playDated(revision: Ranked, recurrenceId: Time): void {
    const key = this.keyOf(recurrenceId);
    const { entry, action } = revision;
    const pieces = entry.thisAndFuture ? this.ranges : this.dates;
    if (this.#isOvertaken(revision, recurrenceId)) {
      this.#drop((piece) => piece === pieces.get(key));
      return;
    }
    const piece = { recurrenceId, since: this.#sinceOf(entry, recurrenceId, pieces.get(key)), ...revision };
    if (entry.thisAndFuture) {
      const isCovered = (other: number) => (action === 'cancel' ? other >= key : other === key);
      this.#drop((other) => other.rank <= revision.rank && isCovered(this.keyOf(other.recurrenceId)));
    }
    pieces.set(key, piece);
  }

  /** Whether the series as it stands has left this revision behind, although it is stamped no earlier. */
  #isOvertaken({ entry, rank, stamp }: Ranked, recurrenceId: Time): boolean {
    const { cancellation, master } = this;
    if (cancellation !== null && rank <= cancellation.rank) {
      return stamp <= cancellation.stamp || entry.sequence < cancellation.entry.sequence;
    }
    if (master === null || rank > master.rank) return false;
    return entry.sequence < master.entry.sequence && !knowsOf(master.entry, recurrenceId);
  }

  #sinceOf(entry: Entry, recurrenceId: Time, old: DatedPiece | undefined): number {
    if (old?.action === 'cancel') return entry.sequence;
    const before = old?.entry ?? this.patternInstance(recurrenceId);
    if (before === null || !hasSameTimes(before, entry)) return entry.sequence;
    return Math.min(old?.since ?? this.patternSince(this.keyOf(recurrenceId)), entry.sequence);
  }

  #drop(isGone: (piece: DatedPiece) => boolean): void {
    for (const pieces of [this.dates, this.ranges]) {
      for (const [key, piece] of pieces) if (isGone(piece)) pieces.delete(key);
    }
  }
}

/** Of a revision and a cancellation that cannot be told apart, the cancellation stands. */
function compareStanding(one: Ranked, other: Ranked): number {
  return (
    one.rank - other.rank ||
    compareVersions(one, other) ||
    Number(one.action === 'cancel') - Number(other.action === 'cancel')
  );
}

/** What one mail says about the series comes before what it says about ranges, and those before single dates. */
function inWrittenOrder(one: Ranked, other: Ranked): number {
  const levelOf = ({ entry }: Ranked) => (entry.recurrenceId === null ? 0 : entry.thisAndFuture ? 1 : 2);
  const positionOf = ({ entry }: Ranked) => entry.recurrenceId?.instantIn(utc) ?? 0;
  return (
    one.rank - other.rank ||
    one.stamp - other.stamp ||
    one.sentAt - other.sentAt ||
    levelOf(one) - levelOf(other) ||
    compareStanding(one, other) ||
    positionOf(one) - positionOf(other) ||
    compareTexts(one, other)
  );
}
