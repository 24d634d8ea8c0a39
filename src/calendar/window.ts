import { ImipError } from '../errors.js';
import { type Limits, resolveLimits } from '../limits.js';
import { systemZone, type Time, toZone, type Zone } from '../time/index.js';

/** Which occurrences are wanted: those that overlap `[from, to)`. */
export interface OccurrenceWindow {
  /** By default there is no lower bound. */
  readonly from?: Date;
  /** Not part of the window. By default there is no upper bound. */
  readonly to?: Date;
  /** Where dates and floating times are placed; by default the system's zone. */
  readonly zone?: Zone | string;
  /** `work` bounds the search; an agenda also keeps to `occurrences`. */
  readonly limits?: Partial<Limits>;
}

/** A checked window, whose open ends are infinite. */
export interface Bounds {
  readonly from: number;
  readonly to: number;
  readonly zone: Zone;
  readonly limits: Limits;
}

export function boundsOf({ from, to, zone, limits }: OccurrenceWindow): Bounds {
  const bounds = {
    from: from === undefined ? -Infinity : instantOf(from, 'from'),
    to: to === undefined ? Infinity : instantOf(to, 'to'),
    zone: zone === undefined ? systemZone() : toZone(zone),
    limits: resolveLimits(limits),
  };
  if (bounds.from <= bounds.to) return bounds;
  throw new ImipError('invalid-argument', `The window ends (${to?.toJSON()}) before it starts (${from?.toJSON()}).`);
}

export function instantOf(date: Date, name: string): number {
  if (date instanceof Date && !Number.isNaN(date.getTime())) return date.getTime();
  throw new ImipError('invalid-argument', `"${name}" must be a valid Date, not ${String(date)}.`);
}

/** What has no length counts if it starts within the window (RFC 4791 §9.9). */
export function overlaps(start: Time, end: Time, { from, to, zone }: Bounds): boolean {
  const begins = start.instantIn(zone);
  return begins < to && (begins >= from || end.instantIn(zone) > from);
}
