import type { DateTime } from 'luxon';
import { DAY, MINUTE, SECOND } from './civil.js';
import type { Duration } from './duration.js';
import { luxonAt } from './luxon.js';
import { toZone } from './names/find-zone.js';
import { formatOffset, spellICalendar, spellIso } from './spelling.js';
import type { Time } from './time.js';
import { WallClock } from './wall-clock.js';
import { utc, type Zone } from './zone.js';

/** An instant, with the zone whose clocks it is read on. */
export class ZonedTime extends WallClock<ZonedTime> {
  // The fields are only declared, since initialising each twice doubles the cost of making a time.
  /** Tells the three kinds of time apart. */
  declare readonly kind: 'zoned';
  /** The zone whose clocks the time is read on. */
  declare readonly zone: Zone;
  /** The instant, as milliseconds since 1970. */
  declare readonly epochMilliseconds: number;
  /**
   * The date and time of day as milliseconds since 1970, read as if they were UTC. A time made from a reading that the
   * clocks skip keeps that reading here and in `hour`, so that a series which starts at 02:30 stays at 02:30.
   */
  declare readonly localMilliseconds: number;

  private constructor(epochMs: number, localMs: number, zone: Zone) {
    super();
    this.kind = 'zoned';
    this.zone = zone;
    this.epochMilliseconds = epochMs;
    this.localMilliseconds = localMs;
  }

  /** The time at which a zone's clocks show `localMs`, a wall clock read as if it were UTC. */
  static fromLocal(localMs: number, zoneOrName: Zone | string): ZonedTime {
    const zone = typeof zoneOrName === 'string' ? toZone(zoneOrName) : zoneOrName;
    return new ZonedTime(zone.toInstant(localMs), localMs, zone);
  }

  /** A `Date` or milliseconds since 1970, read on a zone's clocks. */
  static fromInstant(instant: number | Date, zoneOrName: Zone | string): ZonedTime {
    const epochMs = typeof instant === 'number' ? instant : instant.getTime();
    const zone = typeof zoneOrName === 'string' ? toZone(zoneOrName) : zoneOrName;
    return new ZonedTime(epochMs, epochMs + zone.offsetAt(epochMs), zone);
  }

  /** The milliseconds by which the zone is ahead of UTC at this instant. */
  get offset(): number {
    return this.zone.offsetAt(this.epochMilliseconds);
  }

  /** The time at another reading of the same zone's clocks. */
  withLocal(localMs: number): ZonedTime {
    return ZonedTime.fromLocal(localMs, this.zone);
  }

  /** The same instant on another zone's clocks. */
  inZone(zone: Zone | string): ZonedTime {
    return zone === this.zone ? this : ZonedTime.fromInstant(this.epochMilliseconds, zone);
  }

  /** The instant, which for a zoned time does not depend on the reader's zone. */
  instantIn(_zone?: Zone | string): number {
    return this.epochMilliseconds;
  }

  /** Whether the other is the same instant, in whichever zone. */
  equals(other: Time): boolean {
    return other.kind === 'zoned' && other.epochMilliseconds === this.epochMilliseconds;
  }

  /** The time that much later: days by the wall clock first, then exact seconds (RFC 5545 §3.3.6). */
  plus({ days = 0, seconds = 0 }: Partial<Duration>): ZonedTime {
    const onDay = days === 0 ? this : this.withLocal(this.localMilliseconds + days * DAY);
    return seconds === 0 ? onDay : ZonedTime.fromInstant(onDay.epochMilliseconds + seconds * SECOND, this.zone);
  }

  /** RFC 3339: `2027-02-02T10:00:00+01:00`, or with `Z` in UTC. */
  toString(): string {
    if (this.zone === utc) return `${spellIso(this.epochMilliseconds)}Z`;
    // RFC 3339 cannot write the seconds of a local mean time's offset; the instant stays exact.
    const offset = Math.round(this.offset / MINUTE) * MINUTE;
    return spellIso(this.epochMilliseconds + offset) + formatOffset(offset);
  }

  /** `20270202T100000`, to go with a TZID, or with `Z` in UTC. */
  toICalendar(): string {
    return spellICalendar(this.localMilliseconds) + (this.zone === utc ? 'Z' : '');
  }

  /** The instant as a `Date`. */
  toDate(): Date {
    return new Date(this.epochMilliseconds);
  }

  /** The instant as a Luxon `DateTime`, in its own zone unless another is given. */
  toLuxon(zone: Zone | string = this.zone): DateTime {
    return luxonAt(this.epochMilliseconds, toZone(zone));
  }
}
