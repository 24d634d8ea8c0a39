import type { Series } from '../../calendar/index.js';
import type { Entry } from '../../ical/index.js';
import type { Time } from '../../time/index.js';
import { withFileReferences } from '../attachments.js';
import { contentOf, VERSIONING } from '../content.js';
import { withoutUnsent } from '../outgoing.js';
import { remindersIn } from '../reminders.js';
import { anchorOf, occurrenceKey } from '../timing.js';

/** Outlook takes a changed occurrence best in a mail of its own, but nobody wants dozens of those. */
const MOST_SINGLE_MAILS = 5;

/** One message that an attendee needs. */
export interface MessageContent {
  readonly method: 'REQUEST' | 'CANCEL';
  readonly entries: readonly Entry[];
}

/** What takes an attendee from one view of an event to the next. */
export interface Difference {
  readonly contents: readonly MessageContent[];
  /** The dates that they lose or regain; null stands for the series. Their earlier answers do not count there. */
  readonly resets: readonly (Time | null)[];
}

export function differenceBetween(before: Series, after: Series): Difference {
  const whole: MessageContent[] = after.entries.length > 0 ? [{ method: 'REQUEST', entries: after.entries }] : [];
  if (before.entries.length === 0) return { contents: whole, resets: [] };
  if (before.master && !after.master)
    return { contents: [{ method: 'CANCEL', entries: [before.master] }, ...whole], resets: [null] };

  const contents: MessageContent[] = [];
  const resets: Time[] = [];
  for (const recurrenceId of datesNamedIn(before, after)) {
    const [old, next] = [liveInstance(before, recurrenceId), liveInstance(after, recurrenceId)];
    if ((old === null) !== (next === null) && (old !== null || before.master !== null)) resets.push(recurrenceId);
    if (next === null && old !== null) contents.push({ method: 'CANCEL', entries: [old] });
    if (next !== null && (old === null || sentContentOf(old) !== sentContentOf(next))) {
      contents.push({ method: 'REQUEST', entries: [next] });
    }
  }
  const hasNewFrame = frameOf(before) !== frameOf(after);
  if (after.master) return { contents: hasNewFrame || contents.length > MOST_SINGLE_MAILS ? whole : contents, resets };
  return { contents: hasNewFrame ? [...contents, ...rangeMessages(before, after)] : contents, resets };
}

/** The same text for entries that tell a guest the same. */
export function sentContentOf(entry: Entry, ...ignored: string[]): string {
  return contentOf(withoutUnsent(withFileReferences(entry)), [...VERSIONING, ...ignored]) + remindersIn(entry).join('');
}

/** For someone who is invited to ranges but not to the series. */
function rangeMessages(before: Series, after: Series): MessageContent[] {
  const [old, next] = [rangesOf(before), rangesOf(after)];
  const gone = old.filter(
    ({ recurrenceId }) => !next.some((entry) => recurrenceId && entry.recurrenceId?.equals(recurrenceId)),
  );
  return [
    ...gone.map((entry): MessageContent => ({ method: 'CANCEL', entries: [entry] })),
    ...(next.length > 0 ? [{ method: 'REQUEST', entries: after.entries } as const] : []),
  ];
}

function rangesOf(view: Series): Entry[] {
  return view.overrides.filter(({ thisAndFuture }) => thisAndFuture);
}

/** All that is not about single dates. */
function frameOf(view: Series): string {
  const entries = view.master ? [view.master, ...rangesOf(view)] : rangesOf(view);
  return entries.map((entry) => sentContentOf(entry, 'EXDATE')).join('\n\n');
}

function datesNamedIn(before: Series, after: Series): Time[] {
  const anchor = after.master && anchorOf(after.master);
  const times = [before, after].flatMap(({ master, overrides }) => [
    ...(master?.recurrence?.exceptions ?? []),
    ...overrides.flatMap(({ recurrenceId, thisAndFuture }) => (thisAndFuture ? [] : (recurrenceId ?? []))),
  ]);
  return [...new Map(times.map((time) => [occurrenceKey(time, anchor), time])).values()];
}

function liveInstance(view: Series, recurrenceId: Time): Entry | null {
  const entry = view.instance(recurrenceId);
  return entry?.status === 'CANCELLED' ? null : entry;
}
