import type { Entry } from '../../ical/index.js';
import { alignTime } from '../../recurrence/index.js';
import { type Time, utc } from '../../time/index.js';
import { answererOf, compareAnswers, groupBy } from '../state/merge.js';
import type { Answer, Reset, StateParts } from '../state/parts.js';
import { anchorOf, generates, hasSameTimes, isRescheduled } from '../timing.js';
import type { Plan } from './plan.js';

/** One person's answers. */
interface Sheet {
  series?: Answer;
  readonly dates: Map<number, Answer>;
  readonly ranges: Map<number, Answer>;
}

/** Tells which answer holds for whom and when. Organizer and attendee reckon alike, and so they agree. */
export class Answers {
  readonly #plan: Plan;
  readonly #sheets = new Map<string, Sheet>();
  readonly #resets: Map<string, Reset[]>;

  constructor({ answers, resets }: StateParts, plan: Plan) {
    this.#plan = plan;
    this.#resets = groupBy(resets, ({ address }) => address);
    for (const answer of [...answers].sort(compareAnswers)) {
      const { recurrenceId, thisAndFuture } = answer.entry;
      const sheet: Sheet = this.#sheets.get(answererOf(answer)) ?? { dates: new Map(), ranges: new Map() };
      this.#sheets.set(answererOf(answer), sheet);
      if (recurrenceId === null) sheet.series = answer;
      else (thisAndFuture ? sheet.ranges : sheet.dates).set(plan.replay.keyOf(recurrenceId), answer);
    }
  }

  hasAnyFrom(answerer: string): boolean {
    return this.#sheets.has(answerer);
  }

  /** The most specific answer that still holds for the master, range or occurrence. */
  for(answerer: string, entry: Entry): Answer | undefined {
    const sheet = this.#sheets.get(answerer);
    if (sheet === undefined) return undefined;
    const [specific, wider] = this.#candidates(sheet, entry).filter((answer) => this.holds(answer, entry));
    const saysNothing = specific?.entry.attendees[0]?.partstat === 'NEEDS-ACTION';
    return saysNothing && wider !== undefined && wider.stamp > specific.stamp ? wider : specific;
  }

  /** Whether the answer was given after the entry's times last changed. */
  holds(answer: Answer, entry: Entry): boolean {
    const answered = answer.entry;
    if (answered.sequence < this.#floor(answererOf(answer), entry)) return false;
    if (answered.recurrenceId === null && entry.recurrenceId !== null) {
      const { master } = this.#plan.series;
      if (master === null || !this.holds(answer, master)) return false;
    }
    // Some senders change the times without raising SEQUENCE.
    return answer.source === 'reply' || wasGivenFor(answered, entry);
  }

  #candidates({ series, dates, ranges }: Sheet, { recurrenceId, thisAndFuture }: Entry): Answer[] {
    if (recurrenceId === null) return series ? [series] : [];
    const key = this.#plan.replay.keyOf(recurrenceId);
    const covering = [...ranges].filter(([start]) => start <= key).sort(([one], [other]) => other - one);
    const all = [thisAndFuture ? undefined : dates.get(key), ...covering.map(([, answer]) => answer), series];
    return all.filter((answer) => answer !== undefined);
  }

  #floor(answerer: string, entry: Entry): number {
    const { replay } = this.#plan;
    const applies = (time: Time | null) =>
      time === null || (entry.recurrenceId !== null && replay.keyOf(time) === replay.keyOf(entry.recurrenceId));
    const resets = this.#resets.get(answerer)?.filter(({ recurrenceId }) => applies(recurrenceId)) ?? [];
    return Math.max(this.#plan.since(entry), ...resets.map(({ sequence }) => sequence));
  }
}

/** Whether the entry takes place when the owner thought it would. */
export function wasGivenFor(answered: Entry, entry: Entry): boolean {
  if (entry.recurrenceId === null) return !isRescheduled(answered, entry);
  if (answered.recurrenceId !== null && !answered.thisAndFuture) return hasSameTimes(answered, entry);
  if (answered.recurrenceId === null && !generates(answered, entry.recurrenceId)) return false;
  return shiftOf(answered) === shiftOf(entry) && lengthOf(answered) === lengthOf(entry);
}

/** By how much of the wall clock an entry is moved from its original start. */
export function shiftOf(entry: Entry): number {
  const [start, original] = [anchorOf(entry), entry.recurrenceId];
  return start && original ? start.localMilliseconds - alignTime(original, start).localMilliseconds : 0;
}

export function lengthOf({ start, end }: Entry): number {
  return start && end ? end.instantIn(utc) - start.instantIn(utc) : 0;
}
