import type { ViewPhrases } from '../card-phrases.js';
// Spanish. Model-written.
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

const list = listing({ comma: ', ', and: ' y ', or: ' o ', to: ' a ' });
const month = monthNames('enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre');

const NOUNS = {
  MO: 'lunes',
  TU: 'martes',
  WE: 'miércoles',
  TH: 'jueves',
  FR: 'viernes',
  SA: 'sábado',
  SU: 'domingo',
  day: 'día',
  workday: 'día entre semana',
  weekendDay: 'día de fin de semana',
  week: 'semana',
  occurrence: 'repetición',
};
const UNITS = {
  SECONDLY: 'segundo',
  MINUTELY: 'minuto',
  HOURLY: 'hora',
  DAILY: 'día',
  WEEKLY: 'semana',
  MONTHLY: 'mes',
  YEARLY: 'año',
};
const HANDS = {
  hour: ['en la hora', 'en las horas'],
  minute: ['en el minuto', 'en los minutos'],
  second: ['en el segundo', 'en los segundos'],
};
const SCOPES = { month: 'del mes', year: 'del año', startMonth: 'del mes de inicio' };
const MASCULINE = {
  article: 'el',
  first: ['primer', 'segundo', 'tercer', 'cuarto', 'quinto'],
  last: ['último', 'penúltimo', 'tercer', 'cuarto', 'quinto'],
  // Primero and tercero lose their o before a noun, in figures too.
  figure: (value: number) => `${value}.${value % 100 !== 11 && [1, 3].includes(value % 10) ? 'er' : 'º'}`,
};
const FEMININE = {
  article: 'la',
  first: ['primera', 'segunda', 'tercera', 'cuarta', 'quinta'],
  last: ['última', 'penúltima', 'tercera', 'cuarta', 'quinta'],
  figure: (value: number) => `${value}.ª`,
};

const plural = (weekday: string) => (weekday.endsWith('s') ? weekday : `${weekday}s`);
const theClock = (clock: string) => `${/^0?1:/.test(clock) ? 'la' : 'las'} ${clock}`;

const rules: RulePhrases = {
  list,
  every: (frequency, interval) =>
    interval === 1
      ? `cada ${UNITS[frequency]}`
      : `cada ${interval} ${UNITS[frequency]}${frequency === 'MONTHLY' ? 'es' : 's'}`,
  everyWorkday: 'de lunes a viernes',
  weekdays: (days, use) =>
    use === 'choice'
      ? `los ${list(days.map((day) => plural(NOUNS[day])))}`
      : list(
          days.map((day) => NOUNS[day]),
          use,
        ),
  allWeekdays: (days) => `todos los ${list(days.map((day) => plural(NOUNS[day])))}`,
  nth: (ordinals, counted, use) => {
    const gender = counted === 'week' || counted === 'occurrence' ? FEMININE : MASCULINE;
    const words = ordinalWords(ordinals, gender, gender.figure).map((word) => `${gender.article} ${word}`);
    return `${list(words, use)} ${NOUNS[counted]}${areFarFromEnd(ordinals) ? ' desde el final' : ''}`;
  },
  monthDays: (days, use) =>
    `${days.length > 1 && use === 'choice' ? 'los días' : 'el día'} ${list.numbers(days, String, use)}`,
  date: (date) => `el ${date}`,
  longDate: (day, number, year) => `${day} de ${month(number)}${year === null ? '' : ` de ${year}`}`,
  clock: plainClock,
  of: (days, scope) => `${days} ${typeof scope === 'string' ? SCOPES[scope] : `de ${list(scope.map(month))}`}`,
  on: (days) => days,
  // O becomes u before ocho and once.
  onlyIf: (conditions) => `si es ${conditions.join(' y además ').replace(/ o (?=(?:8|11)\b)/g, ' u ')}`,
  weekNumbers: (weeks) => `${weeks.length === 1 ? 'la semana' : 'las semanas'} ${list.numbers(weeks)}`,
  inWeeks: (weeks) => `en ${weeks}`,
  inMonths: (months) => `en ${list(months.map(month))}`,
  at: (clocks) => list(clocks.map((clock) => `a ${theClock(clock)}`)),
  during: (from, through) => `de ${from} a ${through}`,
  onClock: (hand, values) => `${HANDS[hand][values.length === 1 ? 0 : 1]} ${list.numbers(values)}`,
  positions: (occurrences, period) => `solo ${occurrences} de cada ${UNITS[period]}`,
  skip: {
    BACKWARD: 'o el día anterior si esa fecha no existe',
    FORWARD: 'o el día siguiente si esa fecha no existe',
  },
  weekStart: (day) => `con semanas que empiezan en ${NOUNS[day]}`,
  count: (count) => (count === 1 ? 'una vez' : `${count} veces`),
  until: (date, clock) => `hasta el ${date}${clock ? ` a ${theClock(clock)}` : ''}`,
  sentence: frequencyFirst,
  fullDate: (date, clock) => `el ${date}${clock ? ` a ${theClock(clock)}` : ''}`,
  onDates: (dates) => dates,
  also: (pattern) => `también ${pattern}`,
  except: (pattern) => `excepto ${pattern}`,
  semicolon: '; ',
};

