import type { ViewPhrases } from '../card-phrases.js';
// Portuguese. Model-written.
import type { Catalogue } from '../catalogue.js';
import {
  areFarFromEnd,
  type Counted,
  frequencyFirst,
  listing,
  monthNames,
  ordinalWords,
  plainClock,
  type RulePhrases,
} from '../rule-phrases.js';

const list = listing({ comma: ', ', and: ' e ', or: ' ou ', to: ' a ' });
const month = monthNames('janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro');

const NOUNS = {
  MO: 'segunda-feira',
  TU: 'terça-feira',
  WE: 'quarta-feira',
  TH: 'quinta-feira',
  FR: 'sexta-feira',
  SA: 'sábado',
  SU: 'domingo',
  day: 'dia',
  workday: 'dia de semana',
  weekendDay: 'dia de fim de semana',
  week: 'semana',
  occurrence: 'ocorrência',
};
const UNITS = {
  SECONDLY: { all: 'a cada segundo', one: 'segundo', many: 'segundos' },
  MINUTELY: { all: 'a cada minuto', one: 'minuto', many: 'minutos' },
  HOURLY: { all: 'a cada hora', one: 'hora', many: 'horas' },
  DAILY: { all: 'todos os dias', one: 'dia', many: 'dias' },
  WEEKLY: { all: 'todas as semanas', one: 'semana', many: 'semanas' },
  MONTHLY: { all: 'todos os meses', one: 'mês', many: 'meses' },
  YEARLY: { all: 'todos os anos', one: 'ano', many: 'anos' },
};
const HANDS = {
  hour: ['na hora', 'nas horas'],
  minute: ['no minuto', 'nos minutos'],
  second: ['no segundo', 'nos segundos'],
};
const SCOPES = { month: 'do mês', year: 'do ano', startMonth: 'do mês de início' };
const MASCULINE = {
  on: 'no',
  onA: 'num',
  onThe: 'aos',
  onAll: 'todos os',
  sign: 'º',
  first: ['primeiro', 'segundo', 'terceiro', 'quarto', 'quinto'],
  last: ['último', 'penúltimo', 'terceiro', 'quarto', 'quinto'],
};
const FEMININE = {
  on: 'na',
  onA: 'numa',
  onThe: 'às',
  onAll: 'todas as',
  sign: 'ª',
  first: ['primeira', 'segunda', 'terceira', 'quarta', 'quinta'],
  last: ['última', 'penúltima', 'terceira', 'quarta', 'quinta'],
};

const genderOf = (counted: Counted) => (/feira$|^semana|^ocorrência/.test(NOUNS[counted]) ? FEMININE : MASCULINE);
const plural = (weekday: Counted) => `${NOUNS[weekday].replace('-', 's-')}s`;
/** Zero and one o'clock are singular. */
const ending = (clock: string) => (/^0?[01]:/.test(clock) ? ` ${clock}` : `s ${clock}`);

const rules: RulePhrases = {
  list,
  every: (frequency, interval) =>
    interval === 1 ? UNITS[frequency].all : `a cada ${interval} ${UNITS[frequency].many}`,
  everyWorkday: 'de segunda a sexta-feira',
  weekdays: (days, use) =>
    list(
      days.map((day) =>
        use === 'choice' ? `${genderOf(day).onThe} ${plural(day)}` : `${genderOf(day).onA} ${NOUNS[day]}`,
      ),
      use,
    ),
  allWeekdays: (days) => list(days.map((day) => `em ${genderOf(day).onAll} ${plural(day)}`)),
  nth: (ordinals, counted, use) => {
    const gender = genderOf(counted);
    const words = ordinalWords(ordinals, gender, (value) => value + gender.sign).map((word) => `${gender.on} ${word}`);
    return `${list(words, use)} ${NOUNS[counted]}${areFarFromEnd(ordinals) ? ' a contar do fim' : ''}`;
  },
  monthDays: (days, use) => `${days.length > 1 ? 'nos dias' : 'no dia'} ${list.numbers(days, String, use)}`,
  date: (date) => `em ${date}`,
  longDate: (day, number, year) => `${day} de ${month(number)}${year === null ? '' : ` de ${year}`}`,
  clock: plainClock,
  of: (days, scope) => `${days} ${typeof scope === 'string' ? SCOPES[scope] : `de ${list(scope.map(month))}`}`,
  on: (days) => days,
  onlyIf: (conditions) => `se cair ${conditions.join(' e também ')}`,
  weekNumbers: (weeks) => `${weeks.length === 1 ? 'na semana' : 'nas semanas'} ${list.numbers(weeks)}`,
  inWeeks: (weeks) => weeks,
  inMonths: (months) => `em ${list(months.map(month))}`,
  at: (clocks) => list(clocks.map((clock) => `à${ending(clock)}`)),
  during: (from, through) => `da${ending(from)} à${ending(through)}`,
  onClock: (hand, values) => `${HANDS[hand][values.length === 1 ? 0 : 1]} ${list.numbers(values)}`,
  positions: (occurrences, period) => `apenas ${occurrences} de cada ${UNITS[period].one}`,
  skip: {
    BACKWARD: 'ou no dia anterior se essa data não existir',
    FORWARD: 'ou no dia seguinte se essa data não existir',
  },
  weekStart: (day) => `com a semana começando ${genderOf(day).on} ${NOUNS[day]}`,
  count: (count) => (count === 1 ? 'uma vez' : `${count} vezes`),
  until: (date, clock) => `até ${date}${clock ? ` à${ending(clock)}` : ''}`,
  sentence: frequencyFirst,
  fullDate: (date, clock) => `${date}${clock ? ` à${ending(clock)}` : ''}`,
  onDates: (dates) => `em ${dates}`,
  also: (pattern) => `também ${pattern}`,
  except: (pattern) => `exceto ${pattern}`,
  semicolon: '; ',
};

