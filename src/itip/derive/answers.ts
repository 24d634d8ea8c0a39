import { groupBy } from '../../group-by.js';
import type { Entry } from '../../ical/index.js';
import { spend } from '../../mail-budget.js';
import { alignTime } from '../../recurrence/index.js';
import { utc } from '../../time/index.js';
import { answererOf, compareAnswers } from '../state/merge.js';
import type { Answer, Reset, StateParts } from '../state/parts.js';
import { anchorOf, generates, hasSameTimes, isRescheduled } from '../timing.js';
import type { Plan } from './plan.js';

/** One person's answers, with those to dates and ranges by their date keys. */
interface PersonsAnswers {
  series?: Answer;
  dates?: Map<number, Answer>;
  ranges?: Map<number, Answer>;
}

/** Tells which answer holds for whom and when. Organizer and attendee reckon alike, and so they agree. */
export class Answers {
  readonly #plan: Plan;
  readonly #byAnswerer = new Map<string, PersonsAnswers>();
  readonly #resets: Map<string, Reset[]>;

  constructor({ answers, resets }: StateParts, plan: Plan) {
    this.#plan = plan;
    this.#resets = groupBy(resets, ({ address }) => address);
    for (const [answerer, all] of groupBy(answers, answererOf)) {
      const given: PersonsAnswers = {};
      this.#byAnswerer.set(answerer, given);
      for (const answer of all.sort(compareAnswers)) {
        const scope = answer.thisAndFuture ? 'ranges' : 'dates';
        if (answer.recurrenceId === null) given.series = answer;
        else given[scope] = (given[scope] ?? new Map()).set(plan.replay.dateKey(answer.recurrenceId), answer);
      }
    }
  }

  hasAnyFrom(answerer: string): boolean {
    return this.#byAnswerer.has(answerer);
  }

  /** Whether the organizer has ever taken someone off the series or this date. No delegation brings them back. */
  wasTakenOff(address: string, entry: Entry): boolean {
    return this.#resetsOf(address, entry).length > 0;
  }

  /** The most specific answer that still holds for the master, range or occurrence. */
  for(answerer: string, entry: Entry): Answer | undefined {
    const given = this.#byAnswerer.get(answerer);
    if (given === undefined) return undefined;
    const [specific, wider] = this.#candidates(given, entry).filter((answer) => this.#holds(answer, answerer, entry));
    return specific?.partstat === 'NEEDS-ACTION' && wider !== undefined && wider.stamp > specific.stamp
      ? wider
      : specific;
  }

  /** Whether the answer was given after the entry's times last changed. */
  #holds(answer: Answer, answerer: string, entry: Entry): boolean {
    if (answer.sequence < this.lowestSequence(answerer, entry)) return false;
    if (answer.recurrenceId === null && entry.recurrenceId !== null) {
      const { master } = this.#plan.series;
      if (master === null || !this.#holds(answer, answerer, master)) return false;
    }
    return answer.times === null || wasGivenFor(answer.times, entry);
  }

  #candidates({ series, dates, ranges }: PersonsAnswers, entry: Entry): Answer[] {
    if (entry.recurrenceId === null || !(dates || ranges)) return series ? [series] : [];
    const key = this.#plan.replay.dateKey(entry.recurrenceId);
    spend(5 + 3 * (ranges?.size ?? 0));
    const covering = [...(ranges ?? [])].filter(([start]) => start <= key).sort(([one], [other]) => other - one);
    const all = [entry.thisAndFuture ? undefined : dates?.get(key), ...covering.map(([, answer]) => answer), series];
    return all.filter((answer) => answer !== undefined);
  }

  /** The SEQUENCE from which on an answer of theirs counts for the entry. */
  lowestSequence(answerer: string, entry: Entry): number {
    const rescheduledAt = this.#plan.rescheduledAt(entry);
    return this.#resetsOf(answerer, entry).reduce((lowest, { sequence }) => Math.max(lowest, sequence), rescheduledAt);
  }

  #resetsOf(address: string, { recurrenceId: date }: Entry): Reset[] {
    const { replay } = this.#plan;
    const applies = ({ recurrenceId }: Reset) =>
      recurrenceId === null || (date !== null && replay.dateKey(recurrenceId) === replay.dateKey(date));
    return this.#resets.get(address)?.filter(applies) ?? [];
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
