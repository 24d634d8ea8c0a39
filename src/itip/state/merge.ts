import type { Entry } from '../../ical/index.js';
import { utc } from '../../time/index.js';
import { keyOf } from '../owner.js';
import { timingOf, timingText } from '../timing.js';
import type { Answer, Revision, Statement } from './parts.js';

// Both merges are commutative and idempotent, which is why delivery order and repeats cannot matter.

const MOST_SUPERSEDED = 200;

/** RFC 5546 §2.1.5: the higher SEQUENCE wins, then the later DTSTAMP. */
export function compareVersions(one: Statement, other: Statement): number {
  return one.entry.sequence - other.entry.sequence || one.stamp - other.stamp || one.sentAt - other.sentAt;
}

/** Settles a tie the same way whichever came first. The times count most, since a superseded revision keeps only those. */
export function compareTexts(one: Statement, other: Statement): number {
  const by = (textOf: (entry: Entry) => string) => {
    const [text, otherText] = [textOf(one.entry), textOf(other.entry)];
    return text === otherText ? 0 : text < otherText ? -1 : 1;
  };
  return by(timingText) || by(({ component }) => component.toString());
}

/** The series, an occurrence or a range, as the entry names it. */
export function identityOf({ recurrenceId, thisAndFuture }: Entry): string {
  if (recurrenceId === null) return 'series';
  return `${thisAndFuture ? 'range' : 'occurrence'} ${recurrenceId.kind} ${recurrenceId.instantIn(utc)}`;
}

/**
 * Keeps the winner of each identity, sender and action whole. Of the others it keeps the times, from which replaying
 * learns when answers lapsed and overrides were dropped. Gives the same list if nothing is new.
 */
export function mergeRevisions(known: readonly Revision[], incoming: readonly Revision[]): readonly Revision[] {
  const slotOf = ({ from, authenticated, action, entry }: Revision) =>
    `${identityOf(entry)} ${action} ${authenticated} ${from}`;
  return mergeBy(slotOf, known, incoming, (old, added) => {
    const all = [...old, ...added].sort(compareVersions);
    const winner = best(old.slice(-1), added, compareVersions);
    const earliest = new Map<string, Revision>();
    for (const revision of all) {
      const timing = `${revision.entry.sequence} ${timingText(revision.entry)}`;
      const isWinnersTwin =
        compareVersions(revision, winner) === 0 && timingText(revision.entry) === timingText(winner.entry);
      if (!earliest.has(timing) && !isWinnersTwin) earliest.set(timing, revision);
    }
    const superseded = [...earliest.values()];
    superseded.splice(1, superseded.length - MOST_SUPERSEDED);
    const isReduced = (revision: Revision) => revision !== old.at(-1) && old.includes(revision);
    return [...superseded.map((one) => (isReduced(one) ? one : { ...one, entry: timingOf(one.entry) })), winner];
  });
}

/** Keeps each attendee's last answer for each identity. Gives the same list if nothing is new. */
export function mergeAnswers(known: readonly Answer[], incoming: readonly Answer[]): readonly Answer[] {
  const slotOf = (answer: Answer) => `${identityOf(answer.entry)} ${answererOf(answer)}`;
  return mergeBy(slotOf, known, incoming, (old, added) => [best(old, added, compareAnswers)]);
}

export function compareAnswers(one: Answer, other: Answer): number {
  // The owner's own are in the order given, whatever SEQUENCE they echo.
  if (one.source !== 'reply') return one.stamp - other.stamp;
  return Number(one.authenticated) - Number(other.authenticated) || compareVersions(one, other);
}

export const OWNER = 'owner';

/** The owner's answers are one set, under whichever alias they were given. */
export function answererOf({ source, entry }: Answer): string {
  return source === 'reply' ? keyOf(entry.attendees[0] ?? { address: '' }) : OWNER;
}

function best<Said extends Statement>(old: Said[], added: Said[], compare: (one: Said, other: Said) => number): Said {
  return [...old, ...added].reduce((kept, next) =>
    (compare(next, kept) || compareTexts(next, kept)) > 0 ? next : kept,
  );
}

function mergeBy<Said>(
  slotOf: (said: Said) => string,
  known: readonly Said[],
  incoming: readonly Said[],
  settle: (old: Said[], added: Said[]) => Said[],
): readonly Said[] {
  const slots = groupBy(known, slotOf);
  let hasNews = false;
  for (const [slot, added] of groupBy(incoming, slotOf)) {
    const old = slots.get(slot) ?? [];
    const settled = old.length + added.length === 1 ? added : settle(old, added);
    hasNews ||= settled.length !== old.length || settled.some((said, index) => said !== old[index]);
    slots.set(slot, settled);
  }
  return hasNews ? [...slots.values()].flat() : known;
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyFor: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyFor(item);
    const group = groups.get(key);
    if (group === undefined) groups.set(key, [item]);
    else group.push(item);
  }
  return groups;
}
