import { ZONES } from './zones.mjs';

export const MINUTE = 60_000;
export const DAY = 1440 * MINUTE;
export const WEEKDAYS = ['SU', 'MO', 'TU', 'WE', 'TH', 'FR', 'SA'];
export const OWNER = { name: 'Mira Holm', address: 'mira@example.com' };

const FIRST_NAMES = ['Oskar', 'Ben', 'Zoë', 'Amara', 'Jonas', 'Priya', 'Luis', 'Hana', 'Søren', 'Nadia', 'Tom', 'Ines'];
const LAST_NAMES = ['Lind', 'Okafor', 'Brandt', 'Rao', 'Silva', 'Novak', 'Weber', 'Sato', 'Moreau', 'Quinn'];

/** As iCalendar writes a time, without the Z. */
export const timeText = (time) => new Date(time).toISOString().replace(/[-:]|\.\d+Z/g, '');

export function person(random) {
  const [first, last] = [random.pick(FIRST_NAMES), random.pick(LAST_NAMES)];
  const local = `${first[0]}${last}${random.between(1, 999)}`.toLowerCase();
  return { name: `${first} ${last}`, address: `${local}@example.${random.pick(['org', 'net'])}` };
}

/** The wall clock's time on a working day within the next three weeks. */
export function workingTime(random, after) {
  const day = (Math.floor(after / DAY) + random.between(1, 21)) * DAY;
  const isWeekend = new Date(day).getUTCDay() % 6 === 0;
  return isWeekend ? workingTime(random, after) : day + random.between(16, 34) * 30 * MINUTE;
}

/** Mostly weekly; one in five has no end. */
export function rule(random, start, { isEndless = random.percent(20) } = {}) {
  const date = new Date(start);
  const day = WEEKDAYS[date.getUTCDay()];
  const weekly = `FREQ=WEEKLY;BYDAY=${day}`;
  const monthly = `FREQ=MONTHLY;BYDAY=${date.getUTCDate() > 28 ? -1 : Math.ceil(date.getUTCDate() / 7)}${day}`;
  const pattern = random.pick([weekly, weekly, weekly, `${weekly};INTERVAL=2`, `${weekly};INTERVAL=2`, monthly]);
  if (isEndless) return pattern;
  const until = timeText(start + random.between(30, 180) * DAY);
  return random.percent(50) ? `${pattern};COUNT=${random.between(4, 12)}` : `${pattern};UNTIL=${until}Z`;
}

/** One meeting in ten recurs. */
export function meeting(random, sentAt, owner = OWNER) {
  const start = workingTime(random, sentAt);
  const client = random.pick(['outlook', 'google']);
  return {
    client,
    uid:
      client === 'google'
        ? `${random.hex(26)}@example.org`
        : `040000008200E00074C5B7101A82E00800000000${random.hex(72).toUpperCase()}`,
    sequence: 0,
    sentAt,
    start,
    end: start + random.pick([30, 30, 45, 60, 60, 90]) * MINUTE,
    zone: random.pick(ZONES),
    rule: random.percent(10) ? rule(random, start) : null,
    summary: random.words(2, 5),
    description: random.words(5, 60),
    location: `Room ${random.between(1, 40)}`,
    organizer: person(random),
    attendees: [owner, ...Array.from({ length: random.between(1, 7) }, () => person(random))],
  };
}

/** What a very busy person is sent, in order: 2,500 invitations a year, of which one in ten moves a recent meeting. */
export function* invitations(random, { since = Date.UTC(2022, 0, 1), owner = OWNER } = {}) {
  const recent = [];
  for (let sentAt = since; ; sentAt += Math.round((365 * DAY) / 2500)) {
    const isMove = recent.length > 0 && random.percent(10);
    const next = isMove ? moved(random, recent.shift(), sentAt) : meeting(random, sentAt, owner);
    if (!next.rule && recent.push(next) > 10) recent.shift();
    yield next;
  }
}

function moved(random, old, sentAt) {
  const start = workingTime(random, sentAt);
  return { ...old, sequence: old.sequence + 1, sentAt, start, end: start + old.end - old.start };
}

export function take(iterator, length) {
  return Array.from({ length }, () => iterator.next().value);
}
