import { CalendarDate, DAY, FloatingTime, type Time, ZonedTime } from '../../time/index.js';
import { catalogueOf, describeTimes } from '../../wording/index.js';
import type { Reading } from '../options/reading.js';
import { table } from '../terminal/layout.js';
import { dim, type Line, type Piece } from '../terminal/text.js';

interface Times {
  readonly start: Time;
  readonly end: Time;
}

/** Something with a start, an end and more to say. */
export interface Dated extends Times {
  readonly cells: readonly Piece[];
}

/** A row each, on the reader's wall clock. A day is named once, and the zone at the end. */
export function dayTable(rows: readonly Dated[], reading: Reading): Line[] {
  const days = rows.map(({ start }) => dayName(wallClock(start, reading), reading));
  const lines = table(
    rows.map((row, index) => [
      days[index] === days[index - 1] ? '' : (days[index] ?? ''),
      hours(row, reading),
      ...row.cells,
      dim(laterEnd(row, reading)),
    ]),
  );
  return rows.some(({ start }) => start.kind === 'zoned')
    ? [...lines, [dim(`Times are in ${reading.zone.id}.`)]]
    : lines;
}

/** A window in words, by its days where it begins and ends at midnight. */
export function windowName({ from, to }: { readonly from: Date; readonly to?: Date }, reading: Reading): string {
  const first = ZonedTime.fromInstant(from.getTime(), reading.zone);
  if (!to) return `from ${describeTimes(first, null, reading)}`;
  const last = ZonedTime.fromInstant(to.getTime(), reading.zone);
  const [start, end] = [first.localMilliseconds, last.localMilliseconds];
  if (start % DAY !== 0 || end % DAY !== 0) return describeTimes(first, last, reading);
  return end - start > DAY ? `${dayName(start, reading)} – ${dayName(end - DAY, reading)}` : dayName(start, reading);
}

/** The times without their zone, and without their day if that is the day of `beside`. */
export function briefTimes(times: Times, beside: Time | null, reading: Reading): string {
  const day = dayName(wallClock(times.start, reading), reading);
  const isSameDay = beside !== null && day === dayName(wallClock(beside, reading), reading);
  return [isSameDay ? '' : day, hours(times, reading), laterEnd(times, reading)].filter(Boolean).join(', ');
}

function hours({ start, end }: Times, reading: Reading): string {
  const [from, to] = [wallClock(start, reading), wallClock(end, reading)];
  if (start.kind === 'date') return 'all day';
  const opening = clock(from, reading);
  if (end.equals(start)) return opening;
  if (to > midnightAfter(from)) return `${opening}–…`;
  const endOfDay = catalogueOf(reading.language).times.region?.endOfDay ?? '24:00';
  return `${opening}–${to === midnightAfter(from) ? endOfDay : clock(to, reading)}`;
}

/** Empty for what ends on the day that it starts. */
function laterEnd({ start, end }: Times, reading: Reading): string {
  const to = wallClock(end, reading);
  if (to <= midnightAfter(wallClock(start, reading))) return '';
  return start.kind === 'date'
    ? `until ${dayName(to - DAY, reading)}`
    : `until ${dayName(to, reading)}, ${clock(to, reading)}`;
}

function midnightAfter(localMs: number): number {
  return (Math.floor(localMs / DAY) + 1) * DAY;
}

function wallClock(time: Time, { zone }: Reading): number {
  return (time.kind === 'zoned' ? ZonedTime.fromInstant(time.epochMilliseconds, zone) : time).localMilliseconds;
}

function dayName(localMs: number, { language }: Reading): string {
  return describeTimes(CalendarDate.fromLocal(Math.floor(localMs / DAY) * DAY), null, { language });
}

function clock(localMs: number, { language }: Reading): string {
  const { hour, minute, second } = FloatingTime.fromLocal(localMs);
  const { region } = catalogueOf(language).times;
  if (region) return region.clock(hour, minute, second);
  const parts = second === 0 ? [hour, minute] : [hour, minute, second];
  return parts.map((part) => String(part).padStart(2, '0')).join(':');
}
