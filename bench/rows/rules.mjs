import { Recurrence } from 'imip/recurrence';
import rrule from 'rrule';
import { DateTime, RRuleSet } from 'rrule-rust';
import { RRuleTemporal } from 'rrule-temporal';
import { DAY, MINUTE, timeText, WEEKDAYS } from '../inputs/meetings.mjs';
import { Random } from '../inputs/random.mjs';
import { ZONES } from '../inputs/zones.mjs';
import { race } from '../measure.mjs';
import { comparison } from '../report.mjs';

/** Each gives a rule and a day on which it falls, since libraries differ on a start that is out of step. */
const PATTERNS = {
  weekly(random, year, month) {
    const day = Date.UTC(year, month, random.between(1, 28));
    const days = new Set([WEEKDAYS[new Date(day).getUTCDay()], random.pick(WEEKDAYS)]);
    return { day, rule: `FREQ=WEEKLY;BYDAY=${[...days]}` };
  },
  'monthly BYSETPOS'(random, year, month) {
    const position = random.pick([1, 2, 3, 5, 10, -1, -2]);
    const workdays = Array.from({ length: 31 }, (_, index) => new Date(Date.UTC(year, month, 1 + index))).filter(
      (date) => date.getUTCMonth() === month && date.getUTCDay() % 6 !== 0,
    );
    const day = workdays.at(position > 0 ? position - 1 : position).getTime();
    return { day, rule: `FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=${position}` };
  },
};

/** rrule-rust knows no summer time after 2099, so that 1,000 months have to start early. */
function rulesOf(pattern, ending) {
  const random = new Random(3);
  return Array.from({ length: 300 }, () => {
    const [year, month] = [random.between(2008, 2015), random.between(0, 11)];
    const { day, rule } = pattern(random, year, month);
    const start = timeText(day + random.between(32, 68) * 15 * MINUTE);
    const text = `DTSTART;TZID=${random.pick(ZONES).iana}:${start}\nRRULE:${rule}${ending}`;
    const from = new Date(Date.UTC(year + 20, month));
    return { text, from, to: new Date(from.getTime() + 30 * DAY) };
  });
}

/** rrule is a hundred times slower than the others, and right only where the system's zone is UTC. */
async function raceRules({ rrule: slowest, ...contenders }, rules) {
  const times = await race(contenders, rules);
  if (new Date(0).getTimezoneOffset() !== 0) return times;
  return { ...(await race({ imip: contenders.imip, rrule: slowest }, rules.slice(0, 10))), ...times };
}

const instants = {
  imip: (times) => times.map((time) => time.epochMilliseconds),
  rust: (times) => times.map((time) => time.toTimestamp()),
  temporal: (times) => times.map((time) => time.epochMilliseconds),
  rrule: (dates) => dates.map((date) => date.getTime()),
};

const temporalRule = (rruleString) => new RRuleTemporal({ rruleString, cache: false });

export async function expand() {
  const contenders = {
    imip: ({ text }) => instants.imip([...Recurrence.parse(text)]),
    'rrule-rust': ({ text }) => instants.rust(RRuleSet.fromString(text).all()),
    'rrule-temporal': ({ text }) => instants.temporal(temporalRule(text).all()),
    rrule: ({ text }) => instants.rrule(rrule.rrulestr(text).all()),
  };
  for (const [name, pattern] of Object.entries(PATTERNS)) {
    const times = await raceRules(contenders, rulesOf(pattern, ';COUNT=1000'));
    comparison(`Rule text to 1,000 zoned instances, ${name}`, times, { 'rrule-rust': { atLeast: 2 } });
  }
}

export async function window() {
  const contenders = {
    imip: ({ text, from, to }) => instants.imip(Recurrence.parse(text).between(from, to)),
    'rrule-rust': ({ text, from, to }) =>
      instants.rust(RRuleSet.fromString(text).between(DateTime.fromDate(from), DateTime.fromDate(to), true)),
    'rrule-temporal': ({ text, from, to }) => instants.temporal(temporalRule(text).between(from, to, true)),
    rrule: ({ text, from, to }) => instants.rrule(rrule.rrulestr(text).between(from, to, true)),
  };
  for (const [name, pattern] of Object.entries(PATTERNS)) {
    const goals = { 'rrule-rust': { atLeast: 5 }, 'rrule-temporal': { atLeast: 1 } };
    comparison(`Rule text to one month 20 years on, ${name}`, await raceRules(contenders, rulesOf(pattern, '')), goals);
  }
}
