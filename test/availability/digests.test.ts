import { expect, test } from 'vitest';
import { importReleased } from '../../scripts/released-build.mjs';
import { busyType, FreeBusy } from '../../src/calendar/index.js';
import { memoryStore, upcoming } from '../../src/exports/imip.js';
import { workplace } from '../cli/command.js';
import { chances, dayOf, timesOn } from '../mailbox/long-conversations.js';
import {
  at,
  BEN,
  calendar,
  component,
  MIRA,
  mail,
  mailboxOf,
  request,
  revision,
  UID,
  YEAR,
} from '../mailbox/office.js';
import { mapStore } from '../release/map-store.js';
import { mailboxIn } from '../store/filled.js';
import { connectTo, scratchPath, scratchStore } from '../store/scratch.js';

const [HOUR, DAY] = [3_600_000, 86_400_000];
/** The clocks change on 14 March in New York, on 28 March in Europe and on 4 April on Lord Howe Island. */
const FIRST = Date.UTC(2027, 2, 8);

const observance = (name, start, from, to, month) =>
  `BEGIN:${name}\r\nDTSTART:${start}\r\nTZOFFSETFROM:${from}\r\nTZOFFSETTO:${to}\r\nRRULE:FREQ=YEARLY;BYMONTH=${month};BYDAY=3SU\r\nEND:${name}`;
const OWN_ZONE = [
  'BEGIN:VTIMEZONE\r\nTZID:Head office',
  observance('STANDARD', '19701018T030000', '+0617', '+0317', 10),
  observance('DAYLIGHT', '19700315T020000', '+0317', '+0617', 3),
  'END:VTIMEZONE',
].join('\r\n');
const ZONES = ['Europe/Berlin', 'America/New_York', 'Australia/Lord_Howe', 'Pacific/Kiritimati', 'Head office', 'utc'];
const RULES = [
  'DAILY',
  'DAILY;INTERVAL=3;COUNT=9',
  'DAILY;BYDAY=SU,MO',
  'WEEKLY',
  'WEEKLY;COUNT=5',
  'WEEKLY;INTERVAL=2;BYDAY=TU,SU;WKST=SU',
  'WEEKLY;BYDAY=MO,WE,FR;BYSETPOS=-1',
  'MONTHLY',
  'MONTHLY;BYDAY=-1SU,2TH',
  'MONTHLY;BYMONTHDAY=14,28,-1',
  'MONTHLY;RSCALE=GREGORIAN;BYMONTHDAY=31;SKIP=FORWARD',
  'YEARLY;BYWEEKNO=12,13',
  'YEARLY;BYYEARDAY=80,87',
];
const TIMED_RULES = ['HOURLY;INTERVAL=31', 'MINUTELY;INTERVAL=2000', 'WEEKLY;BYHOUR=2,17'];

function written(local, zone) {
  const text = new Date(local).toISOString().replace(/[-:]|\.000Z/g, '');
  if (zone === 'date') return `;VALUE=DATE:${text.slice(0, 8)}`;
  return zone === 'floating' ? text : zone === 'utc' ? `${text}Z` : `;TZID=${zone}:${text}`;
}

/** An invitation whose times are of any kind. */
function invitationOf({ below, often, pick }, uid) {
  const zone = pick(...ZONES, 'date', 'floating');
  const [isTimed, isZoned] = [zone !== 'date', ZONES.includes(zone)];
  const someTime = () =>
    FIRST +
    (often(0.4) ? 6 + 7 * below(4) : below(30)) * DAY +
    (isTimed ? pick(0, 1.5, 2.5, 10, 23.5, below(24)) : 0) * HOUR;
  const type = often(0.08) ? 'VTODO' : 'VEVENT';
  const entry = (start, lines) => {
    const hours = isTimed ? pick(0, 0.5, 1, 1, 5, 24, 60) : pick(24, 72);
    const end = written(start + hours * HOUR, isZoned && hours > 24 ? pick(...ZONES) : zone);
    const length = often(0.3) ? { DURATION: hours % 24 ? `PT${hours * 60}M` : `P${hours / 24}D` } : null;
    const own = {
      UID: uid,
      SUMMARY: pick('Café', null, 'long '.repeat(50)),
      TRANSP: often(0.1) ? 'TRANSPARENT' : null,
    };
    const ends = { DTEND: null, DUE: null, ...(length ?? { [type === 'VTODO' ? 'DUE' : 'DTEND']: end }) };
    return component({ ...own, DTSTART: written(start, zone), ...ends, ...lines }, type);
  };
  const start = someTime() - pick(0, 0, 0, 210) * DAY;
  const later = (days) => written(start + days * DAY, zone);
  const dates = [...new Set(Array.from({ length: pick(0, 0, 2, 14) }, () => pick(7 * below(5), below(30))))];
  const recurs = dates.length > 0 || often(0.6);
  const elsewhere = () => written(pick(someTime(), start + below(20) * DAY), isZoned ? pick(zone, ...ZONES) : zone);
  const master = entry(start, {
    RRULE: recurs && often(0.9) ? `FREQ=${pick(...RULES, ...(isTimed ? TIMED_RULES : []))}` : null,
    RDATE: recurs && often(0.25) ? [elsewhere(), elsewhere()] : null,
    EXRULE: recurs && often(0.1) ? 'FREQ=WEEKLY;BYDAY=MO,SU' : null,
    EXDATE: recurs && often(0.3) ? written(start + 7 * DAY, pick(zone, 'date')) : null,
  });
  const overrides = dates.map((days) => {
    const range = dates.length < 3 && isZoned && zone !== 'utc' && often(0.2) ? ';RANGE=THISANDFUTURE' : '';
    const lines = { 'RECURRENCE-ID': range + later(days), STATUS: often(0.2) ? 'CANCELLED' : null };
    return entry(often(0.5) ? someTime() : start + days * DAY, lines);
  });
  return mail('REQUEST', [OWN_ZONE, ...(overrides.length > 0 && often(0.15) ? [] : [master]), ...overrides]);
}

