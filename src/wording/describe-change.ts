import type { Change } from '../calendar/index.js';
import { ImipError } from '../errors.js';
import { Rule } from '../recurrence/index.js';
import type { Time } from '../time/index.js';
import { catalogueOf } from './catalogue.js';
import { describeRule } from './describe-rule.js';
import { type Reader, wallClocks, withNote, zoneName } from './describe-times.js';
import { oneLine, phraseFor } from './plain-text.js';

const LONGEST_VALUE = 120;
const MOST_LISTED = 10;

/** For whom, and about what, a change is written. */
export interface ChangeOptions extends Reader {
  /** The component's type: a task's end is the day it is due, an event's the day after its last. */
  readonly type?: string | undefined;
}

/** A change in pieces, so that a page can strike out the old value. */
export interface WordedChange {
  readonly label: string;
  /** The occurrence and the person that it concerns; empty for the whole event. */
  readonly scope: string;
  readonly before: string | null;
  readonly after: string;
}

type Values = Pick<WordedChange, 'before' | 'after'>;
type TimeChange = Extract<Change, { kind: 'time' }>;

/** A change on one line, such as "place" and "Room 1 → Room 2". */
export function describeChange(change: Change, options: ChangeOptions = {}): { label: string; text: string } {
  const worded = wordChange(change, options);
  return { label: worded.label, text: changeText(worded) };
}

export function changeText({ scope, before, after }: WordedChange): string {
  return scope + (before === null ? after : `${before} → ${after}`);
}

export function wordChange(change: Change, options: ChangeOptions): WordedChange {
  const { changes, card } = catalogueOf(options.language);
  const scopes: string[] = [];
  const occurrence = change.recurrenceId && wallClocks(change.recurrenceId, null, options);
  if (occurrence && change.thisAndFuture) scopes.push(changes.onwards(occurrence));
  // A moved occurrence is already named by its old time.
  else if (occurrence && change.kind !== 'time') scopes.push(occurrence);
  if (change.kind === 'answer') scopes.push(oneLine(change.address, LONGEST_VALUE));
  const scope = scopes.map((name) => name + card.colon).join('');
  return { label: changes.labels[change.kind], scope, ...valuesOf(change, options) };
}

function valuesOf(change: Change, options: ChangeOptions): Values {
  const { changes, card } = catalogueOf(options.language);
  const both = <Value>(values: { before: Value | null; after: Value | null }, word: (value: Value) => string) => ({
    before: values.before === null ? null : word(values.before),
    after: values.after === null ? changes.nothing : word(values.after),
  });
  switch (change.kind) {
    case 'time':
      return movedTimes(change, options);
    case 'title':
    case 'place':
    case 'organizer':
      return both(change, quote);
    case 'description':
      return both({ before: null, after: change.after }, quote);
    case 'status':
      return both(change, (status) => phraseFor(changes.statuses, status));
    case 'answer':
      return both(change, (answer) => phraseFor(card.answers, answer));
    case 'progress':
      return both(change, (percent) => `${percent}%`);
    case 'rule':
      return both(change, (rule) => ruleInWords(rule, options));
    case 'people':
      return addedAndRemoved(change, quote, options);
    case 'occurrences':
      return addedAndRemoved(change, (time: Time) => wallClocks(time, null, options), options);
  }
}

function quote(text: string): string {
  return oneLine(text, LONGEST_VALUE);
}

/** Names the zone once, unless the two sides differ in it. */
function movedTimes({ before, after }: TimeChange, options: ChangeOptions): Values {
  const [oldZone = null, newZone = null] = [before, after].map(({ start, end }) => {
    const time = start ?? end;
    return time === null ? null : zoneName(time, options.zone);
  });
  return {
    before: withNote(timesOf(before, options), oldZone === newZone ? null : oldZone),
    after: withNote(timesOf(after, options), newZone),
  };
}

function timesOf({ start, end }: TimeChange['after'], options: ChangeOptions): string {
  const { times, changes } = catalogueOf(options.language);
  if (start !== null && options.type !== 'VTODO') return wallClocks(start, end, options);
  const parts = [start && wallClocks(start, null, options), end && times.due(wallClocks(end, null, options))];
  return parts.filter((part) => part !== null).join(' – ') || changes.nothing;
}

function ruleInWords(text: string, { language, zone }: Reader): string {
  try {
    return describeRule(Rule.parse(text), { language, zone });
  } catch (error) {
    if (error instanceof ImipError) return quote(text);
    throw error;
  }
}

function addedAndRemoved<Item>(
  { added, removed }: { added: readonly Item[]; removed: readonly Item[] },
  word: (item: Item) => string,
  reader: Reader,
): Values {
  const { changes, card } = catalogueOf(reader.language);
  const list = (items: readonly Item[]) => {
    const listed = items.slice(0, MOST_LISTED).map(word).join('; ');
    return items.length > MOST_LISTED ? `${listed} ${card.more(items.length - MOST_LISTED)}` : listed;
  };
  const parts: string[] = [];
  if (added.length > 0) parts.push(changes.added(list(added)));
  if (removed.length > 0) parts.push(changes.removed(list(removed)));
  return { before: null, after: parts.join(' · ') };
}
