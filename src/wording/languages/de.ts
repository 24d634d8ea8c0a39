import type { ViewPhrases } from '../card-phrases.js';
// German. Model-written.
import type { Catalogue } from '../catalogue.js';
import {
  type Counted,
  frequencyFirst,
  listing,
  monthNames,
  ordinalWords,
  plainClock,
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

/** "Uhr" follows figures only, and no "PM". */
const atClock = (clock: string) => `um ${clock}${/\d$/.test(clock) ? ' Uhr' : ''}`;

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
  date: (date) => `am ${date}`,
  longDate: (day, number, year) => `${day}. ${month(number)}${year === null ? '' : ` ${year}`}`,
  clock: plainClock,
  of: (days, scope) => `${days} ${typeof scope === 'string' ? SCOPES[scope] : `im ${list(scope.map(month))}`}`,
  on: (days) => days,
  onlyIf: (conditions) => `sofern der Termin ${conditions.join(' und zugleich ')} fällt`,
  weekNumbers: (weeks) => `${weeks.length === 1 ? 'in Kalenderwoche' : 'in den Kalenderwochen'} ${list.numbers(weeks)}`,
  inWeeks: (weeks) => weeks,
  inMonths: (months) => `im ${list(months.map(month))}`,
  at: (clocks) => atClock(list(clocks)),
  during: (from, through) => `von ${from} bis ${through} Uhr`,
  onClock: (hand, values) => `${HANDS[hand][values.length === 1 ? 0 : 1]} ${list.numbers(values)}`,
  positions: (occurrences, period) => `nur ${occurrences} ${UNITS[period].each}`,
  skip: {
    BACKWARD: 'ersatzweise am Tag davor, wenn es das Datum nicht gibt',
    FORWARD: 'ersatzweise am Tag danach, wenn es das Datum nicht gibt',
  },
  weekStart: (day) => `mit Wochenbeginn am ${NOUNS[day]}`,
  count: (count) => (count === 1 ? 'einmal' : `${count}-mal`),
  until: (date, clock) => `bis zum ${date}${clock ? ` ${atClock(clock)}` : ''}`,
  sentence: frequencyFirst,
  fullDate: (date, clock) => `am ${date}${clock ? ` ${atClock(clock)}` : ''}`,
  onDates: (dates) => dates,
  also: (pattern) => `außerdem ${pattern}`,
  except: (pattern) => `jedoch nicht ${pattern}`,
  semicolon: '; ',
};

export const de: Catalogue = {
  rules,
  times: {
    weekdays: ['Mo.', 'Di.', 'Mi.', 'Do.', 'Fr.', 'Sa.', 'So.'],
    months: ['Jan.', 'Feb.', 'März', 'Apr.', 'Mai', 'Juni', 'Juli', 'Aug.', 'Sept.', 'Okt.', 'Nov.', 'Dez.'],
    date: (weekday, day, month, year) => `${weekday}, ${day}. ${month} ${year}`,
    dateAndClock: (date, clock) => `${date}, ${clock}`,
    allDay: 'ganztägig',
    due: (time) => `fällig am ${time}`,
  },
  changes: {
    labels: {
      time: 'verschoben',
      title: 'Titel',
      place: 'Ort',
      description: 'Beschreibung',
      organizer: 'Organisation',
      status: 'Status',
      rule: 'Wiederholung',
      answer: 'Antwort',
      progress: 'Fortschritt',
      people: 'Teilnehmende',
      occurrences: 'Termine',
    },
    nothing: 'keine Angabe',
    onwards: (time) => `ab ${time}`,
    added: (list) => `hinzugefügt: ${list}`,
    removed: (list) => `entfernt: ${list}`,
    statuses: {
      TENTATIVE: 'vorläufig',
      CONFIRMED: 'bestätigt',
      CANCELLED: 'abgesagt',
      'NEEDS-ACTION': 'nicht begonnen',
      'IN-PROCESS': 'in Bearbeitung',
      COMPLETED: 'erledigt',
      DRAFT: 'Entwurf',
      FINAL: 'endgültig',
    },
  },
  card: {
    purposes: {
      invitation: ['Einladung', (who, what) => `${who} sendet Ihnen eine Einladung für ${what}.`],
      assignment: ['Aufgabe', (who, what) => `${who} hat Ihnen ${what} zugewiesen.`],
      delegation: ['Einladung', (who, what) => `${who} hat ${what} an Sie delegiert.`],
      update: ['Aktualisiert', (who, what) => `${who} hat ${what} aktualisiert.`],
      addition: ['Zusätzlicher Termin', (who, what) => `${who} hat ${what} um ein weiteres Datum ergänzt.`],
      cancellation: ['Abgesagt', (who, what) => `${who} hat ${what} abgesagt.`],
      uninvitation: ['Einladung zurückgezogen', (who, what) => `${who} hat Ihre Einladung für ${what} zurückgezogen.`],
      proposal: ['Neue Zeit vorgeschlagen', (who, what) => `${who} schlägt für ${what} eine neue Zeit vor.`],
      proposalDeclined: ['Vorschlag abgelehnt', (who, what) => `${who} hat Ihren Vorschlag für ${what} abgelehnt.`],
      refresh: ['Aktualisierung erbeten', (who, what) => `${who} bittet für ${what} um den aktuellen Stand.`],
      publication: ['Für Ihren Kalender', (who, what) => `${who} hat ${what} mit Ihnen geteilt.`],
      freeBusyRequest: ['Verfügbarkeitsanfrage', (who) => `${who} fragt, wann Sie Zeit haben.`],
      freeBusy: ['Verfügbarkeit', (who) => `${who} teilt Ihnen die belegten Zeiten mit.`],
      ACCEPTED: ['Zugesagt', (who, what) => `${who} hat für ${what} zugesagt.`],
      DECLINED: ['Abgelehnt', (who, what) => `${who} hat ${what} abgelehnt.`],
      TENTATIVE: ['Mit Vorbehalt', (who, what) => `${who} hat für ${what} mit Vorbehalt zugesagt.`],
      DELEGATED: ['Delegiert', (who, what) => `${who} hat ${what} delegiert.`],
      'IN-PROCESS': ['In Bearbeitung', (who, what) => `${who} bearbeitet ${what}.`],
      COMPLETED: ['Erledigt', (who, what) => `${who} hat ${what} erledigt.`],
      'NEEDS-ACTION': ['Noch offen', (who, what) => `${who} hat für ${what} noch nicht zu- oder abgesagt.`],
    },
    topics: {
      event: 'diesen Termin',
      task: 'diese Aufgabe',
      journal: 'diesen Journaleintrag',
      occurrence: 'diesen Termin der Serie',
      following: 'diesen und alle folgenden Termine',
    },
    headings: {
      when: 'Wann',
      proposed: 'Vorschlag',
      start: 'Beginn',
      due: 'Fällig',
      repeats: 'Wiederholung',
      extraDates: 'Außerdem am',
      exceptions: 'Ausnahmen',
      where: 'Wo',
      video: 'Videokonferenz',
      link: 'Link',
      progress: 'Fortschritt',
      organizer: 'Organisation',
      attendees: 'Teilnehmende',
      period: 'Zeitraum',
      busy: 'Belegt',
      changes: 'Änderungen',
      proposedChanges: 'Vorgeschlagene Änderungen',
    },
    answers: {
      'NEEDS-ACTION': 'keine Antwort',
      ACCEPTED: 'zugesagt',
      DECLINED: 'abgelehnt',
      TENTATIVE: 'mit Vorbehalt',
      DELEGATED: 'delegiert',
      'IN-PROCESS': 'in Bearbeitung',
      COMPLETED: 'erledigt',
    },
    rsvp: {
      question: 'Ihre Antwort',
      accept: 'Zusagen',
      tentative: 'Vielleicht',
      decline: 'Absagen',
      page: 'Einladung und Antwort ansehen',
    },
    colon: ': ',
    untitled: '(ohne Titel)',
    someone: 'Jemand',
    optional: 'optional',
    neverBusy: 'Im ganzen Zeitraum frei',
    more: (count) => `und ${count} weitere`,
  },
};

