import { exclusionsOnlyIn, Series } from '../../calendar/index.js';
import { type Entry, loneSeriesRepair, recursFromOccurrence } from '../../ical/index.js';
import { spend } from '../../mail-budget.js';
import { MINUTE, type Time, utc } from '../../time/index.js';
import type { SchedulingNoticeCode } from '../notices.js';
import { decisiveIn, supersededIn } from '../state/history.js';
import { compareEntries } from '../state/merge.js';
import type { Authority, Identity, Revision } from '../state/parts.js';
import { compareVersions } from '../state/version.js';
import {
  anchorOf,
  generates,
  hasOtherPattern,
  hasSameTimes,
  isRescheduled,
  isSameTime,
  knowsOf,
  occurrenceKey,
} from '../timing.js';
import { withMidnightsResolved } from './midnights.js';

/** A revision with the rank of its sender. */
export interface RankedRevision extends Revision {
  readonly rank: number;
}

/** A revision that nothing has replaced or dropped. */
export interface RevisionInForce extends RankedRevision {
  /** The SEQUENCE at which its times last changed. Answers to a lower one have lapsed. */
  readonly rescheduledAt: number;
}

/** One for an occurrence, or from an occurrence on. */
export interface DateInForce extends RevisionInForce {
  readonly recurrenceId: Time;
}

export function speaksForOrganizer(from: string, authority: Authority | null): boolean {
  return authority !== null && (from === authority.organizer || authority.proxies.includes(from));
}

/** Plays revisions through in the order in which they were written, whatever the order in which they came. */
export class Replay {
  master: RevisionInForce | null = null;
  /** What ended the series, unless a later master brought it back. */
  cancellation: RankedRevision | null = null;
  /** Overrides and cancelled dates, by {@link Replay.dateKey}. */
  readonly dates = new Map<number, DateInForce>();
  readonly ranges = new Map<number, DateInForce>();
  /** Dates that a later master gained, with the SEQUENCE at which it did. */
  readonly gained = new Map<number, { readonly recurrenceId: Time; readonly rescheduledAt: number }>();
  /** One for each revision that was not taken at its word. */
  readonly guesses: SchedulingNoticeCode[] = [];
  /** A revision with a RECURRENCE-ID was taken for the series. */
  readonly hasLoneSeries: boolean;
  readonly #latest = new Map<string, RankedRevision>();
  readonly #anchor: Time | null;
  #pattern: Series | undefined;

  constructor(revisions: readonly Revision[], authority: Authority | null) {
    const written = withHistories(revisions.map((revision) => rankedOf(revision, authority)));
    const ranked = withLoneSeries(written);
    this.hasLoneSeries = ranked !== written;
    ranked.sort(inWrittenOrder);
    const masters = ranked.filter(({ action, entry }) => action === 'set' && entry.recurrenceId === null);
    const finalMaster = masters.sort(comparePrecedence).at(-1);
    // Exchange names a day by its midnight. Without a master, another mail's date tells that a day is meant.
    const day = ranked.find(({ entry }) => entry.recurrenceId?.kind === 'date')?.entry.recurrenceId;
    this.#anchor = finalMaster ? anchorOf(finalMaster.entry) : (day ?? null);
    for (const [index, revision] of withMidnightsResolved(ranked).entries()) {
      if (revision !== ranked[index]) this.guesses.push('midnight-recurrence-id');
      this.#play(revision);
    }
  }

  /** A number that names an occurrence of this event, however its original start is written. */
  dateKey(recurrenceId: Time): number {
    return occurrenceKey(recurrenceId, this.#anchor);
  }

  revisionFor({ recurrenceId, thisAndFuture }: Identity): RevisionInForce | null {
    if (recurrenceId === null) return this.master;
    return (thisAndFuture ? this.ranges : this.dates).get(this.dateKey(recurrenceId)) ?? null;
  }

  /** The range whose details an occurrence takes. */
  rangeOver(key: number): DateInForce | undefined {
    spend(this.ranges.size / 4);
    let nearest = -Infinity;
    for (const start of this.ranges.keys()) if (start <= key && start > nearest) nearest = start;
    return this.ranges.get(nearest);
  }

  /** The SEQUENCE at which the times of an occurrence without an override last changed. */
  patternRescheduledAt(key: number): number {
    const changes = [this.master, this.rangeOver(key), this.gained.get(key)];
    return Math.max(...changes.map((change) => change?.rescheduledAt ?? 0));
  }

  /** The occurrence as the master and the ranges make it, without its override. */
  patternInstance(recurrenceId: Time): Entry | null {
    return this.#patternAt(recurrenceId)?.instance(recurrenceId) ?? null;
  }

  #patternAt(recurrenceId: Time): Series | null {
    const { master } = this;
    const range = this.rangeOver(this.dateKey(recurrenceId));
    if (master === null || range?.action === 'cancel') return null;
    this.#pattern ??= new Series([master.entry]);
    return range ? new Series([master.entry, range.entry]) : this.#pattern;
  }

