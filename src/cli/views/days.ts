import { CalendarDate, DAY, type Time, ZonedTime } from '../../time/index.js';
import { describeTimes } from '../../wording/index.js';
import type { Reading } from '../options/reading.js';
import { table } from '../terminal/layout.js';
import { dim, type Line, type Piece } from '../terminal/text.js';

/** Something with a start, an end and more to say. */
export interface Dated {
  readonly start: Time;
  readonly end: Time;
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

function hours({ start, end }: Dated, reading: Reading): string {
  const [from, to] = [wallClock(start, reading), wallClock(end, reading)];
  const midnight = (Math.floor(from / DAY) + 1) * DAY;
  if (start.kind === 'date') return to > midnight ? `to ${dayName(to - DAY, reading)}` : 'all day';
  if (end.equals(start)) return clock(from);
  if (to > midnight) return `${clock(from)} to ${dayName(to, reading)}, ${clock(to)}`;
  return `${clock(from)}–${to === midnight ? '24:00' : clock(to)}`;
}

function wallClock(time: Time, { zone }: Reading): number {
  return (time.kind === 'zoned' ? time.inZone(zone) : time).localMilliseconds;
}

function dayName(localMs: number, { language }: Reading): string {
  return describeTimes(CalendarDate.fromLocal(Math.floor(localMs / DAY) * DAY), null, { language });
}

function clock(localMs: number): string {
  return new Date(localMs).toISOString().slice(-13, -5).replace(/:00$/, '');
}
