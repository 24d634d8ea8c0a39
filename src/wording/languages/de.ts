// German. Model-written.
import type { Catalogue } from '../catalogue.js';
import {
  type Counted,
  frequencyFirst,
  listing,
  monthNames,
  ordinalWords,
  type RulePhrases,
  type Use,
} from '../rule-phrases.js';

const list = listing({ comma: ', ', and: ' und ', or: ' oder ', to: ' bis ' });
const month = monthNames('Januar Februar März April Mai Juni Juli August September Oktober November Dezember');

const NOUNS = {
  MO: 'Montag',
  TU: 'Dienstag',
  WE: 'Mittwoch',
  TH: 'Donnerstag',
  FR: 'Freitag',
  SA: 'Samstag',
  SU: 'Sonntag',
  day: 'Tag',
  workday: 'Arbeitstag',
  weekendDay: 'Wochenendtag',
  week: 'Woche',
  occurrence: 'Termin',
};
const UNITS = {
  SECONDLY: { one: 'jede Sekunde', many: 'Sekunden', each: 'jeder Sekunde' },
  MINUTELY: { one: 'jede Minute', many: 'Minuten', each: 'jeder Minute' },
  HOURLY: { one: 'jede Stunde', many: 'Stunden', each: 'jeder Stunde' },
  DAILY: { one: 'jeden Tag', many: 'Tage', each: 'jedes Tages' },
  WEEKLY: { one: 'jede Woche', many: 'Wochen', each: 'jeder Woche' },
  MONTHLY: { one: 'jeden Monat', many: 'Monate', each: 'jedes Monats' },
  YEARLY: { one: 'jedes Jahr', many: 'Jahre', each: 'jedes Jahres' },
};
const HANDS = {
  hour: ['in der Stunde', 'in den Stunden'],
  minute: ['zur Minute', 'zu den Minuten'],
  second: ['zur Sekunde', 'zu den Sekunden'],
};
const SCOPES = { month: 'des Monats', year: 'des Jahres', startMonth: 'des Startmonats' };
const ORDINALS = {
  first: ['ersten', 'zweiten', 'dritten', 'vierten', 'fünften'],
  last: ['letzten', 'vorletzten', 'drittletzten', 'viertletzten', 'fünftletzten'],
};

const figure = (value: number, fromEnd = false) => `${value}.${fromEnd ? '-letzten' : ''}`;

function preposition(counted: Counted, use: Use): string {
  if (counted === 'week') return 'in der';
  if (counted === 'occurrence') return 'zum';
  return use === 'choice' ? 'am' : 'auf den';
}

const rules: RulePhrases = {
  list,
  every: (frequency, interval) => (interval === 1 ? UNITS[frequency].one : `alle ${interval} ${UNITS[frequency].many}`),
  everyWorkday: 'montags bis freitags',
  weekdays: (days, use) =>
    `${use === 'choice' ? 'am' : 'auf einen'} ${list(
      days.map((day) => NOUNS[day]),
      use,
    )}`,
  allWeekdays: (days) => `an jedem ${list(days.map((day) => NOUNS[day]))}`,
  nth: (ordinals, counted, use) =>
    `${preposition(counted, use)} ${list(ordinalWords(ordinals, ORDINALS, figure), use)} ${NOUNS[counted]}`,
  monthDays: (days, use) => `${preposition('day', use)} ${list.numbers(days, figure, use)}`,
  date: (day, number) => `am ${day}. ${month(number)}`,
  of: (days, scope) => `${days} ${typeof scope === 'string' ? SCOPES[scope] : `im ${list(scope.map(month))}`}`,
  on: (days) => days,
  onlyIf: (conditions) => `sofern der Termin ${conditions.join(' und zugleich ')} fällt`,
  weekNumbers: (weeks) => `${weeks.length === 1 ? 'in Kalenderwoche' : 'in den Kalenderwochen'} ${list.numbers(weeks)}`,
  inWeeks: (weeks) => weeks,
  inMonths: (months) => `im ${list(months.map(month))}`,
  at: (clocks) => `um ${list(clocks)} Uhr`,
  during: (from, through) => `von ${from} bis ${through} Uhr`,
  onClock: (hand, values) => `${HANDS[hand][values.length === 1 ? 0 : 1]} ${list.numbers(values)}`,
  positions: (occurrences, period) => `nur ${occurrences} ${UNITS[period].each}`,
  skip: {
    BACKWARD: 'ersatzweise am Tag davor, wenn es das Datum nicht gibt',
    FORWARD: 'ersatzweise am Tag danach, wenn es das Datum nicht gibt',
  },
  weekStart: (day) => `mit Wochenbeginn am ${NOUNS[day]}`,
  count: (count) => (count === 1 ? 'einmal' : `${count}-mal`),
  until: (day, number, year, clock) => `bis zum ${day}. ${month(number)} ${year}${clock ? ` um ${clock} Uhr` : ''}`,
  sentence: frequencyFirst,
};

export const de: Catalogue = { rules };
