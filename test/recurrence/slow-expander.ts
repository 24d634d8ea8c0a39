// A second expander that shares no code with the engine: it tries every day, and asks Intl about zones.

import type { Rule, Time } from './support.js';

const DAY = 86_400_000;
const WEEKDAYS = ['SU', 'MO', 'TU', 'WE', 'TH', 'FR', 'SA'];
const CLOCK_UNITS = { SECONDLY: 1000, MINUTELY: 60_000, HOURLY: 3_600_000, DAILY: DAY };

/** The instants (or wall clocks, without a zone) of the rule before the wall clock `horizon`, the start included. */
export function expandSlowly(rule: Rule, start: Time, horizon: number): number[] {
  const place = (local) => (start.kind === 'zoned' ? instantOf(local, start.zone.id) : local);
  const first = start.localMilliseconds;
  const gap = Math.max(0, DAY - (place(horizon + DAY) - place(horizon)));
  const locals = [];
  for (let index = 0; ; index += rule.interval) {
    const [from, to] = period(rule, start, index);
    if (from > horizon + 2 * DAY || (to - from < DAY && from > horizon + DAY / 12 + gap)) break;
    const all = candidates(rule, start, from, to);
    const kept = rule.bySetPos.length > 0 ? all.filter((_, at) => names(rule.bySetPos, at + 1, all.length)) : all;
    locals.push(...kept.filter((local) => local > first && !isPastUntil(rule, start, local, place)));
  }
  const later = locals
    .sort((one, other) => one - other)
    .map(place)
    .filter((at) => at > place(first));
  const counted = [...new Set([place(first), ...later])].slice(0, rule.count ?? Infinity);
  return counted.filter((at) => at < place(horizon)).sort((one, other) => one - other);
}

function isPastUntil({ until }, start, local, place) {
  if (until === null) return false;
  if (until.kind === 'date') return local >= until.localMilliseconds + DAY;
  if (until.kind === 'zoned' && start.kind === 'zoned') return place(local) > until.epochMilliseconds;
  return local > until.localMilliseconds;
}

function period(rule, start, index) {
  const local = start.localMilliseconds;
  const [year, month] = [new Date(local).getUTCFullYear(), new Date(local).getUTCMonth()];
  const unit = CLOCK_UNITS[rule.frequency];
  const originOf = (nth) => {
    if (unit) return (Math.floor(local / unit) + nth) * unit;
    if (rule.frequency === 'WEEKLY') return weekOpening(Math.floor(local / DAY) * DAY, rule) + nth * 7 * DAY;
    if (rule.frequency === 'MONTHLY') return Date.UTC(year, month + nth);
    if (rule.byWeekNo.length === 0) return Date.UTC(year + nth, 0);
    const week = weekOf(Math.floor(local / DAY) * DAY, rule);
    return firstWeek((names(rule.byWeekNo, week.number, week.total) ? week.year : year) + nth, rule);
  };
  return [originOf(index), originOf(index + 1)];
}

function candidates(rule, start, from, to) {
  const days = [];
  for (let day = Math.floor(from / DAY) * DAY; day < to; day += DAY) {
    if (matchesDay(rule, start, day)) days.push(day);
    days.push(...skipped(rule, start, day));
  }
  const length = Math.min(to - from, DAY);
  const hand = (values, unit, size, ofStart) => {
    if (start.kind === 'date') return [0];
    if (unit < length) return (values.length > 0 ? values : [ofStart]).filter((at) => at < size).map((at) => at * unit);
    const shown = ((Math.floor(from / unit) % size) + size) % size;
    return values.length === 0 || values.includes(shown) ? [shown * unit] : [];
  };
  const hours = hand(rule.byHour, 3_600_000, 24, start.hour);
  const minutes = hand(rule.byMinute, 60_000, 60, start.minute);
  const seconds = hand(rule.bySecond, 1000, 60, start.second);
  const times = hours.flatMap((hour) => minutes.flatMap((minute) => seconds.map((second) => hour + minute + second)));
  return [...new Set(days)].flatMap((day) => times.map((time) => day + time)).sort((one, other) => one - other);
}

