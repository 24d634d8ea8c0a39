import type { ViewPhrases } from '../card-phrases.js';
// French. Model-written.
import type { Catalogue } from '../catalogue.js';
import {
  areFarFromEnd,
  frequencyFirst,
  listing,
  monthNames,
  ordinalWords,
  plainClock,
  type RulePhrases,
} from '../rule-phrases.js';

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
  date: (date) => `le ${date}`,
  longDate: (day, number, year) => `${dayNumber(day)} ${month(number)}${year === null ? '' : ` ${year}`}`,
  clock: plainClock,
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
  until: (date, clock) => `jusqu’au ${date}${clock ? ` à ${clock}` : ''}`,
  sentence: frequencyFirst,
  fullDate: (date, clock) => `le ${date}${clock ? ` à ${clock}` : ''}`,
  onDates: (dates) => dates,
  also: (pattern) => `ainsi que ${pattern}`,
  except: (pattern) => `sauf ${pattern}`,
  semicolon: '\u00a0; ',
};

export const fr: Catalogue = {
  rules,
  times: {
    weekdays: ['lun.', 'mar.', 'mer.', 'jeu.', 'ven.', 'sam.', 'dim.'],
    months: ['janv.', 'févr.', 'mars', 'avr.', 'mai', 'juin', 'juil.', 'août', 'sept.', 'oct.', 'nov.', 'déc.'],
    date: (weekday, day, month, year) => `${weekday} ${day === 1 ? '1er' : day} ${month} ${year}`,
    dateAndClock: (date, clock) => `${date}, ${clock}`,
    firstDay: '1er',
    allDay: 'toute la journée',
    due: (time) => `pour le ${time}`,
  },
  changes: {
    labels: {
      time: 'horaire',
      title: 'titre',
      place: 'lieu',
      description: 'description',
      organizer: 'organisateur',
      status: 'statut',
      rule: 'répétition',
      answer: 'réponse',
      progress: 'avancement',
      people: 'participants',
      occurrences: 'dates',
    },
    nothing: 'non précisé',
    onwards: (time) => `à partir du ${time}`,
    added: (list) => `ajout\u00a0: ${list}`,
    removed: (list) => `retrait\u00a0: ${list}`,
    statuses: {
      TENTATIVE: 'provisoire',
      CONFIRMED: 'confirmé',
      CANCELLED: 'annulé',
      'NEEDS-ACTION': 'à faire',
      'IN-PROCESS': 'en cours',
      COMPLETED: 'terminé',
      DRAFT: 'brouillon',
      FINAL: 'définitif',
    },
  },
  card: {
    purposes: {
      invitation: ['Invitation', (who, what) => `${who} vous invite à ${what}.`],
      assignment: ['Tâche', (who, what) => `${who} vous a attribué ${what}.`],
      delegation: ['Invitation', (who, what) => `${who} vous a délégué ${what}.`],
      update: ['Mise à jour', (who, what) => `${who} a mis à jour ${what}.`],
      addition: ['Date ajoutée', (who, what) => `${who} a ajouté une date à ${what}.`],
      cancellation: ['Annulation', (who, what) => `${who} a annulé ${what}.`],
      uninvitation: ['Invitation retirée', (who, what) => `${who} a retiré votre invitation à ${what}.`],
      proposal: ['Nouvel horaire proposé', (who, what) => `${who} propose un nouvel horaire pour ${what}.`],
      proposalDeclined: ['Proposition refusée', (who, what) => `${who} a refusé votre proposition pour ${what}.`],
      refresh: ['Mise à jour demandée', (who, what) => `${who} demande la dernière version de ${what}.`],
      publication: ['Pour votre agenda', (who, what) => `${who} a partagé ${what} avec vous.`],
      freeBusyRequest: ['Demande de disponibilités', (who) => `${who} souhaite connaître vos disponibilités.`],
      freeBusy: ['Disponibilités', (who) => `${who} vous communique ses disponibilités.`],
      ACCEPTED: ['Accepté', (who, what) => `${who} a accepté ${what}.`],
      DECLINED: ['Refusé', (who, what) => `${who} a refusé ${what}.`],
      TENTATIVE: ['Accepté provisoirement', (who, what) => `${who} a accepté provisoirement ${what}.`],
      DELEGATED: ['Délégué', (who, what) => `${who} a délégué ${what}.`],
      'IN-PROCESS': ['En cours', (who, what) => `${who} travaille sur ${what}.`],
      COMPLETED: ['Terminé', (who, what) => `${who} a terminé ${what}.`],
      'NEEDS-ACTION': ['En attente', (who, what) => `${who} n’a pas encore pris de décision pour ${what}.`],
    },
    topics: {
      event: 'cet événement',
      task: 'cette tâche',
      journal: 'cette entrée de journal',
      occurrence: 'cette occurrence',
      following: 'cette occurrence et les suivantes',
    },
    headings: {
      when: 'Quand',
      proposed: 'Horaire proposé',
      start: 'Début',
      due: 'Échéance',
      repeats: 'Répétition',
      extraDates: 'Autres dates',
      exceptions: 'Exceptions',
      where: 'Lieu',
      video: 'Visioconférence',
      link: 'Lien',
      progress: 'Avancement',
      organizer: 'Organisateur',
      attendees: 'Participants',
      period: 'Période',
      busy: 'Indisponible',
      changes: 'Modifications',
      proposedChanges: 'Modifications proposées',
    },
    answers: {
      'NEEDS-ACTION': 'sans réponse',
      ACCEPTED: 'accepté',
      DECLINED: 'refusé',
      TENTATIVE: 'peut-être',
      DELEGATED: 'délégué',
      'IN-PROCESS': 'en cours',
      COMPLETED: 'terminé',
    },
    rsvp: {
      question: 'Votre réponse',
      accept: 'Accepter',
      tentative: 'Peut-être',
      decline: 'Refuser',
      page: 'Voir l’invitation et votre réponse',
    },
    colon: '\u00a0: ',
    untitled: '(sans titre)',
    someone: 'Quelqu’un',
    optional: 'facultatif',
    neverBusy: 'Disponible sur toute la période',
    more: (count) => `et ${count} de plus`,
  },
};

