import { DAY, findZone, MINUTE, type Time, type Zone, ZonedTime } from '../time/index.js';
import type { TimePhrases } from './card-phrases.js';
import { catalogueOf } from './catalogue.js';
import type { LanguageTag } from './language-tag.js';

/** For whom times are written. */
export interface Reader {
  /** By default each time stays in its own zone. */
  readonly zone?: Zone | undefined;
  readonly language?: LanguageTag | undefined;
}

/** A start and an end on one line: "Tue 2 Feb 2027, 10:00–11:00 (Europe/Berlin)". A date as the end is exclusive. */
export function describeTimes(start: Time, end: Time | null, reader: Reader = {}): string {
  const isAllDay = start.kind === 'date' && end !== null;
  const note = isAllDay ? catalogueOf(reader.language).times.allDay : zoneName(start, reader.zone);
  return withNote(wallClocks(start, end, reader), note);
}

/** The times without the name of their zone. */
export function wallClocks(start: Time, end: Time | null, reader: Reader): string {
  const phrases = catalogueOf(reader.language).times;
  const first = seenIn(start, reader.zone);
  const opening = dateAndClock(first, phrases);
  if (end === null || end.equals(start)) return opening;

  const last = seenIn(end, first.kind === 'zoned' ? first.zone : reader.zone);
  if (last.kind === 'date') {
    const lastDay = last.withLocal(last.localMilliseconds - DAY);
    return lastDay.localMilliseconds > first.localMilliseconds ? `${opening} – ${date(lastDay, phrases)}` : opening;
  }
  const midnight = (Math.floor(first.localMilliseconds / DAY) + 1) * DAY;
  if (first.kind === 'date' || last.localMilliseconds > midnight) return `${opening} – ${dateAndClock(last, phrases)}`;
  const closing = last.localMilliseconds === midnight ? (phrases.region?.endOfDay ?? '24:00') : clock(last, phrases);
  return closing.includes(' ') ? `${opening} – ${closing}` : `${opening}–${closing}`;
}

/**
 * The IANA name of the zone in which a time is shown, also for Outlook's "W. Europe Standard Time". A name that is
 * unknown, or whose clocks differ from the sender's definition at that time, gives the offset.
 */
export function zoneName(time: Time, zone: Zone | undefined): string | null {
  const shown = seenIn(time, zone);
  if (shown.kind !== 'zoned') return null;
  const named = findZone(shown.zone.id);
  return named?.offsetAt(shown.epochMilliseconds) === shown.offset ? named.id : offsetName(shown);
}

/** The time as a reader in `zone` sees it. Dates and floating times are the same everywhere. */
export function seenIn(time: Time, zone: Zone | undefined): Time {
  return time.kind === 'zoned' ? ZonedTime.fromInstant(time.epochMilliseconds, zone ?? time.zone) : time;
}

export function withNote(text: string, note: string | null): string {
  return note === null ? text : `${text} (${note})`;
}

function offsetName({ offset }: ZonedTime): string {
  if (offset === 0) return 'UTC';
  const minutes = Math.round(Math.abs(offset) / MINUTE);
  return `UTC${offset < 0 ? '-' : '+'}${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`;
}

function dateAndClock(time: Time, phrases: TimePhrases): string {
  return time.kind === 'date' ? date(time, phrases) : phrases.dateAndClock(date(time, phrases), clock(time, phrases));
}

function date(time: Time, phrases: TimePhrases): string {
  if (phrases.region) return phrases.region.date(time);
  const { weekday, month } = namesOf(time, phrases);
  return phrases.date(weekday, time.day, month, time.year);
}

export function namesOf(time: Time, phrases: TimePhrases): { weekday: string; month: string } {
  return { weekday: phrases.weekdays[time.weekday - 1] ?? '', month: phrases.months[time.month - 1] ?? '' };
}

function clock(time: Exclude<Time, { kind: 'date' }>, { region }: TimePhrases): string {
  if (region) return region.clock(time.hour, time.minute, time.second);
  return `${twoDigits(time.hour)}:${twoDigits(time.minute)}${time.second === 0 ? '' : `:${twoDigits(time.second)}`}`;
}

function twoDigits(value: number): string {
  return String(value).padStart(2, '0');
}