export const pt: Catalogue = {
  rules,
  times: {
    weekdays: ['seg.', 'ter.', 'qua.', 'qui.', 'sex.', 'sáb.', 'dom.'],
    months: ['jan.', 'fev.', 'mar.', 'abr.', 'mai.', 'jun.', 'jul.', 'ago.', 'set.', 'out.', 'nov.', 'dez.'],
    date: (weekday, day, month, year) => `${weekday}, ${day} de ${month} de ${year}`,
    dateAndClock: (date, clock) => `${date}, ${clock}`,
    allDay: 'o dia todo',
    due: (time) => `até ${time}`,
  },
  changes: {
    labels: {
      time: 'horário',
      title: 'título',
      place: 'local',
      description: 'descrição',
      organizer: 'organizador',
      status: 'situação',
      rule: 'repetição',
      answer: 'resposta',
      progress: 'progresso',
      people: 'participantes',
      occurrences: 'datas',
    },
    nothing: 'não informado',
    onwards: (time) => `a partir de ${time}`,
    added: (list) => `inclusão: ${list}`,
    removed: (list) => `remoção: ${list}`,
    statuses: {
      TENTATIVE: 'provisório',
      CONFIRMED: 'confirmado',
      CANCELLED: 'cancelado',
      'NEEDS-ACTION': 'não iniciado',
      'IN-PROCESS': 'em andamento',
      COMPLETED: 'concluído',
      DRAFT: 'rascunho',
      FINAL: 'definitivo',
    },
  },
  card: {
    purposes: {
      invitation: ['Convite', (who, what) => `${who} convida você para ${what}.`],
      assignment: ['Tarefa', (who, what) => `${who} atribuiu ${what} a você.`],
      delegation: ['Convite', (who, what) => `${who} delegou ${what} a você.`],
      update: ['Atualização', (who, what) => `${who} atualizou ${what}.`],
      addition: ['Data adicionada', (who, what) => `${who} adicionou uma data a ${what}.`],
      cancellation: ['Cancelamento', (who, what) => `${who} cancelou ${what}.`],
      uninvitation: ['Convite retirado', (who, what) => `${who} retirou o seu convite para ${what}.`],
      proposal: ['Novo horário proposto', (who, what) => `${who} propõe um novo horário para ${what}.`],
      proposalDeclined: ['Proposta recusada', (who, what) => `${who} recusou a sua proposta para ${what}.`],
      refresh: ['Atualização solicitada', (who, what) => `${who} pede os dados mais recentes sobre ${what}.`],
      publication: ['Para a sua agenda', (who, what) => `${who} compartilhou ${what} com você.`],
      freeBusyRequest: ['Consulta de disponibilidade', (who) => `${who} pergunta quando você está livre.`],
      freeBusy: ['Disponibilidade', (who) => `${who} informou a própria disponibilidade.`],
      ACCEPTED: ['Aceito', (who, what) => `${who} aceitou ${what}.`],
      DECLINED: ['Recusado', (who, what) => `${who} recusou ${what}.`],
      TENTATIVE: ['Aceito provisoriamente', (who, what) => `${who} aceitou provisoriamente ${what}.`],
      DELEGATED: ['Delegado', (who, what) => `${who} delegou ${what}.`],
      'IN-PROCESS': ['Em andamento', (who, what) => `${who} começou ${what}.`],
      COMPLETED: ['Concluído', (who, what) => `${who} concluiu ${what}.`],
      'NEEDS-ACTION': ['Pendente', (who, what) => `${who} ainda não decidiu sobre ${what}.`],
    },
    topics: {
      event: 'este evento',
      task: 'esta tarefa',
      journal: 'esta entrada de diário',
      occurrence: 'esta ocorrência',
      following: 'esta ocorrência e as seguintes',
    },
    headings: {
      when: 'Quando',
      proposed: 'Horário proposto',
      start: 'Início',
      due: 'Prazo',
      repeats: 'Repetição',
      extraDates: 'Outras datas',
      exceptions: 'Exceções',
      where: 'Onde',
      video: 'Videochamada',
      link: 'Link',
      progress: 'Progresso',
      organizer: 'Organizador',
      attendees: 'Participantes',
      period: 'Período',
      busy: 'Ocupado',
      changes: 'O que mudou',
      proposedChanges: 'Alterações propostas',
    },
    answers: {
      'NEEDS-ACTION': 'sem resposta',
      ACCEPTED: 'aceitou',
      DECLINED: 'recusou',
      TENTATIVE: 'talvez',
      DELEGATED: 'delegou',
      'IN-PROCESS': 'em andamento',
      COMPLETED: 'concluiu',
    },
    rsvp: {
      question: 'Sua resposta',
      accept: 'Aceitar',
      tentative: 'Talvez',
      decline: 'Recusar',
      page: 'Ver o convite e sua resposta',
    },
    colon: ': ',
    untitled: '(sem título)',
    someone: 'Alguém',
    optional: 'opcional',
    neverBusy: 'Livre durante todo o período',
    more: (count) => `e mais ${count}`,
  },
};