const briefly = ({ uid, recurrenceId, start, end, summary, attendees }) =>
  [uid, recurrenceId, start, end, start.zone?.id, end.zone?.id, summary?.length, attendees[0].partstat].join(' ');
const lineOf = (occurrence) => `${briefly(occurrence)} ${occurrence.entry.component}`;

async function filled(chance, options) {
  const zone = chance.pick('Europe/Berlin', 'Pacific/Pago_Pago', 'Pacific/Kiritimati');
  const store = [memoryStore, scratchStore, mapStore][chance.seed % 3]();
  const mailbox = mailboxOf(MIRA, { store, zone, ...options });
  const all = [];
  for (let index = 0; index < 12; index++) {
    const [{ uid, outcome }] = await mailbox.process(invitationOf(chance, `event-${index}`), {
      automaticAnswers: false,
    });
    if (outcome !== 'created') continue;
    if (chance.often(0.7)) await mailbox.reply(uid, chance.pick('accept', 'accept', 'tentative', 'decline'));
    all.push((await mailbox.event(uid)).series);
  }
  const within = (window) => all.flatMap((series) => [...series.occurrences({ ...window, zone: mailbox.zone })]);
  return { mailbox, within, instantsOf: ({ start, end }) => [start, end].map((time) => time.instantIn(mailbox.zone)) };
}

const useOf = ({ entry }) => busyType(entry, (address) => address === MIRA);

function windowOf({ below, pick }, ...hours) {
  const from = FIRST + below(30 * 48) * (HOUR / 2);
  return { from: new Date(from), to: new Date(from + pick(...hours) * HOUR) };
}

test('what is upcoming in a store is what the events themselves say', async () => {
  // A large series is read for the dates in the window, so its master does not list the others.
  const show = (occurrence) => lineOf(occurrence).replace(/^(?:R|EX)DATE.*\r\n/gm, '');
  for (const chance of chances(21, 6)) {
    const { mailbox, within, instantsOf } = await filled(chance);
    const edges = within({ from: new Date(FIRST), to: new Date(FIRST + 30 * DAY) }).flatMap(instantsOf);
    const mailboxes = mailbox.store.mailboxes ? undefined : [MIRA];
    for (let count = 0; count < 60; count++) {
      const from = chance.pick(...edges) - chance.pick(0, 1, 60_000, HOUR);
      const near = { from: new Date(from), to: new Date(from + chance.pick(0, 1, 300_000, HOUR)) };
      const window = count < 10 ? windowOf(chance, 0.5, 3, 24, 400) : near;
      const found = await upcoming(mailbox.store, { ...window, zone: mailbox.zone, mailboxes });
      const label = `seed ${chance.seed}, ${JSON.stringify(window)}`;
      expect(found.map(show).sort(), label).toEqual(within(window).map(show).sort());
    }
  }
});

test('the agenda and free/busy are those of the events themselves', async () => {
  for (const chance of chances(1, 6)) {
    const { mailbox, within, instantsOf } = await filled(chance);
    for (let count = 0; count < 12; count++) {
      const window = windowOf(chance, 0.5, 3, 24, 400);
      const [expected, label] = [within(window), `seed ${chance.seed}, ${JSON.stringify(window)}`];
      const agenda = await mailbox.agenda(window);
      for (const show of [briefly, lineOf]) expect(agenda.map(show).sort(), label).toEqual(expected.map(show).sort());
      const intervalsOf = (use) => expected.filter((one) => useOf(one) === use).map(instantsOf);
      const { periods } = FreeBusy.fromIntervals(intervalsOf('BUSY'), intervalsOf('BUSY-TENTATIVE'), window);
      expect((await mailbox.freeBusy(window)).periods, label).toEqual(periods);
    }
  }
});

