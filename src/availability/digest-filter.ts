// A store finds digests by the hour, with room for any season. For a short window most of them are then told apart by
// their wall clock alone, which spares making their times and compiling their rules.
import { zoneByKey } from '../ical/index.js';
import { DAY, modulo, SECOND } from '../time/index.js';
import type { DigestJson, TimesJson } from './digest.js';

type Placement = readonly [start: TimesJson[0], days: number, seconds: number, ...unknown[]];

const VARYING_CLOCK = /FREQ=(?:HOUR|MINUTE|SECOND)LY|BY(?:HOUR|MINUTE|SECOND)/;
/** The zone, start and length at the head of a digest. */
const HEAD = /^\["\w*","whole",\[\[\["([^"\\]*)",(-?\d+)\],(\d+),(\d+),/;
/** The last text of an event that has neither a rule nor dates, and the lists that it closes. */
const SINGLE_END = /(?:"|null|false)\]\],\[\]\]$/;

/** Whether this is its event's only digest, as far as its head shows. */
export function isOnlyDigest(digest: string): boolean {
  return HEAD.test(digest);
}

/** A test that is false only for a digest of which nothing overlaps these instants. */
export function digestFilter(from: number, to: number): (digest: string) => boolean {
  if (to - from > DAY) return () => true;
  const windows = new Map<string, readonly [number, number]>();

  /** The window on a zone's wall clock, by whichever offset holds around it. */
  function windowIn(key: string): readonly [number, number] | undefined {
    const zone = windows.has(key) || key === 'date' || key === 'floating' ? null : zoneByKey(key);
    if (zone) {
      const offsets = [from - 2 * DAY, from, to + DAY].map((instant) => zone.offsetAt(instant));
      windows.set(key, [from + Math.min(...offsets), to + Math.max(...offsets)]);
    }
    return windows.get(key);
  }

  function mayOverlap([[key, local], days, seconds]: Placement, isOnAnyDay: boolean): boolean {
    const window = windowIn(key);
    const length = days * DAY + seconds * SECOND;
    if (window === undefined || !(length <= DAY)) return true;
    const earliest = window[0] - length;
    const start = isOnAnyDay ? earliest + modulo(local - earliest, DAY) : local;
    return !(start < earliest || start >= window[1]);
  }

  return (digest) => {
    try {
      // Most are single events, whose head tells all.
      const head = SINGLE_END.test(digest.slice(-11)) && HEAD.exec(digest);
      if (head) return mayOverlap([[head[1] ?? '', Number(head[2])], Number(head[3]), Number(head[4])], false);
      const [, layout, master, dates]: DigestJson = JSON.parse(digest);
      if (layout === 'irregular' || dates.some(([, times]) => times && mayOverlap(times, false))) return true;
      if (master === null) return false;
      const [times, recurrence] = master;
      if (recurrence === undefined) return mayOverlap(times, false);
      const [rules, , added] = recurrence;
      return added.length > 0 || rules.some((rule) => VARYING_CLOCK.test(rule)) || mayOverlap(times, true);
    } catch {
      // Opening the event will tell what is on.
      return true;
    }
  };
}