export const frViews: ViewPhrases = {
  new: 'Ceci ne figure pas encore dans votre agenda.',
  current: 'Votre agenda est à jour.',
  outdated: 'Ce message n’est plus à jour.',
  cancelled: 'Ceci a été annulé.',
  uninvited: 'Votre invitation a été retirée.',
  removed: 'Vous avez retiré ceci de votre agenda.',
  othersRemoved: 'D’autres participants ont été retirés de cet événement.',
  notAdmitted: 'Le contenu de ce message n’a pas été appliqué.',
  held: 'Il attend votre vérification.',
  objections: {
    'authentication-failed': 'Son authentification a échoué : l’expéditeur est probablement usurpé.',
    'blocked-sender': 'Vous avez bloqué son expéditeur.',
    dismissed: 'Vous l’avez écarté.',
    'free-busy-not-shared': 'Vous ne partagez pas vos disponibilités avec son expéditeur.',
    'limit-exceeded': 'Ce message est trop volumineux pour être comparé à votre agenda.',
    'no-sender': 'Un fichier sans expéditeur ne peut pas modifier ce qui a été reçu par e-mail.',
    'not-attendee': 'Son expéditeur n’est pas le participant au nom duquel il parle.',
    'not-for-owner': 'Il ne vous est pas adressé.',
    'not-organizer': 'Seul l’organisateur peut modifier cet événement.',
    'organizer-changed': 'Il désigne un autre organisateur. L’approuver lui confie l’événement.',
    unauthenticated: 'Il n’a pas l’authentification des messages précédents sur cet événement.',
    'uninvited-reply': 'Son expéditeur n’était pas invité.',
    'unknown-event': 'Il concerne un événement ou une date qui ne figure pas dans votre agenda.',
    'unknown-proxy': 'Son expéditeur écrit pour une personne qui ne l’a pas désigné.',
    'unknown-sender': 'Vous ne connaissez pas encore son expéditeur.',
    unusable: 'Ses données d’agenda sont inutilisables.',
  },
  proposalDeclined: 'Vous avez refusé cette proposition.',
  proposalMet: 'L’événement a désormais l’horaire proposé.',
  shownAsItIs: 'L’événement est affiché dans son état actuel.',
  own: 'Vous avez envoyé ce message.',
  fromFile: 'Ceci est un fichier d’agenda sans expéditeur.',
  from: (address) => `Ce message indique comme expéditeur ${address}.`,
  unverified: (address) => `Envoyé par ${address}, et non depuis l’adresse de l’organisateur.`,
  unconfirmed: 'Non confirmé',
  ifApproved: 'Si vous approuvez',
  changedSince: 'Modifié depuis',
  clashes: 'En conflit avec',
};
