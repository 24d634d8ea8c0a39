import type { Frequency, Skip, Weekday } from '../recurrence/index.js';

/** What an ordinal can count. */
export type Counted = Weekday | 'day' | 'workday' | 'weekendDay' | 'week' | 'occurrence';

/** Days are the rule's choice ("on Monday and Friday") or a condition on it ("if it is a Monday or a Friday"). */
export type Use = 'choice' | 'condition';

/** Where days are counted. A yearly rule that names no month stays in the one in which it starts. */
export type Scope = 'month' | 'year' | 'startMonth';

/** The worded pieces of a rule. One that the rule does not have is empty. */
export interface RuleOutline {
  readonly frequency: Frequency;
  readonly every: string;
  readonly days: string;
  readonly weeks: string;
  readonly months: string;
  readonly times: readonly string[];
  /** Conditions, positions, the end: each follows as a clause of its own. */
  readonly remarks: readonly string[];
}

/** How a language words a rule. Months count from 1. */
export interface RulePhrases {
  readonly list: Listing;
  /** "every 2 weeks" */
  every(frequency: Frequency, interval: number): string;
  /** Monday to Friday of every week. */
  readonly everyWorkday: string;
  /** "Monday and Thursday" */
  weekdays(weekdays: readonly Weekday[], use: Use): string;
  /** "every Monday", of which a month or year has several. */
  allWeekdays(weekdays: readonly Weekday[]): string;
  /** "the first and last Monday". Ordinals below -2 never come mixed with others, since few languages have words. */
  nth(ordinals: readonly number[], counted: Counted, use: Use): string;
  /** "the 1st and 15th" */
  monthDays(days: readonly number[], use: Use): string;
  /** "3 June" */
  date(dayAndMonth: string): string;
  /** "3 June 2027", or without a year "3 June". */
  longDate(day: number, month: number, year: number | null): string;
  clock(hour: number, minute: number, second?: number): string;
  /** Completes days with "of the year", or with "of June and July". */
  of(days: string, scope: Scope | readonly number[]): string;
  on(days: string): string;
  onlyIf(conditions: readonly string[]): string;
  /** "weeks 1 and 20" */
  weekNumbers(weeks: readonly number[]): string;
  inWeeks(weeks: string): string;
  inMonths(months: readonly number[]): string;
  /** "at 9:00 and 17:30" */
  at(clocks: readonly string[]): string;
  /** "from 9:00 to 16:59" */
  during(from: string, through: string): string;
  /** "at minutes 0 and 30" */
  onClock(hand: 'hour' | 'minute' | 'second', values: readonly number[]): string;
  /** BYSETPOS: "only the last occurrence of each month". */
  positions(occurrences: string, period: Frequency): string;
  readonly skip: Readonly<Record<Exclude<Skip, 'OMIT'>, string>>;
  weekStart(weekday: Weekday): string;
  count(count: number): string;
  until(date: string, clock: string | null): string;
  sentence(outline: RuleOutline): string;
  /** One item of a list of dates: "3 June 2027 at 9:00". */
  fullDate(date: string, clock: string | null): string;
  onDates(dates: string): string;
  /** Each takes a worded rule, or what `onDates` gives. */
  also(pattern: string): string;
  except(pattern: string): string;
  readonly semicolon: string;
}

/** Joins items by "and", or as a condition by "or". */
export interface Listing {
  (items: readonly string[], use?: Use): string;
  /** The same, with each long run as a span: "1, 5 to 9 and 20". */
  numbers(values: readonly number[], word?: (value: number) => string, use?: Use): string;
}

const SHORTEST_SPAN = 4;
/** Ordinals up to this one are written as words. */
const LAST_SPELLED = 5;

export function listing(marks: Readonly<Record<'comma' | 'and' | 'or' | 'to', string>>): Listing {
  const list = (items: readonly string[], use: Use = 'choice') =>
    items.length < 2
      ? items.join('')
      : items.slice(0, -1).join(marks.comma) + (use === 'choice' ? marks.and : marks.or) + items.at(-1);
  const numbers: Listing['numbers'] = (values, word = String, use = 'choice') =>
    list(
      runsOf(values).flatMap((run) =>
        run.length < SHORTEST_SPAN
          ? run.map((value) => word(value))
          : word(Math.min(...run)) + marks.to + word(Math.max(...run)),
      ),
      use,
    );
  return Object.assign(list, { numbers });
}

/** Cuts a list wherever a number is not one more than the last. */
export function runsOf(values: readonly number[]): number[][] {
  const runs: number[][] = [];
  for (const value of values) {
    const run = runs.at(-1);
    if (run?.at(-1) === value - 1) run.push(value);
    else runs.push([value]);
  }
  return runs;
}

/** Words for ordinals: from `first` and `last` where all of one sign are small, else by `figure`. */
export function ordinalWords(
  ordinals: readonly number[],
  words: { readonly first: readonly string[]; readonly last: readonly string[] },
  figure: (distance: number, fromEnd: boolean) => string,
): string[] {
  const isSpelled = ordinals.every((ordinal) => ordinal <= LAST_SPELLED);
  return ordinals.map((ordinal) => {
    const word = ordinal < 0 ? words.last[-ordinal - 1] : isSpelled ? words.first[ordinal - 1] : undefined;
    return word ?? figure(Math.abs(ordinal), ordinal < 0);
  });
}

/** Whether the ordinals are those that come apart from the rest, as "third from the end". */
export function areFarFromEnd(ordinals: readonly number[]): boolean {
  return ordinals.some((ordinal) => ordinal < -2);
}

/** The word order of the European languages: from the frequency to the end. */
export function frequencyFirst({ every, days, weeks, months, times, remarks }: RuleOutline): string {
  const pattern = [every, days, weeks, months, times.join(', ')].filter((piece) => piece !== '');
  return [pattern.join(' '), ...remarks].join(', ');
}

/** Looks a month up in twelve names that are separated by spaces. */
export function monthNames(names: string): (month: number) => string {
  const list = names.split(' ');
  return (month) => list[month - 1] ?? '';
}

/** "9:00", and "9:00:30" where the seconds matter. */
export function plainClock(hour: number, minute: number, second = 0): string {
  const rest = (second === 0 ? [minute] : [minute, second]).map((value) => String(value).padStart(2, '0'));
  return [hour, ...rest].join(':');
}
