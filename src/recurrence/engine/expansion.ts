import { DAY, HOUR, MINUTE, SECOND, type Time } from '../../time/index.js';
import { impliedClock, impliedDays } from '../implied.js';
import { faultIn, isFinerThanDaily } from '../parts.js';
import type { Rule } from '../rule.js';
import { earliestLocal, latestLocal, localsOf, positionOf } from '../timeline.js';
import { END_OF_TIME } from './arithmetic.js';
import type { Budget } from './budget.js';
import { CalendarPeriods } from './calendar-periods.js';
import { ClockPeriods, timesWithin } from './clock-periods.js';
import { CountEnd } from './count.js';
import { Cursor } from './cursor.js';
import { DayFilter } from './day-filter.js';
import { Offsets } from './offsets.js';
import type { Periods } from './periods.js';
import { type TimeSource, ZonedSource } from './sources.js';
import { SpillingPeriods } from './spilling-periods.js';

/** One rule applied to one start. Its bounds are positions, as timeline.ts defines them. */
export class Expansion {
  readonly #rule: Rule;
  readonly #start: Time;
  readonly #periods: Periods;
  readonly #countEnd: CountEnd | null = null;
  readonly #firstLocal: number;
  readonly #lastLocal: number;
  readonly #lastPosition: number;

  /** The start is an RRULE's first instance whether or not it matches, and is left to the caller. Not so for EXRULE. */
  constructor(rule: Rule, start: Time, role: 'RRULE' | 'EXRULE' = 'RRULE') {
    const { count, until } = rule;
    const given = role === 'RRULE' ? 1 : 0;
    const untilInstant = until?.kind === 'zoned' && start.kind === 'zoned';
    this.#rule = rule;
    this.#start = start;
    this.#periods = periodsOf(rule, start);
    this.#firstLocal = start.localMilliseconds + given;
    this.#lastPosition = untilInstant ? until.epochMilliseconds : Infinity;
    this.#lastLocal =
      until === null || untilInstant ? Infinity : until.localMilliseconds + (until.kind === 'date' ? DAY - 1 : 0);
    if (count !== null) {
      const zone = start.kind === 'zoned' ? start.zone : null;
      this.#countEnd = new CountEnd(this.#periods, this.#firstLocal, count - given, zone, recursWithinDay(rule));
    }
  }

  /** The instances from one position through another. */
  instances(from: number, through: number, budget: Budget): TimeSource {
    const start = this.#start;
    const first = Math.max(from, positionOf(start) + this.#firstLocal - start.localMilliseconds);
    const last = Math.min(through, this.#lastPosition);
    const cursor = this.#cursor(earliestLocal(first, start), latestLocal(last, start), budget);
    if (start.kind === 'zoned') return new ZonedSource(cursor, start, first, last);
    return {
      next: () => {
        const local = cursor.next();
        return local === Infinity ? null : start.withLocal(local);
      },
    };
  }

  includes(position: number, budget: Budget): boolean {
    if (position > this.#lastPosition || position < positionOf(this.#start)) return false;
    return localsOf(position, this.#start).some((local) => this.#cursor(local, local, budget).next() === local);
  }

  /** A position that no instance lies after, and that is close to the rule's end. */
  bound(budget: Budget): number {
    const counted = this.#countEnd?.within(this.#periods.indexAt(END_OF_TIME), budget) ?? Infinity;
    return Math.min(this.#lastPosition, Math.min(counted, this.#lastLocal, END_OF_TIME) + DAY);
  }

  /** Whether INTERVAL, counted from this time instead of the start, picks the same periods. */
  isInStepWith(time: Time): boolean {
    const moved = periodsOf(this.#rule, time);
    return moved.origin(0) === this.#periods.origin(this.#periods.indexAt(time.localMilliseconds));
  }

  #cursor(from: number, through: number, budget: Budget): Cursor {
    const [first, last] = [Math.max(from, this.#firstLocal), Math.min(through, this.#lastLocal)];
    return new Cursor(this.#periods, first, last, budget, this.#countEnd);
  }
}

/** Whether the rule can give more than one time of day. */
export function recursWithinDay({ frequency, byHour, byMinute, bySecond }: Rule): boolean {
  return isFinerThanDaily(frequency) || byHour.length > 1 || byMinute.length > 1 || bySecond.length > 1;
}

export function checkFitsStart({ frequency }: Rule, start: Time): void {
  if (start.kind === 'date' && isFinerThanDaily(frequency)) {
    throw faultIn(`FREQ=${frequency}`, 'needs a start with a time of day, but DTSTART is a date');
  }
}

function periodsOf(rule: Rule, start: Time): Periods {
  const { frequency, interval, bySetPos: positions } = rule;
  const days = new DayFilter(impliedDays(rule, start), frequency === 'YEARLY');
  const clock = impliedClock(rule, start);
  if (frequency === 'WEEKLY' || frequency === 'MONTHLY' || frequency === 'YEARLY') {
    const times = timesWithin(DAY, clock);
    if (frequency !== 'MONTHLY' || rule.skip === 'OMIT') return new CalendarPeriods(rule, start, days, times);
    // Whole days are moved, which is far less work, unless BYSETPOS chooses among their times.
    return positions.length > 0
      ? new SpillingPeriods(new CalendarPeriods(rule, start, days, times), null)
      : new SpillingPeriods(new CalendarPeriods(rule, start, days, new Offsets([0])), times);
  }
  const length = { SECONDLY: SECOND, MINUTELY: MINUTE, HOURLY: HOUR, DAILY: DAY }[frequency];
  return new ClockPeriods({ start: start.localMilliseconds, length, interval, days, clock, positions });
}