/** The lists, with what the start fills in. */
function wanted(rule, start) {
  const { frequency, byWeekNo, byYearDay, byMonthDay, byDay, byMonth } = rule;
  const namesNoDay = byYearDay.length + byMonthDay.length + byDay.length === 0;
  const byWeek = frequency === 'WEEKLY' || byWeekNo.length > 0;
  const monthDays = namesNoDay && !byWeek && !CLOCK_UNITS[frequency] ? [start.day] : byMonthDay;
  const isPlaced = byMonth.length + byWeekNo.length + byYearDay.length > 0 || byDay.some((day) => day.ordinal);
  return {
    months: frequency === 'YEARLY' && monthDays.length > 0 && !isPlaced ? [start.month] : byMonth,
    monthDays,
    weekdays: namesNoDay && byWeek ? [{ weekday: WEEKDAYS[start.weekday % 7], ordinal: null }] : byDay,
  };
}

function matchesDay(rule, start, day) {
  const date = new Date(day);
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth()];
  const within = (from, to) => [(day - from) / DAY + 1, (to - from) / DAY];
  const inMonth = within(Date.UTC(year, month), Date.UTC(year, month + 1));
  const inYear = within(Date.UTC(year, 0), Date.UTC(year + 1, 0));
  const [place, length] = rule.frequency === 'YEARLY' && rule.byMonth.length === 0 ? inYear : inMonth;
  const ordinals = [null, Math.ceil(place / 7), -Math.ceil((length - place + 1) / 7)];
  const { months, monthDays, weekdays } = wanted(rule, start);
  const isWeekday = ({ weekday, ordinal }) => weekday === WEEKDAYS[date.getUTCDay()] && ordinals.includes(ordinal);
  const week = rule.byWeekNo.length > 0 && weekOf(day, rule);
  return (
    (months.length === 0 || months.includes(month + 1)) &&
    (!week || names(rule.byWeekNo, week.number, week.total)) &&
    (rule.byYearDay.length === 0 || names(rule.byYearDay, ...inYear)) &&
    (monthDays.length === 0 || names(monthDays, ...inMonth)) &&
    (weekdays.length === 0 || weekdays.some(isWeekday))
  );
}

/** On the first of a month, where SKIP puts the days that the month lacks. Only for rules without other day parts. */
function skipped(rule, start, day) {
  const date = new Date(day);
  if (rule.skip === 'OMIT' || date.getUTCDate() !== 1 || !['MONTHLY', 'YEARLY'].includes(rule.frequency)) return [];
  const { months, monthDays } = wanted(rule, start);
  if (months.length > 0 && !months.includes(date.getUTCMonth() + 1)) return [];
  const end = Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + 1);
  const missing = monthDays.filter((monthDay) => Math.abs(monthDay) > (end - day) / DAY);
  return missing.map((monthDay) => (monthDay > 0 ? end : day) - (rule.skip === 'BACKWARD' ? DAY : 0));
}

function names(list, place, total) {
  return list.includes(place) || list.includes(place - total - 1);
}

function weekOpening(day, rule) {
  return WEEKDAYS[new Date(day).getUTCDay()] === rule.weekStart ? day : weekOpening(day - DAY, rule);
}

function firstWeek(year, rule) {
  return weekOpening(Date.UTC(year, 0, 4), rule);
}

/** A week belongs to the year of its fourth day. */
function weekOf(day, rule) {
  const opening = weekOpening(day, rule);
  const year = new Date(opening + 3 * DAY).getUTCFullYear();
  const weeksTo = (end) => (end - firstWeek(year, rule)) / (7 * DAY);
  return { year, number: weeksTo(opening) + 1, total: weeksTo(firstWeek(year + 1, rule)) };
}

const formats = new Map();
const offsets = new Map();

function offsetAt(instant, timeZone) {
  // The zones under test change their clocks only on the half hour.
  const key = `${timeZone} ${Math.floor(instant / 1_800_000)}`;
  if (!formats.has(timeZone))
    formats.set(timeZone, new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' }));
  if (!offsets.has(key)) {
    const [, sign, hours = 0, minutes = 0] = /GMT(?:([+-])(\d\d):(\d\d))?/.exec(formats.get(timeZone).format(instant));
    offsets.set(key, (sign === '-' ? -1 : 1) * (hours * 3_600_000 + minutes * 60_000));
  }
  return offsets.get(key);
}

function instantOf(local, zone) {
  const [before, after] = [offsetAt(local - DAY, zone), offsetAt(local + DAY, zone)];
  const shows = (offset) => offsetAt(local - offset, zone) === offset;
  return local - (shows(before) || !shows(after) ? before : after);
}