test('clashes, and what a policy finds taken, are those of the events themselves', async () => {
  let clashCount = 0;
  for (const chance of chances(1, 3)) {
    let taken: unknown;
    const policy = async (request) => {
      taken = (await request.taken(request.occurrences(30))).length > 0;
    };
    const { mailbox, within, instantsOf } = await filled(chance, { policy });
    for (let count = 0; count < 30; count++) {
      const window = windowOf(chance, 0.5, 1, 5);
      const times = { DTSTART: written(window.from, 'utc'), DTEND: written(window.to, 'utc') };
      const [{ clashes }] = await mailbox.process(request(times), { dryRun: true });
      const others = within(window).filter((one) => instantsOf(one)[1] > window.from.getTime());
      const label = `seed ${chance.seed}, ${JSON.stringify(window)}`;
      const busy = new Set(others.filter((one) => useOf(one) !== 'FREE').map(({ uid }) => uid));
      expect(clashes.map(({ uid }) => uid).sort(), label).toEqual([...busy].sort().slice(0, 10));
      expect(others.map(briefly), label).toEqual(expect.arrayContaining(clashes.map(briefly)));
      const isBooked = ({ entry }) => entry.type === 'VEVENT' && /ACCEPTED|TENTATIVE/.test(entry.attendees[0].partstat);
      expect(taken, label).toBe(others.some(isBooked));
      clashCount += clashes.length;
    }
  }
  expect(clashCount).toBeGreaterThan(0);
});

test('a clash is found behind hundreds of events that come close', async () => {
  const mira = mailboxOf(MIRA, { store: scratchStore() });
  const near = Array.from({ length: 600 }, (_, index) => request({ UID: `near-${index}`, DTEND: at('02-02 10:30') }));
  await mira.processAll([...near, request({ UID: 'other' })], { clashes: false });
  const [{ clashes }] = await mira.process(request({ DTSTART: at('02-02 10:30') }));
  expect(clashes.map(({ uid }) => uid)).toEqual(['other']);
});

test.each([
  ['memory', memoryStore],
  ['SQLite', scratchStore],
  ["a caller's store", mapStore],
])('time that only a new address of the owner takes is busy in %s', async (_, storeOf) => {
  const store = storeOf();
  const ATTENDEE = [`;PARTSTAT=DECLINED:mailto:${MIRA}`, `;PARTSTAT=ACCEPTED:mailto:${BEN}`];
  const before = mailboxOf(MIRA, { store });
  await before.import(calendar(null, component({ ATTENDEE, ORGANIZER: `mailto:${MIRA}` })));
  expect((await before.freeBusy(YEAR)).periods).toEqual([]);
  expect((await mailboxOf(BEN, { store, id: MIRA }).freeBusy(YEAR)).periods).toHaveLength(1);
});

test('a date that only a new address of the owner is invited to needs an answer', async () => {
  const store = memoryStore();
  const date = (week, lines) =>
    component({ 'RECURRENCE-ID': at(`${dayOf(week)} 10:00`), ...timesOn(dayOf(week)), ...lines });
  const toBen = { ATTENDEE: `mailto:${BEN}` };
  const dates = [1, 2, 3, 4, 5, 6, 7, 8].map((week) =>
    date(week, week === 1 ? { ATTENDEE: `mailto:alias@example.com` } : toBen),
  );
  await mailboxOf(MIRA, { store }).process(mail('REQUEST', [component({ RRULE: 'FREQ=WEEKLY', ...toBen }), ...dates]));
  const after = mailboxOf(MIRA, { store, addresses: [MIRA, 'alias@example.com'] });
  const [{ needsAnswer }] = await after.process(mail('REQUEST', date(5, { ...toBen, ...revision(1) })));
  expect(needsAnswer).toBe((await after.event(UID)).needsAnswer);
});

test("a process that has not seen an event's VTIMEZONE places it by that zone", async () => {
  const { pipe, json } = workplace();
  const times = { DTSTART: ';TZID=Head office:20270315T100000', DTEND: null, RRULE: 'FREQ=WEEKLY;COUNT=2' };
  await pipe(mail('REQUEST', [OWN_ZONE, component(times)]), 'process', '--as', MIRA);
  const found = await json('agenda', '--as', MIRA, '--from', '2027-03-01', '--to', '2027-04-01');
  expect(JSON.stringify(found.map(({ start }) => start))).toMatch(/03-15T10:00:00\+03:17.*03-22T10:00:00\+06:17/);
});

test('a record of version 1 gets a digest once a search has come to it', async () => {
  const [released, { sqliteStore }] = await Promise.all(['imip', 'sqlite'].map(importReleased));
  const path = scratchPath();
  const old = sqliteStore(path);
  await mailboxIn(old, MIRA, released).process(request());
  await old.close();
  const mira = mailboxOf(MIRA, { store: scratchStore(path) });
  const before = (await mira.agenda(YEAR)).map(lineOf);
  expect((await mira.process(request({ UID: 'other' })))[0].clashes.map(lineOf)).toEqual(before);
  expect((await connectTo(path)).prepare("SELECT event FROM imip_events WHERE digest = ''").all([])).toEqual([]);
  expect((await mira.agenda(YEAR)).filter(({ uid }) => uid === UID).map(lineOf)).toEqual(before);
});
