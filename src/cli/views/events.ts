import type { Attendee, Entry, Person } from '../../ical/index.js';
import type { StoredEvent } from '../../mailbox/index.js';
import type { Notice } from '../../notices.js';
import { FloatingTime, MINUTE, type Time, ZonedTime } from '../../time/index.js';
import { describeRule, describeTimes, withoutMarkup } from '../../wording/index.js';
import type { Reading } from '../options/reading.js';
import { abridged, type Detail, shortened, table } from '../terminal/layout.js';
import { bold, dim, grouped, type Line, type Piece, type Style, styled } from '../terminal/text.js';

const MOST_DATES = 8;
const MOST_DESCRIPTION_LINES = 12;
const LONGEST_DESCRIPTION_LINE = 400;
const ANSWER_STYLES = new Map<string, Style>([
  ['ACCEPTED', 'green'],
  ['COMPLETED', 'green'],
  ['DECLINED', 'red'],
  ['TENTATIVE', 'yellow'],
  ['IN-PROCESS', 'yellow'],
  ['DELEGATED', 'cyan'],
]);

export function title(summary: string | null): Piece {
  return summary?.trim() ? bold(shortened(summary.trim())) : dim('(no title)');
}

export function personName({ name, address }: Pick<Person, 'name' | 'address'>): string {
  return name && name !== address ? `${shortened(name, 60)} <${address}>` : address;
}

export function answerWord(partstat: string): Piece {
  if (partstat === 'NEEDS-ACTION') return dim('no answer');
  return styled(ANSWER_STYLES.get(partstat) ?? 'dim', shortened(partstat.toLowerCase(), 20));
}

/** The times in the reader's zone, or null if there is no start. */
export function when(
  times: { readonly start: Time | null; readonly end?: Time | null },
  reading: Pick<Reading, 'zone' | 'language'>,
): string | null {
  return times.start && describeTimes(times.start, times.end ?? null, reading);
}

/** An event on one line, to tell it from others. The organizer comes first, so that no title can feign one. */
export function eventLabel(event: StoredEvent, reading: Pick<Reading, 'zone' | 'language'>): string {
  const [entry] = event.series.entries;
  if (!entry) return event.cancelled ? '(off the calendar)' : '(only mail so far)';
  const doubt = event.verified || event.role === 'organizer' ? '' : ' (unverified)';
  const organizer = entry.organizer && shortened(entry.organizer.address, 60) + doubt;
  const name = shortened(entry.summary?.trim() || '(no title)', 60);
  return [organizer, name, when({ start: entry.start }, reading)].filter(Boolean).join(' · ');
}

/** The beginning of a description, without its empty lines. */
export function descriptionLines({ description }: Entry): Line[] {
  const lines = withoutMarkup(description ?? '')
    .split('\n')
    .filter((line) => line.trim() !== '');
  const shown = lines.length > MOST_DESCRIPTION_LINES ? lines.slice(0, MOST_DESCRIPTION_LINES - 1) : lines;
  const rest = lines.length - shown.length;
  return [
    ...shown.map((line) => [shortened(line.trim(), LONGEST_DESCRIPTION_LINE)]),
    ...(rest > 0 ? [[dim(`and ${grouped(rest)} more lines`)]] : []),
  ];
}

/** An entry for JSON, with its whole description. */
export function describedJson(entry: Entry): object {
  return { ...entry.toJSON(), description: entry.description };
}

/** An instant to the minute, on the reader's clock. */
export function moment(at: Date, { zone, language }: Reading): string {
  const minute = ZonedTime.fromInstant(Math.floor(at.getTime() / MINUTE) * MINUTE, zone);
  return describeTimes(FloatingTime.fromLocal(minute.localMilliseconds), null, { language });
}

/** When it is, and how it repeats. */
export function timeDetails(entry: Entry, reading: Reading): Detail[] {
  const isTask = entry.type === 'VTODO';
  const scope = entry.thisAndFuture ? ', and those after it' : '';
  const isInPlace = entry.start !== null && entry.recurrenceId?.equals(entry.start) === true;
  return [
    ['occurrence', entry.recurrenceId && `${when(isInPlace ? entry : { start: entry.recurrenceId }, reading)}${scope}`],
    ['when', !isInPlace && when(isTask ? { start: entry.start } : entry, reading)],
    ['due', isTask && when({ start: entry.end }, reading)],
    ['repeats', ...rulesInWords(entry, reading)],
  ];
}

/** When, where, and how it stands. */
export function entryDetails(entry: Entry, reading: Reading): Detail[] {
  const { dates = [], exceptions = [] } = entry.recurrence ?? {};
  const listed = (times: readonly Time[]) =>
    abridged(times, MOST_DATES).map((start) => (typeof start === 'string' ? start : when({ start }, reading)));
  return [
    ...timeDetails(entry, reading),
    ['also', ...listed(dates)],
    ['except', ...listed(exceptions)],
    ['where', entry.location && shortened(entry.location)],
    ['call', entry.conference],
    ['status', entry.status !== 'CONFIRMED' && (entry.status?.toLowerCase() ?? null)],
    ['progress', entry.percentComplete !== null && `${entry.percentComplete}%`],
  ];
}

/** Each attendee with their answer, and with what `remark` has to say about them. */
export function attendeeLines(
  attendees: readonly Attendee[],
  remark: (attendee: Attendee) => Piece = () => '',
): Line[] {
  return table(attendees.map((attendee) => [personName(attendee), answerWord(attendee.partstat), remark(attendee)]));
}

export function noticeLines(notices: readonly Notice[]): (Line | string)[] {
  const lines = notices.map(({ code, message, line }) => [
    message,
    dim(line === undefined ? ` (${code})` : ` (${code}, line ${line})`),
  ]);
  return abridged(lines, 10);
}

function rulesInWords({ recurrence }: Entry, { language }: Reading): string[] {
  return (recurrence?.rules ?? []).map((rule) => describeRule(rule, { start: recurrence?.start, language }));
}