export const ptViews: ViewPhrases = {
  new: 'Isto ainda não está na sua agenda.',
  current: 'Sua agenda está atualizada.',
  outdated: 'Esta mensagem está desatualizada.',
  cancelled: 'Isto foi cancelado.',
  uninvited: 'Seu convite foi retirado.',
  removed: 'Você removeu isto da sua agenda.',
  othersRemoved: 'Outros participantes foram removidos deste evento.',
  notAdmitted: 'O conteúdo desta mensagem não foi aplicado.',
  held: 'Ela aguarda sua análise.',
  objections: {
    'authentication-failed': 'Ela falhou na autenticação, então o remetente provavelmente é falso.',
    'blocked-sender': 'Você bloqueou o remetente.',
    dismissed: 'Você a descartou.',
    'free-busy-not-shared': 'Você não compartilha sua disponibilidade com o remetente.',
    'limit-exceeded': 'Esta mensagem é grande demais para ser comparada com a sua agenda.',
    'no-sender': 'Um arquivo sem remetente não pode alterar o que chegou por e-mail.',
    'not-attendee': 'O remetente não é o participante em nome de quem ela fala.',
    'not-for-owner': 'Ela não é endereçada a você.',
    'not-organizer': 'Só o organizador pode alterar este evento.',
    'organizer-changed': 'Ela indica outro organizador. Se você aprovar, o evento passa para essa pessoa.',
    unauthenticated: 'Falta a ela a autenticação das mensagens anteriores sobre este evento.',
    'uninvited-reply': 'O remetente não foi convidado.',
    'unknown-event': 'Ela se refere a um evento ou a uma data que não está na sua agenda.',
    'unknown-proxy': 'O remetente escreve em nome de alguém que não o indicou.',
    'unknown-sender': 'Você ainda não conhece o remetente.',
    unusable: 'Os dados de agenda dela não podem ser usados.',
  },
  proposalDeclined: 'Você recusou esta proposta.',
  proposalMet: 'O evento agora tem o horário proposto.',
  shownAsItIs: 'O evento é exibido como está agora.',
  own: 'Você enviou esta mensagem.',
  fromFile: 'Este é um arquivo de agenda sem remetente.',
  from: (address) => `Esta mensagem indica como remetente ${address}.`,
  unverified: (address) => `Enviada por ${address}, e não do endereço do organizador.`,
  unconfirmed: 'Não confirmado',
  ifApproved: 'Se você aprovar',
  changedSince: 'O que mudou depois',
  clashes: 'Conflita com',
};
