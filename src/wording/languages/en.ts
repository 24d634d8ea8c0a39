import type { ViewPhrases } from '../card-phrases.js';
import type { Catalogue } from '../catalogue.js';
import { frequencyFirst, listing, monthNames, ordinalWords, plainClock, type RulePhrases } from '../rule-phrases.js';

const list = listing({ comma: ', ', and: ' and ', or: ' or ', to: ' to ' });
const month = monthNames('January February March April May June July August September October November December');

const NOUNS = {
  MO: 'Monday',
  TU: 'Tuesday',
  WE: 'Wednesday',
  TH: 'Thursday',
  FR: 'Friday',
  SA: 'Saturday',
  SU: 'Sunday',
  day: 'day',
  workday: 'weekday',
  weekendDay: 'weekend day',
  week: 'week',
  occurrence: 'occurrence',
};
const UNITS = {
  SECONDLY: 'second',
  MINUTELY: 'minute',
  HOURLY: 'hour',
  DAILY: 'day',
  WEEKLY: 'week',
  MONTHLY: 'month',
  YEARLY: 'year',
};
const SCOPES = { month: 'the month', year: 'the year', startMonth: 'the starting month' };
const ORDINALS = {
  first: ['first', 'second', 'third', 'fourth', 'fifth'],
  last: ['last', 'second-to-last', 'third-to-last', 'fourth-to-last', 'fifth-to-last'],
};

function figure(value: number, fromEnd = false): string {
  const isTeen = Math.floor(value / 10) % 10 === 1;
  return `${value}${(!isTeen && ['th', 'st', 'nd', 'rd'][value % 10]) || 'th'}${fromEnd ? '-to-last' : ''}`;
}

const rules: RulePhrases = {
  list,
  every: (frequency, interval) =>
    interval === 1 ? `every ${UNITS[frequency]}` : `every ${interval} ${UNITS[frequency]}s`,
  everyWorkday: 'every weekday',
  weekdays: (days, use) =>
    (use === 'choice' ? '' : 'a ') +
    list(
      days.map((day) => NOUNS[day]),
      use,
    ),
  allWeekdays: (days) => `every ${list(days.map((day) => NOUNS[day]))}`,
  nth: (ordinals, counted, use) => `the ${list(ordinalWords(ordinals, ORDINALS, figure), use)} ${NOUNS[counted]}`,
  monthDays: (days, use) => `the ${list.numbers(days, figure, use)}`,
  date: (date) => date,
  longDate: (day, number, year) => `${day} ${month(number)}${year === null ? '' : ` ${year}`}`,
  clock: plainClock,
  of: (days, scope) => `${days} of ${typeof scope === 'string' ? SCOPES[scope] : list(scope.map(month))}`,
  on: (days) => `on ${days}`,
  onlyIf: (conditions) => `if it is ${conditions.join(' and also ')}`,
  weekNumbers: (weeks) => `${weeks.length === 1 ? 'week' : 'weeks'} ${list.numbers(weeks)}`,
  inWeeks: (weeks) => `in ${weeks}`,
  inMonths: (months) => `in ${list(months.map(month))}`,
  at: (clocks) => `at ${list(clocks)}`,
  during: (from, through) => `from ${from} to ${through}`,
  onClock: (hand, values) =>
    `${hand === 'hour' ? 'in' : 'at'} ${hand}${values.length === 1 ? '' : 's'} ${list.numbers(values)}`,
  positions: (occurrences, period) => `only ${occurrences} of each ${UNITS[period]}`,
  skip: {
    BACKWARD: 'moved to the previous day when that date does not exist',
    FORWARD: 'moved to the next day when that date does not exist',
  },
  weekStart: (day) => `with weeks starting on ${NOUNS[day]}`,
  count: (count) => ['once', 'twice'][count - 1] ?? `${count} times`,
  until: (date, clock) => `until ${date}${clock ? ` at ${clock}` : ''}`,
  sentence: frequencyFirst,
  fullDate: (date, clock) => `${date}${clock ? ` at ${clock}` : ''}`,
  onDates: (dates) => `on ${dates}`,
  also: (pattern) => `also ${pattern}`,
  except: (pattern) => `except ${pattern}`,
  semicolon: '; ',
};