export const deViews: ViewPhrases = {
  new: 'Dies steht noch nicht in Ihrem Kalender.',
  current: 'Ihr Kalender ist auf dem neuesten Stand.',
  outdated: 'Diese E-Mail ist nicht mehr aktuell.',
  cancelled: 'Dies wurde abgesagt.',
  uninvited: 'Sie sind nicht mehr eingeladen.',
  removed: 'Sie haben dies aus Ihrem Kalender entfernt.',
  othersRemoved: 'Andere Teilnehmende wurden ausgeladen.',
  notAdmitted: 'Der Inhalt dieser E-Mail wurde nicht übernommen.',
  held: 'Sie wartet auf Ihre Prüfung.',
  objections: {
    'authentication-failed': 'Die Echtheitsprüfung ist fehlgeschlagen, der Absender ist vermutlich gefälscht.',
    'blocked-sender': 'Sie haben den Absender blockiert.',
    dismissed: 'Sie haben die E-Mail verworfen.',
    'free-busy-not-shared': 'Sie teilen Ihre Verfügbarkeit nicht mit diesem Absender.',
    'limit-exceeded': 'Diese E-Mail ist zu umfangreich für den Abgleich mit Ihrem Kalender.',
    'no-sender': 'Eine Datei ohne Absender kann nicht ändern, was per E-Mail kam.',
    'not-attendee': 'Der Absender ist nicht die Person, für die die E-Mail spricht.',
    'not-for-owner': 'Die E-Mail ist nicht an Sie gerichtet.',
    'not-organizer': 'Nur die einladende Person darf diesen Termin ändern.',
    'organizer-changed':
      'Die E-Mail nennt eine andere einladende Person. Wenn Sie zustimmen, geht der Termin an diese über.',
    unauthenticated: 'Der E-Mail fehlt der Echtheitsnachweis, den frühere zu diesem Termin hatten.',
    'uninvited-reply': 'Der Absender war nicht eingeladen.',
    'unknown-event': 'Die E-Mail betrifft einen Termin, der nicht in Ihrem Kalender steht.',
    'unknown-proxy': 'Der Absender schreibt für jemanden, der ihn nicht benannt hat.',
    'unknown-sender': 'Sie kennen den Absender noch nicht.',
    unusable: 'Die Kalenderdaten sind nicht verwendbar.',
  },
  proposalDeclined: 'Sie haben diesen Vorschlag abgelehnt.',
  proposalMet: 'Der Termin liegt jetzt auf der vorgeschlagenen Zeit.',
  shownAsItIs: 'Angezeigt wird der aktuelle Stand des Termins.',
  own: 'Sie haben diese E-Mail gesendet.',
  fromFile: 'Dies ist eine Kalenderdatei ohne Absender.',
  from: (address) => `Diese E-Mail nennt als Absender ${address}.`,
  unverified: (address) => `Gesendet von ${address}, nicht von der Adresse der einladenden Person.`,
  unconfirmed: 'Unbestätigt',
  ifApproved: 'Wenn Sie zustimmen',
  changedSince: 'Seitdem geändert',
  clashes: 'Konflikt mit',
};
