import { ImipError } from '../../errors.js';
import { CalendarDate } from '../calendar-date.js';
import { isRealDate, modulo } from '../civil.js';
import { quote } from '../spelling.js';
import { countedFrom, monthNamed, weekdayNamed } from './words.js';

const DAYS_FROM_TODAY = new Map([
  ['day before yesterday', -2],
  ['yesterday', -1],
  ['today', 0],
  ['tomorrow', 1],
  ['day after tomorrow', 2],
]);
const YEAR_FIRST = /^(\d{4})(?:[-/.年](\d\d?)[-/.月](\d\d?)日?|(\d\d)(\d\d))$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)(?:\2(\d{4}|\d\d)?)?$/;
const DAY_FIRST =
  /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[ -]?(?:of |de )?(?<month>\p{L}+\.?)(?:[ -]?(?:de )?(?<year>\d{4}))?$/u;
const MONTH_FIRST = /^(?<month>\p{L}+\.?) (?<day>\d\d?)(?:st|nd|rd|th)?(?: (?<year>\d{4}))?$/u;
/** The longest wait for a 29 February. */
const YEARS_BETWEEN_LEAP_DAYS = 8;

/** Reads plain words that name one day. Null if they do not; throws if they try to and name none, or two. */
export function readTypedDate(words: string, today: CalendarDate): CalendarDate | null {
  const date = relativeDate(words.replace(/^(?:on )?(?:the )?/, ''), today) ?? writtenDate(words, today);
  if (date) return date;
  const [, first = '', rest = ''] = /^(\S+) (.+)$/.exec(words) ?? [];
  const weekday = weekdayNamed(first);
  const after = weekday === null ? null : writtenDate(rest, today);
  if (after === null || after.weekday === weekday) return after;
  throw new ImipError('invalid-data', `${quote(words)} contradicts itself: ${after} falls on another weekday.`);
}

function relativeDate(words: string, today: CalendarDate): CalendarDate | null {
  const days = DAYS_FROM_TODAY.get(words);
  if (days !== undefined) return today.plus({ days });
  if (words.startsWith('in ')) return countedFrom(today, words.slice(3), 1);
  if (words.endsWith(' ago')) return countedFrom(today, words.slice(0, -4), -1);
  const [, which, name = ''] = /^(?:(this|next|last) )?(\S+)$/.exec(words) ?? [];
  const weekday = weekdayNamed(name);
  if (weekday === null) return null;
  const ahead = modulo(weekday - today.weekday, 7);
  return today.plus({ days: which === 'last' ? ahead - 7 : which === 'next' ? ahead || 7 : ahead });
}

function writtenDate(words: string, today: CalendarDate): CalendarDate | null {
  const [year = null, month, day] = numbersOf(words) ?? [];
  if (month === undefined || day === undefined) return null;
  const years =
    year !== null ? [year] : Array.from({ length: YEARS_BETWEEN_LEAP_DAYS + 1 }, (_, ahead) => today.year + ahead);
  const dates = years.filter((one) => isRealDate(one, month, day)).map((one) => CalendarDate.of(one, month, day));
  const date = dates.find(({ julianDay }) => year !== null || julianDay >= today.julianDay);
  if (date) return date;
  throw new ImipError('invalid-data', `${quote(words)} names a day that does not exist.`);
}

type Numbers = readonly [year: number | null, month: number, day: number];

function numbersOf(words: string): Numbers | null {
  const [, year, month, day, packedMonth, packedDay] = YEAR_FIRST.exec(words) ?? [];
  if (year) return [Number(year), Number(month ?? packedMonth), Number(day ?? packedDay)];
  const named = (DAY_FIRST.exec(words) ?? MONTH_FIRST.exec(words))?.groups;
  if (!named) return yearLast(words);
  const number = monthNamed(named.month ?? '');
  return number === null ? null : [named.year ? Number(named.year) : null, number, Number(named.day)];
}

/** Those who write dots all put the day first. With slashes and hyphens, both orders are in use. */
function yearLast(words: string): Numbers | null {
  const [, one, separator, two, year] = YEAR_LAST.exec(words) ?? [];
  if (!one || !two) return null;
  if (year?.length === 2) {
    throw new ImipError('invalid-data', `${quote(words)} is ambiguous. Write the year in full, as in 2027-02-02.`);
  }
  const [first, second] = [Number(one), Number(two)];
  if (separator !== '.' && first !== second && Math.min(first, second) > 0 && Math.max(first, second) <= 12) {
    const spell = (month: string, day: string) => `${year ?? 'YYYY'}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
    const choices = `Write ${spell(two, one)} if the day comes first, or ${spell(one, two)} if the month does.`;
    throw new ImipError('invalid-data', `${quote(words)} is ambiguous: people write dates both ways round. ${choices}`);
  }
  const dayComesFirst = separator === '.' || second <= 12;
  return [year ? Number(year) : null, dayComesFirst ? second : first, dayComesFirst ? first : second];
}