export const es: Catalogue = {
  rules,
  times: {
    weekdays: ['lun', 'mar', 'mié', 'jue', 'vie', 'sáb', 'dom'],
    months: ['ene', 'feb', 'mar', 'abr', 'may', 'jun', 'jul', 'ago', 'sept', 'oct', 'nov', 'dic'],
    date: (weekday, day, month, year) => `${weekday}, ${day} ${month} ${year}`,
    dateAndClock: (date, clock) => `${date}, ${clock}`,
    allDay: 'todo el día',
    due: (time) => `vence el ${time}`,
  },
  changes: {
    labels: {
      time: 'horario',
      title: 'título',
      place: 'lugar',
      description: 'descripción',
      organizer: 'organizador',
      status: 'estado',
      rule: 'repetición',
      answer: 'respuesta',
      progress: 'progreso',
      people: 'asistentes',
      occurrences: 'fechas',
    },
    nothing: 'sin especificar',
    onwards: (time) => `a partir del ${time}`,
    added: (list) => `se añade: ${list}`,
    removed: (list) => `se quita: ${list}`,
    statuses: {
      TENTATIVE: 'provisional',
      CONFIRMED: 'confirmado',
      CANCELLED: 'cancelado',
      'NEEDS-ACTION': 'sin empezar',
      'IN-PROCESS': 'en curso',
      COMPLETED: 'completado',
      DRAFT: 'borrador',
      FINAL: 'definitivo',
    },
  },
  card: {
    purposes: {
      invitation: ['Invitación', (who, what) => `${who} le invita a ${what}.`],
      assignment: ['Tarea', (who, what) => `${who} le ha asignado ${what}.`],
      delegation: ['Invitación', (who, what) => `${who} ha delegado en usted ${what}.`],
      update: ['Actualización', (who, what) => `${who} ha actualizado ${what}.`],
      addition: ['Fecha añadida', (who, what) => `${who} ha añadido una fecha a ${what}.`],
      cancellation: ['Cancelación', (who, what) => `${who} ha cancelado ${what}.`],
      uninvitation: ['Invitación retirada', (who, what) => `${who} le ha retirado la invitación a ${what}.`],
      proposal: ['Nuevo horario propuesto', (who, what) => `${who} propone un nuevo horario para ${what}.`],
      proposalDeclined: [
        'Propuesta rechazada',
        (who, what) => `${who} ha rechazado la propuesta que usted hizo para ${what}.`,
      ],
      refresh: ['Actualización solicitada', (who, what) => `${who} solicita la última versión de ${what}.`],
      publication: ['Para su calendario', (who, what) => `${who} ha compartido ${what} con usted.`],
      freeBusyRequest: ['Consulta de disponibilidad', (who) => `${who} pregunta cuándo está usted disponible.`],
      freeBusy: ['Disponibilidad', (who) => `${who} ha compartido su disponibilidad.`],
      ACCEPTED: ['Aceptado', (who, what) => `${who} ha aceptado ${what}.`],
      DECLINED: ['Rechazado', (who, what) => `${who} ha rechazado ${what}.`],
      TENTATIVE: ['Aceptado provisionalmente', (who, what) => `${who} ha aceptado provisionalmente ${what}.`],
      DELEGATED: ['Delegado', (who, what) => `${who} ha delegado ${what}.`],
      'IN-PROCESS': ['En curso', (who, what) => `${who} está trabajando en ${what}.`],
      COMPLETED: ['Completado', (who, what) => `${who} ha completado ${what}.`],
      'NEEDS-ACTION': ['Pendiente', (who, what) => `${who} aún no ha tomado una decisión sobre ${what}.`],
    },
    topics: {
      event: 'este evento',
      task: 'esta tarea',
      journal: 'esta entrada de diario',
      occurrence: 'este evento de la serie',
      following: 'este evento y los siguientes',
    },
    headings: {
      when: 'Cuándo',
      proposed: 'Propuesta',
      start: 'Inicio',
      due: 'Vencimiento',
      repeats: 'Se repite',
      extraDates: 'Otras fechas',
      exceptions: 'Excepciones',
      where: 'Dónde',
      video: 'Videollamada',
      link: 'Enlace',
      progress: 'Progreso',
      organizer: 'Organizador',
      attendees: 'Asistentes',
      period: 'Periodo',
      busy: 'Ocupado',
      changes: 'Cambios',
      proposedChanges: 'Cambios propuestos',
    },
    answers: {
      'NEEDS-ACTION': 'sin respuesta',
      ACCEPTED: 'aceptado',
      DECLINED: 'rechazado',
      TENTATIVE: 'provisional',
      DELEGATED: 'delegado',
      'IN-PROCESS': 'en curso',
      COMPLETED: 'completado',
    },
    rsvp: {
      question: 'Respuesta',
      accept: 'Aceptar',
      tentative: 'Quizás',
      decline: 'Rechazar',
      page: 'Ver la invitación y la respuesta',
    },
    colon: ': ',
    untitled: '(sin título)',
    someone: 'Alguien',
    optional: 'opcional',
    neverBusy: 'Disponible durante todo el periodo',
    more: (count) => `y ${count} más`,
  },
};