  #play(written: RankedRevision): void {
    const { recurrenceId, thisAndFuture } = written.entry;
    spend(60);
    const identity = recurrenceId === null ? 'series' : `${thisAndFuture} ${this.dateKey(recurrenceId)}`;
    const latest = this.#latest.get(identity);
    const revision = latest && cancelsWithoutSequence(written, latest) ? numbered(written, latest.sequence) : written;
    if (latest !== undefined && comparePrecedence(revision, latest) < 0) return;
    if (revision !== written) this.guesses.push('cancel-without-sequence');
    this.#latest.set(identity, revision);
    if (recurrenceId !== null) this.#playDate(revision, recurrenceId);
    else if (revision.action === 'cancel') this.#cancelSeries(revision);
    else this.#setMaster(revision);
  }

  #cancelSeries(revision: RankedRevision): void {
    this.#drop(() => true);
    this.gained.clear();
    this.master = null;
    this.cancellation = revision;
  }

  #setMaster(revision: RankedRevision): void {
    const { entry, rank, sequence } = revision;
    const old = this.master;
    const changesKind = old !== null && (anchorOf(old.entry)?.kind === 'date') !== (anchorOf(entry)?.kind === 'date');
    // A range outlives its first occurrence.
    const hasDate = (date: DateInForce) => (date.entry.thisAndFuture ? knowsOf : generates)(entry, date.recurrenceId);
    if (old && revision.resetsExceptions && hasOtherPattern(old.entry, entry)) this.#resetExceptions(revision);
    // Of several dates under one UID the first is the master, so a later one may become it.
    const isMovedOneOff = old !== null && !old.entry.recurrence && !entry.recurrence && !hasSameTimes(old.entry, entry);
    this.#drop((date) => date.rank < rank || changesKind || isMovedOneOff || !hasDate(date));
    const keepsAnswers = old !== null && !isRescheduled(old.entry, entry);
    if (keepsAnswers) this.#noteGainedDates(old.entry, revision);
    else this.gained.clear();
    this.master = { rescheduledAt: keepsAnswers ? Math.min(old.rescheduledAt, sequence) : sequence, ...revision };
    this.cancellation = null;
    this.#pattern = undefined;
  }

  /** Exchange mails the exceptions to the new pattern one by one, and may stamp them just before their master. */
  #resetExceptions({ sequence, stamp }: RankedRevision): void {
    const isOlder = (date: RankedRevision) => date.sequence < sequence || date.stamp < stamp - MINUTE;
    const count = this.dates.size + this.ranges.size;
    this.#drop(isOlder);
    for (let left = this.dates.size + this.ranges.size; left < count; left++) this.guesses.push('exceptions-reset');
    spend(this.#latest.size);
    for (const [identity, date] of this.#latest)
      if (identity !== 'series' && isOlder(date)) this.#latest.delete(identity);
  }

  #noteGainedDates(old: Entry, { entry: next, sequence }: RankedRevision): void {
    const added = [...(next.recurrence?.dates ?? []), ...(next.recurrence?.periods.map(({ start }) => start) ?? [])];
    for (const recurrenceId of [...exclusionsOnlyIn(old, next), ...added]) {
      if (generates(old, recurrenceId) || !generates(next, recurrenceId)) continue;
      this.gained.set(this.dateKey(recurrenceId), { recurrenceId, rescheduledAt: sequence });
    }
  }

  #playDate(revision: RankedRevision, recurrenceId: Time): void {
    const key = this.dateKey(recurrenceId);
    const { entry, action } = revision;
    const inForce = entry.thisAndFuture ? this.ranges : this.dates;
    if (this.#isOvertaken(revision, recurrenceId)) {
      inForce.delete(key);
      return;
    }
    const rescheduledAt = this.#rescheduledAt(revision, recurrenceId, inForce.get(key));
    if (entry.thisAndFuture) {
      const isCovered = (other: number) => (action === 'cancel' ? other >= key : other === key);
      this.#drop((other, otherKey) => other.rank <= revision.rank && isCovered(otherKey));
    }
    inForce.set(key, { recurrenceId, rescheduledAt, ...revision });
  }

  /** Whether the series as it stands has left this revision behind, although it is stamped no earlier. */
  #isOvertaken({ sequence, rank, stamp }: RankedRevision, recurrenceId: Time): boolean {
    const { cancellation, master } = this;
    if (cancellation !== null && rank <= cancellation.rank) {
      return stamp <= cancellation.stamp || sequence < cancellation.sequence;
    }
    if (master === null || rank > master.rank) return false;
    return sequence < master.sequence && !knowsOf(master.entry, recurrenceId);
  }

  #rescheduledAt({ entry, sequence }: RankedRevision, recurrenceId: Time, old: DateInForce | undefined): number {
    if (old)
      return old.action === 'set' && hasSameTimes(old.entry, entry) ? Math.min(old.rescheduledAt, sequence) : sequence;
    const usual = Math.min(this.patternRescheduledAt(this.dateKey(recurrenceId)), sequence);
    // Making an instance copies the master, so that waits until the start is known to be the same.
    const start = usual < sequence && this.#patternAt(recurrenceId)?.occurrence(recurrenceId)?.start;
    const before = start && anchorOf(entry)?.equals(start) ? this.patternInstance(recurrenceId) : null;
    return before && hasSameTimes(before, entry) ? usual : sequence;
  }

  #drop(isGone: (date: DateInForce, key: number) => boolean): void {
    spend(this.dates.size + this.ranges.size);
    for (const inForce of [this.dates, this.ranges]) {
      for (const [key, date] of inForce) if (isGone(date, key)) inForce.delete(key);
    }
  }
}