export const en: Catalogue = {
  rules,
  times: {
    weekdays: ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'],
    months: ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'],
    date: (weekday, day, month, year) => `${weekday} ${day} ${month} ${year}`,
    dateAndClock: (date, clock) => `${date}, ${clock}`,
    allDay: 'all day',
    due: (time) => `due ${time}`,
  },
  changes: {
    labels: {
      time: 'moved',
      title: 'title',
      place: 'place',
      description: 'description',
      organizer: 'organizer',
      status: 'status',
      rule: 'repeats',
      answer: 'answer',
      progress: 'progress',
      people: 'people',
      occurrences: 'dates',
    },
    nothing: 'none',
    onwards: (time) => `from ${time} on`,
    added: (list) => `added ${list}`,
    removed: (list) => `removed ${list}`,
    statuses: {
      TENTATIVE: 'tentative',
      CONFIRMED: 'confirmed',
      CANCELLED: 'cancelled',
      'NEEDS-ACTION': 'not started',
      'IN-PROCESS': 'in progress',
      COMPLETED: 'completed',
      DRAFT: 'draft',
      FINAL: 'final',
    },
  },
  card: {
    purposes: {
      invitation: ['Invitation', (who, what) => `${who} invites you to ${what}.`],
      assignment: ['Task', (who, what) => `${who} has assigned ${what} to you.`],
      delegation: ['Invitation', (who, what) => `${who} has delegated ${what} to you.`],
      update: ['Updated', (who, what) => `${who} has updated ${what}.`],
      addition: ['Date added', (who, what) => `${who} has added a date to ${what}.`],
      cancellation: ['Cancelled', (who, what) => `${who} has cancelled ${what}.`],
      uninvitation: ['Invitation withdrawn', (who, what) => `${who} has removed you from ${what}.`],
      proposal: ['New time proposed', (who, what) => `${who} proposes a new time for ${what}.`],
      proposalDeclined: ['Proposal declined', (who, what) => `${who} has declined your proposal for ${what}.`],
      refresh: ['Update requested', (who, what) => `${who} asks for the latest version of ${what}.`],
      publication: ['For your calendar', (who, what) => `${who} has shared ${what} with you.`],
      freeBusyRequest: ['Availability request', (who) => `${who} asks when you are free.`],
      freeBusy: ['Availability', (who) => `${who} has shared their availability.`],
      ACCEPTED: ['Accepted', (who, what) => `${who} has accepted ${what}.`],
      DECLINED: ['Declined', (who, what) => `${who} has declined ${what}.`],
      TENTATIVE: ['Tentative', (who, what) => `${who} has tentatively accepted ${what}.`],
      DELEGATED: ['Delegated', (who, what) => `${who} has delegated ${what}.`],
      'IN-PROCESS': ['In progress', (who, what) => `${who} is working on ${what}.`],
      COMPLETED: ['Completed', (who, what) => `${who} has completed ${what}.`],
      'NEEDS-ACTION': ['Undecided', (who, what) => `${who} has not yet decided about ${what}.`],
    },
    topics: {
      event: 'this event',
      task: 'this task',
      journal: 'this journal entry',
      occurrence: 'this occurrence',
      following: 'this and all later occurrences',
    },
    headings: {
      when: 'When',
      proposed: 'Proposed time',
      start: 'Start',
      due: 'Due',
      repeats: 'Repeats',
      extraDates: 'Also on',
      exceptions: 'Exceptions',
      where: 'Where',
      video: 'Video call',
      link: 'Link',
      progress: 'Progress',
      organizer: 'Organizer',
      attendees: 'Attendees',
      period: 'Period',
      busy: 'Busy',
      changes: 'What changed',
      proposedChanges: 'Proposed changes',
    },
    answers: {
      'NEEDS-ACTION': 'no answer',
      ACCEPTED: 'accepted',
      DECLINED: 'declined',
      TENTATIVE: 'tentative',
      DELEGATED: 'delegated',
      'IN-PROCESS': 'in progress',
      COMPLETED: 'completed',
    },
    rsvp: {
      question: 'Your answer',
      accept: 'Accept',
      tentative: 'Maybe',
      decline: 'Decline',
      page: 'See the invitation and your answer',
    },
    colon: ': ',
    untitled: '(no title)',
    someone: 'Someone',
    optional: 'optional',
    neverBusy: 'Free for the whole period',
    more: (count) => `and ${count} more`,
  },
};

export const enViews: ViewPhrases = {
  new: 'This is not in your calendar yet.',
  current: 'Your calendar is up to date.',
  outdated: 'This mail is out of date.',
  cancelled: 'This has been cancelled.',
  uninvited: 'You are no longer invited.',
  removed: 'You have removed this from your calendar.',
  othersRemoved: 'Other attendees have been taken off this event.',
  notAdmitted: 'What this mail says has not been applied.',
  held: 'It is being held for you to review.',
  shownAsItIs: 'The event is shown as it now stands.',
  own: 'You sent this mail.',
  fromFile: 'This is a calendar file without a sender.',
  from: (address) => `This mail gives its sender as ${address}.`,
  unverified: (address) => `It was sent by ${address}, not from the organizer’s address.`,
  unconfirmed: 'Unconfirmed',
  changedSince: 'Changed since',
  clashes: 'Clashes with',
};
