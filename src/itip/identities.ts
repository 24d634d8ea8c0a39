// Tickets and bookings are often published without a UID, or with the order's number for each of their dates.
import { sha256 } from '#runtime';
import { groupBy } from '../group-by.js';
import type { Entry } from '../ical/index.js';
import { type Time, utc } from '../time/index.js';
import type { SchedulingNoticeCode } from './notices.js';
import { compareTexts } from './state/version.js';
import { anchorOf, generates } from './timing.js';

/** One calendar's entries, so that each event and each of its dates can be told apart. `note` hears of each guess. */
export function withIdentities(
  method: string | null,
  entries: readonly Entry[],
  note: (code: SchedulingNoticeCode) => void,
): readonly Entry[] {
  const isPublished = method === null || method === 'PUBLISH';
  if (!isPublished && method !== 'REQUEST' && method !== 'CANCEL') return entries;
  const underOwnUid = (entry: Entry) => {
    note('uid-from-content');
    return entry.with({
      uid: `${sha256([contentKey(entry)], 'hex').slice(0, 32)}@imip.invalid`,
    });
  };
  // What invites someone needs the sender's own UID, or no answer could be matched.
  const withdraws = ({ attendees, start }: Entry) => method === 'CANCEL' && attendees.length === 0 && start !== null;
  const identified = entries.map((entry) =>
    entry.uid === null && (isPublished || withdraws(entry)) ? underOwnUid(entry) : entry,
  );
  if (entries.length < 2) return identified;

  const masters = identified.filter(
    (entry) => entry.uid !== null && entry.recurrenceId === null && anchorOf(entry) && entry.faults.length === 0,
  );
  const replaced = new Map<Entry, Entry[]>();
  for (const all of groupBy(masters, ({ uid }) => uid).values()) {
    const dates = all.length > 1 ? datesAmong(all) : [];
    const [first, ...others] = dates;
    if (first === undefined || others.length === 0) continue;
    note('several-dates');
    // As added occurrences they are updated and cancelled with their UID. What no series can hold gets a UID of its own.
    const sequence = dates.reduce((highest, date) => Math.max(highest, date.sequence), 0);
    for (const entry of all) replaced.set(entry, entry.sequence < sequence ? [entry] : []);
    replaced.set(first, [first.with({ sequence })]);
    for (const [entry, recurrenceId] of withRecurrenceIds(first, others)) {
      if (recurrenceId === null) note('date-kept-apart');
      replaced.set(entry, [recurrenceId ? entry.with({ recurrenceId, sequence }) : underOwnUid(entry)]);
    }
  }
  return identified.flatMap((entry) => replaced.get(entry) ?? entry);
}

/** Whether published entries of one UID, each from another file of a mail, are the legs of a journey and no copies. */
export function areSeveralDates(entries: readonly Entry[]): boolean {
  const differIn = (read: (entry: Entry) => unknown) => new Set(entries.map(read)).size === entries.length;
  const isDate = ({ recurrenceId, recurrence, summary }: Entry) => !recurrenceId && !recurrence && summary;
  return (
    entries.length > 1 && entries.every(isDate) && differIn(({ summary }) => summary?.trim()) && differIn(startKey)
  );
}

/** A date is named by its start. Where that is taken or of another kind, a free moment after the master's stands in. */
function withRecurrenceIds(master: Entry, dates: readonly Entry[]): [Entry, Time | null][] {
  const anchor = anchorOf(master) as Time;
  const starts = new Set(dates.map(startKey));
  const taken = new Set([startKey(master)]);
  let spare = anchor;
  return dates.map((entry) => {
    if (entry.type !== master.type || entry.recurrence) return [entry, null];
    if (anchorOf(entry)?.kind === anchor.kind && !taken.has(startKey(entry))) {
      taken.add(startKey(entry));
      return [entry, anchorOf(entry)];
    }
    do spare = spare.plus(anchor.kind === 'date' ? { days: 1 } : { seconds: 1 });
    while (starts.has(spare.instantIn(utc)));
    return [entry, generates(master, spare) ? null : spare];
  });
}

/** Those that are no older version or copy of another, with the one that is to be the master first. */
function datesAmong(masters: readonly Entry[]): Entry[] {
  const count = (read: (entry: Entry) => unknown) => new Set(masters.map(read)).size;
  // Some senders count the legs of a journey in SEQUENCE.
  const countsDates =
    count(({ stamp }) => stamp) === 1 && count(({ summary }) => summary) === masters.length && count(startKey) > 1;
  const highest = masters.reduce((most, { sequence }) => Math.max(most, sequence), 0);
  const current = masters.filter(({ sequence }) => sequence === highest || countsDates);
  const latest = [...groupBy(current, startKey).values()].flatMap((same) => {
    const newest = same.reduce((most, { stamp }) => Math.max(most, stamp ?? 0), 0);
    return same.filter(({ stamp }) => (stamp ?? 0) === newest);
  });
  const rank = ({ status, recurrence, start }: Entry) =>
    status === 'CANCELLED' ? 3 : recurrence ? 0 : start?.kind === 'date' ? 2 : 1;
  // Two tickets for one show differ only in their text.
  return [...new Map(latest.map((entry) => [contentKey(entry) + (entry.description?.trim() ?? ''), entry]))]
    .sort(
      ([key, one], [otherKey, other]) =>
        rank(one) - rank(other) || startKey(one) - startKey(other) || compareTexts(key, otherKey),
    )
    .map(([, entry]) => entry);
}

function startKey(entry: Entry): number {
  return anchorOf(entry)?.instantIn(utc) ?? 0;
}

/** Stored UIDs are made from this text, so it must not change. */
function contentKey({ uid, type, start, end, summary, location, component }: Entry): string {
  const moment = (time: Time | null) => time && `${time.kind} ${time.instantIn(utc)}`;
  return JSON.stringify([
    uid,
    type,
    moment(start),
    moment(end),
    summary?.trim(),
    location?.trim(),
    component.text('RRULE'),
  ]);
}