/** The organizer outranks everyone whatever their SEQUENCE, so nobody can block an event by claiming its UID first. */
function rankedOf(revision: Revision, authority: Authority | null): RankedRevision {
  return { rank: (speaksForOrganizer(revision.from, authority) ? 2 : 0) + Number(revision.authenticated), ...revision };
}

function withHistories(revisions: RankedRevision[]): RankedRevision[] {
  if (revisions.every(({ history }) => history.length === 0)) return revisions;
  const ofSeries = revisions.filter(({ entry }) => entry.recurrenceId === null);
  const stampsOf = ({ history, stamp }: Revision) => [
    ...history.flatMap(({ steps }) => steps.map((one) => one[1])),
    stamp,
  ];
  return revisions.flatMap((revision) => {
    const { history, entry, rank } = revision;
    if (history.length === 0) return revision;
    const rivals = ofSeries.filter((other) => other !== revision && other.rank === rank);
    const earlier = entry.recurrenceId
      ? supersededIn(history)
      : decisiveIn(history, revision, rivals.flatMap(stampsOf));
    return [...earlier.map((superseded) => ({ ...revision, ...superseded })), revision];
  });
}

/**
 * It is told anew from all that was said, since the true master may still come. Beside masters, only what was written
 * before them all, for the start of one, was the series.
 */
function withLoneSeries(revisions: RankedRevision[]): RankedRevision[] {
  if (!revisions.some(({ entry }) => recursFromOccurrence(entry))) return revisions;
  const masters = revisions.filter(({ action, entry }) => action === 'set' && entry.recurrenceId === null);
  const wasSeries = ({ entry, sequence, stamp }: RankedRevision) => {
    if (masters.length === 0) return true;
    if (!recursFromOccurrence(entry) || !isSameTime(entry.start, entry.recurrenceId)) return false;
    spend(masters.length);
    return (
      masters.every((master) => stamp < master.stamp && sequence <= master.sequence) &&
      masters.some((master) => isSameTime(master.entry.start, entry.start))
    );
  };
  const early = new Set(revisions.filter(wasSeries));
  const repair = loneSeriesRepair([...early].filter(({ action }) => action === 'set').map(({ entry }) => entry));
  return repair ? revisions.map((one) => (early.has(one) ? { ...one, entry: repair(one.entry) } : one)) : revisions;
}

/** Booking services and Cyrus 3.6 do not number a cancellation. It counts if it was stamped and mailed last. */
function cancelsWithoutSequence(revision: RankedRevision, latest: RankedRevision): boolean {
  const { action, sequence, rank, stamp, sentAt } = revision;
  if (action !== 'cancel' || sequence > 0 || latest.sequence === 0 || rank !== latest.rank) return false;
  const mailedAfter = sentAt && latest.sentAt && sentAt - latest.sentAt;
  return mailedAfter >= 0 && (stamp > latest.stamp || mailedAfter > 0);
}

function numbered(revision: RankedRevision, sequence: number): RankedRevision {
  return { ...revision, sequence, entry: revision.entry.with({ sequence }) };
}

/** Of a revision and a cancellation that cannot be told apart, the cancellation stands. */
function comparePrecedence(one: RankedRevision, other: RankedRevision): number {
  return (
    one.rank - other.rank ||
    compareVersions(one, other) ||
    Number(one.action === 'cancel') - Number(other.action === 'cancel')
  );
}

/** Within one mail the master is played first, then its ranges, then its single dates. */
function inWrittenOrder(one: RankedRevision, other: RankedRevision): number {
  return (
    one.rank - other.rank ||
    one.stamp - other.stamp ||
    one.sentAt - other.sentAt ||
    levelOf(one.entry) - levelOf(other.entry) ||
    comparePrecedence(one, other) ||
    (one.entry.recurrenceId?.instantIn(utc) ?? 0) - (other.entry.recurrenceId?.instantIn(utc) ?? 0) ||
    compareEntries(one, other)
  );
}

function levelOf({ recurrenceId, thisAndFuture }: Identity): number {
  return recurrenceId === null ? 0 : thisAndFuture ? 1 : 2;
}