export const esViews: ViewPhrases = {
  new: 'Esto aún no está en el calendario.',
  current: 'El calendario está al día.',
  outdated: 'Este mensaje está desactualizado.',
  cancelled: 'Esto se ha cancelado.',
  uninvited: 'La invitación se ha retirado.',
  removed: 'Esto se ha quitado del calendario.',
  othersRemoved: 'Se ha quitado a otros asistentes de este evento.',
  notAdmitted: 'El contenido de este mensaje no se ha aplicado.',
  held: 'Está pendiente de revisión.',
  objections: {
    'authentication-failed': 'No superó la autenticación, así que el remitente probablemente es falso.',
    'blocked-sender': 'El remitente está bloqueado.',
    dismissed: 'Se ha descartado.',
    'free-busy-not-shared': 'La disponibilidad no se comparte con este remitente.',
    'limit-exceeded': 'Este mensaje es demasiado grande para compararlo con el calendario.',
    'no-sender': 'Un archivo sin remitente no puede cambiar lo que llegó por correo.',
    'not-attendee': 'El remitente no es el asistente en cuyo nombre habla.',
    'not-for-owner': 'No está dirigido a esta cuenta.',
    'not-organizer': 'Solo el organizador puede cambiar este evento.',
    'organizer-changed': 'Indica otro organizador. Al aprobarlo, el evento pasa a esa persona.',
    unauthenticated: 'Le falta la autenticación que tenían los mensajes anteriores sobre este evento.',
    'uninvited-reply': 'El remitente no estaba invitado.',
    'unknown-event': 'Se refiere a un evento o una fecha que no está en el calendario.',
    'unknown-proxy': 'El remitente escribe en nombre de alguien que no lo ha designado.',
    'unknown-sender': 'El remitente aún no es conocido.',
    unusable: 'Sus datos de calendario no se pueden usar.',
  },
  proposalDeclined: 'Esta propuesta se ha rechazado.',
  proposalMet: 'El evento ya tiene el horario propuesto.',
  shownAsItIs: 'El evento se muestra en su estado actual.',
  own: 'Este mensaje se envió desde esta cuenta.',
  fromFile: 'Es un archivo de calendario sin remitente.',
  from: (address) => `Este mensaje indica como remitente ${address}.`,
  unverified: (address) => `Enviado por ${address}, no desde la dirección del organizador.`,
  unconfirmed: 'Sin confirmar',
  ifApproved: 'Si se aprueba',
  changedSince: 'Cambios posteriores',
  clashes: 'Coincide con',
};
