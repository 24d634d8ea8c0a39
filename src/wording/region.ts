import type { Catalogue } from './catalogue.js';

/** A leap year that begins on a Monday. */
const SAMPLE_YEAR = 2024;

/** A language's catalogue with the dates and the clock of a tag's region, as the runtime's `Intl` has them. */
export function inRegion(catalogue: Catalogue, tag: string): Catalogue {
  const { rules, times } = catalogue;
  const writer = (options: Intl.DateTimeFormatOptions) => {
    let format: Intl.DateTimeFormat | undefined;
    return (at: Date, replaced: Partial<Record<string, string>> = {}): string => {
      // A rule counts Gregorian months, and the sentences around a date have Latin digits, whatever the tag asks for.
      format ??= new Intl.DateTimeFormat(tag, {
        ...options,
        calendar: 'gregory',
        numberingSystem: 'latn',
        timeZone: 'UTC',
      });
      const pieces = format.formatToParts(at).map(({ type, value }) => replaced[type] ?? value);
      // Runtimes differ in the space before "AM": U+202F since ICU 72, and a plain one where that is patched out.
      return pieces.join('').replace(/\s/g, ' ');
    };
  };
  const [weekdayName, monthName] = [writer({ weekday: 'short' }), writer({ month: 'short' })];
  const shortDate = writer({ weekday: 'short', day: 'numeric', month: 'short', year: 'numeric' });
  const longDate = writer({ day: 'numeric', month: 'long', year: 'numeric' });
  const dayAndMonth = writer({ day: 'numeric', month: 'long' });
  const [minutes, seconds] = [writer({ timeStyle: 'short' }), writer({ timeStyle: 'medium' })];

  const clock = (hour: number, minute: number, second = 0): string =>
    (second === 0 ? minutes : seconds)(new Date(Date.UTC(SAMPLE_YEAR, 0, 1, hour, minute, second)));
  const hasTwelveHours = !clock(13, 0).includes('13');
  const dayNumber = (day: number) => (day === 1 ? { day: times.firstDay } : {});
  return {
    ...catalogue,
    rules: {
      ...rules,
      clock,
      longDate: (day, month, year) =>
        (year === null ? dayAndMonth : longDate)(dateOf(year ?? SAMPLE_YEAR, month, day), dayNumber(day)),
    },
    times: {
      ...times,
      weekdays: times.weekdays.map((_, index) => weekdayName(dateOf(SAMPLE_YEAR, 1, index + 1))),
      months: times.months.map((_, index) => monthName(dateOf(SAMPLE_YEAR, index + 1, 1))),
      region: {
        date: ({ year, month, day }) => shortDate(dateOf(year, month, day), dayNumber(day)),
        clock,
        endOfDay: minutes(new Date(0), hasTwelveHours ? {} : { hour: '24' }),
      },
    },
  };
}

/** `Date.UTC` would take a year below 100 for one of the 1900s. */
function dateOf(year: number, month: number, day: number): Date {
  return new Date(new Date(0).setUTCFullYear(year, month - 1, day));
}
