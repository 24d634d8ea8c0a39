import type { DateTime } from 'luxon';
import { DAY, SECOND } from './civil.js';
import type { Duration } from './duration.js';
import { luxonAt } from './luxon.js';
import { toZone } from './names/find-zone.js';
import { spellICalendar, spellIso } from './spelling.js';
import type { Time } from './time.js';
import { WallClock } from './wall-clock.js';
import { utc, type Zone } from './zone.js';

/** A date and time without a zone: the same reading of the clock wherever the reader is. */
export class FloatingTime extends WallClock<FloatingTime> {
  /** Tells the three kinds of time apart. */
  declare readonly kind: 'floating';
  /** The date and time of day as milliseconds since 1970, read as if they were UTC. */
  declare readonly localMilliseconds: number;

  private constructor(localMs: number) {
    super();
    this.kind = 'floating';
    this.localMilliseconds = localMs;
  }

  /** The time for a wall clock read as if it were UTC, as `Date.UTC` gives it. */
  static fromLocal(localMs: number): FloatingTime {
    return new FloatingTime(localMs);
  }

  /** A floating time at another reading of the clock. */
  withLocal(localMs: number): FloatingTime {
    return new FloatingTime(localMs);
  }

  /** The instant at which a zone's clocks show this time. */
  instantIn(zone: Zone | string): number {
    return toZone(zone).toInstant(this.localMilliseconds);
  }

  /** Whether the other is floating too, and reads the same. */
  equals(other: Time): boolean {
    return other.kind === 'floating' && other.localMilliseconds === this.localMilliseconds;
  }

  /** The time that much later. */
  plus({ days = 0, seconds = 0 }: Partial<Duration>): FloatingTime {
    return new FloatingTime(this.localMilliseconds + days * DAY + seconds * SECOND);
  }

  /** `2027-02-02T10:00:00` */
  toString(): string {
    return spellIso(this.localMilliseconds);
  }

  /** `20270202T100000` */
  toICalendar(): string {
    return spellICalendar(this.localMilliseconds);
  }

  /** This reading of the clock in a zone, by default UTC, as a Luxon `DateTime`. */
  toLuxon(zone: Zone | string = utc): DateTime {
    return luxonAt(this.instantIn(zone), toZone(zone));
  }
}
