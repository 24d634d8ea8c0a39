// French. Model-written.
import type { Catalogue } from '../catalogue.js';
import { areFarFromEnd, frequencyFirst, listing, monthNames, ordinalWords, type RulePhrases } from '../rule-phrases.js';

const list = listing({ comma: ', ', and: ' et ', or: ' ou ', to: ' à ' });
const month = monthNames('janvier février mars avril mai juin juillet août septembre octobre novembre décembre');

const NOUNS = {
  MO: 'lundi',
  TU: 'mardi',
  WE: 'mercredi',
  TH: 'jeudi',
  FR: 'vendredi',
  SA: 'samedi',
  SU: 'dimanche',
  day: 'jour',
  workday: 'jour de semaine',
  weekendDay: 'jour de week-end',
  week: 'semaine',
  occurrence: 'occurrence',
};
const UNITS = {
  SECONDLY: { all: 'toutes les', many: 'secondes', one: 'seconde' },
  MINUTELY: { all: 'toutes les', many: 'minutes', one: 'minute' },
  HOURLY: { all: 'toutes les', many: 'heures', one: 'heure' },
  DAILY: { all: 'tous les', many: 'jours', one: 'jour' },
  WEEKLY: { all: 'toutes les', many: 'semaines', one: 'semaine' },
  MONTHLY: { all: 'tous les', many: 'mois', one: 'mois' },
  YEARLY: { all: 'tous les', many: 'ans', one: 'année' },
};
const HANDS = {
  hour: ['pendant l’heure', 'pendant les heures'],
  minute: ['à la minute', 'aux minutes'],
  second: ['à la seconde', 'aux secondes'],
};
const SCOPES = { month: 'du mois', year: 'de l’année', startMonth: 'du mois de début' };
const MIDDLE = ['deuxième', 'troisième', 'quatrième', 'cinquième'];
const MASCULINE = {
  article: 'le',
  one: '1er',
  first: ['premier', ...MIDDLE],
  last: ['dernier', 'avant-dernier', ...MIDDLE.slice(1)],
};
const FEMININE = {
  article: 'la',
  one: '1re',
  first: ['première', ...MIDDLE],
  last: ['dernière', 'avant-dernière', ...MIDDLE.slice(1)],
};

const dayNumber = (day: number) => (day === 1 ? '1er' : String(day));
const ofMonth = (number: number) => (/^[ao]/.test(month(number)) ? 'd’' : 'de ') + month(number);

const rules: RulePhrases = {
  list,
  every: (frequency, interval) =>
    `${UNITS[frequency].all} ${interval === 1 ? '' : `${interval} `}${UNITS[frequency].many}`,
  everyWorkday: 'tous les jours du lundi au vendredi',
  weekdays: (days, use) =>
    list(
      days.map((day) => `${use === 'choice' ? 'le' : 'un'} ${NOUNS[day]}`),
      use,
    ),
  allWeekdays: (days) => list(days.map((day) => `chaque ${NOUNS[day]}`)),
  nth: (ordinals, counted, use) => {
    const gender = counted === 'week' || counted === 'occurrence' ? FEMININE : MASCULINE;
    const words = ordinalWords(ordinals, gender, (value) => (value === 1 ? gender.one : `${value}e`));
    const withArticles = words.map((word) => (word.startsWith('a') ? `l’${word}` : `${gender.article} ${word}`));
    return `${list(withArticles, use)} ${NOUNS[counted]}${areFarFromEnd(ordinals) ? ' en partant de la fin' : ''}`;
  },
  monthDays: (days, use) =>
    `${days.length > 1 && use === 'choice' ? 'les' : 'le'} ${list.numbers(days, dayNumber, use)}`,
  date: (day, number) => `le ${dayNumber(day)} ${month(number)}`,
  of: (days, scope) => `${days} ${typeof scope === 'string' ? SCOPES[scope] : list(scope.map(ofMonth))}`,
  on: (days) => days,
  onlyIf: (conditions) => `si c’est ${conditions.join(' et aussi ')}`,
  weekNumbers: (weeks) => `${weeks.length === 1 ? 'la semaine' : 'les semaines'} ${list.numbers(weeks)}`,
  inWeeks: (weeks) => `pendant ${weeks}`,
  inMonths: (months) => `en ${list(months.map(month))}`,
  at: (clocks) => `à ${list(clocks)}`,
  during: (from, through) => `de ${from} à ${through}`,
  onClock: (hand, values) => `${HANDS[hand][values.length === 1 ? 0 : 1]} ${list.numbers(values)}`,
  positions: (occurrences, period) => `uniquement ${occurrences} de chaque ${UNITS[period].one}`,
  skip: {
    BACKWARD: 'ou le jour précédent si cette date n’existe pas',
    FORWARD: 'ou le jour suivant si cette date n’existe pas',
  },
  weekStart: (day) => `la semaine commençant le ${NOUNS[day]}`,
  count: (count) => (count === 1 ? 'une seule fois' : `${count} fois`),
  until: (day, number, year, clock) =>
    `jusqu’au ${dayNumber(day)} ${month(number)} ${year}${clock ? ` à ${clock}` : ''}`,
  sentence: frequencyFirst,
};

export const fr: Catalogue = { rules };
