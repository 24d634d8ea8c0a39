import { DAY, type Time } from '../../time/index.js';
import type { Rule } from '../rule.js';
import { stepsAround } from './arithmetic.js';
import type { Budget } from './budget.js';
import { type Units, unitsOf } from './calendar-units.js';
import type { DayFilter } from './day-filter.js';
import { Offsets } from './offsets.js';
import type { Periods } from './periods.js';

/** The periods of FREQ=WEEKLY, MONTHLY and YEARLY. They come in a few shapes, and each shape is worked out once. */
export class CalendarPeriods implements Periods {
  readonly cycle: number;
  readonly #rule: Rule;
  readonly #units: Units;
  readonly #times: Offsets;
  readonly #byShape: (Offsets | undefined)[] = [];
  // The period last asked about. The cursor and the tally for COUNT both ask about each in turn.
  #index = Number.NaN;
  #firstDay = 0;
  #offsets: Offsets | null = null;

  constructor(rule: Rule, start: Time, filter: DayFilter, times: Offsets) {
    this.#rule = rule;
    this.#units = unitsOf(rule, start, filter);
    this.#times = times;
    this.cycle = stepsAround(this.#units.cycle, rule.interval);
  }

  indexAt(local: number): number {
    return Math.floor((this.#units.containing(Math.floor(local / DAY)) - this.#units.anchor) / this.#rule.interval);
  }

  origin(index: number): number {
    this.#turnTo(index);
    return this.#firstDay * DAY;
  }

  offsets(index: number, budget: Budget): Offsets {
    this.#turnTo(index);
    if (this.#offsets === null) {
      const unit = this.#unit(index);
      const shape = this.#units.shape(unit, this.#firstDay);
      this.#offsets = this.#byShape[shape] ?? this.#layOut(shape, unit, budget);
    }
    return this.#offsets;
  }

  following(index: number): number {
    return index + 1;
  }

  #turnTo(index: number): void {
    if (index === this.#index) return;
    this.#index = index;
    this.#firstDay = this.#units.firstDay(this.#unit(index));
    this.#offsets = null;
  }

  #layOut(shape: number, unit: number, budget: Budget): Offsets {
    const days = new Offsets(
      this.#units.days(unit, budget).map((day) => (day - this.#firstDay) * DAY),
      this.#times,
    );
    this.#byShape[shape] = days.select(this.#rule.bySetPos);
    return this.#byShape[shape];
  }

  #unit(index: number): number {
    return this.#units.anchor + index * this.#rule.interval;
  }
}
