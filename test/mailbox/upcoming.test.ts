import { describe, expect, test } from 'vitest';
import { memoryStore, upcoming } from '../../src/exports/imip.js';
import { sqliteDialect } from '../../src/store/sql/sqlite-dialect.js';
import { searchOf } from '../../src/store/sql/timing-index.js';
import { Connection } from '../../src/store/sqlite/connection.js';
import { mapStore } from '../release/map-store.js';
import { connectTo, scratchPath, scratchStore } from '../store/scratch.js';
import { dayOf } from './long-conversations.js';
import {
  at,
  BEN,
  calendar,
  cancellation,
  component,
  EVE,
  MIRA,
  mail,
  mailboxOf,
  on,
  request,
  revision,
  UID,
  ZOE,
} from './office.js';

/** The review begins at 09:00 UTC. */
const WINDOW = { from: new Date('2027-02-02T08:58:00Z'), to: new Date('2027-02-02T09:03:00Z') };
const to = (address, lines = {}) => request({ ATTENDEE: `mailto:${address}`, ...lines });
const namesOf = (found) => found.map(({ mailbox, uid }) => `${mailbox} ${uid}`);

async function search(store, options = {}) {
  const notices = [];
  const found = await upcoming(store, { ...WINDOW, onNotice: (notice) => notices.push(notice), ...options });
  return { found, notices };
}

describe.each([
  ['the memory store', memoryStore],
  ['the SQLite store', scratchStore],
  [
    "a user's store that lists its mailboxes",
    () => ({ ...mapStore(), mailboxes: async () => [MIRA, BEN, ZOE, 'tenant 7'] }),
  ],
])('in %s', (_, emptyStore) => {
  function office() {
    const store = emptyStore();
    const [mira, ben, zoe] = [MIRA, BEN, ZOE].map((address) => mailboxOf(address, { store }));
    return { store, mira, ben, zoe };
  }

  test('what is on comes by start, with its mailbox, answer and join link', async () => {
    const { store, mira, ben, zoe } = office();
    await mira.process(to(MIRA, { LOCATION: 'https://zoom.us/j/1' }));
    await mira.process(to(MIRA, { UID: 'later', DTSTART: at('02-02 10:03') }));
    await ben.process(to(BEN, { DTSTART: at('01-05 10:00'), DTEND: at('01-05 11:00'), RRULE: 'FREQ=WEEKLY' }));
    await ben.reply(UID, 'decline', { occurrence: '2027-02-02' });
    await zoe.invite({ uid: 'own', start: '2027-02-02T09:30:00', duration: 'PT1H', attendees: [EVE] });
    const { found } = await search(store);
    expect(found.map(({ mailbox, answer, verified, entry }) => [mailbox, answer, verified, entry.conference])).toEqual([
      [ZOE, null, true, null],
      [BEN, 'DECLINED', true, null],
      [MIRA, 'NEEDS-ACTION', true, 'https://zoom.us/j/1'],
    ]);
    expect(namesOf((await search(store, { mailboxes: [BEN, BEN] })).found)).toEqual([`${BEN} ${UID}`]);
  });

  test('cancelled, moved and held events are left out, and a forwarded one is not verified', async () => {
    const { store, mira, ben } = office();
    await mira.processAll([request(), cancellation(revision(1))]);
    await mira.processAll([
      request({ UID: 'a', RRULE: 'FREQ=DAILY' }),
      request({ UID: 'a', ...on('02-02', '02-02 15:00') }),
    ]);
    await mailboxOf(ZOE, { store, acceptFrom: 'known' }).process(to(ZOE));
    await ben.process(request({ ATTENDEE: `mailto:${BEN}` }, { From: EVE }));
    expect((await search(store)).found).toMatchObject([{ mailbox: BEN, verified: false }]);
  });

  test('dates and floating times are placed in the zone', async () => {
    const { store, mira } = office();
    await mira.process(request({ UID: 'day', DTSTART: ';VALUE=DATE:20270201', DTEND: null }));
    await mira.process(request({ UID: 'floating', DTSTART: '20270202T180000', DTEND: null }));
    const uidsIn = async (zone) => (await search(store, { zone })).found.map(({ uid }) => uid);
    expect(await uidsIn('UTC')).toEqual([]);
    expect(await uidsIn('Pacific/Honolulu')).toEqual(['day']);
    expect(await uidsIn('Asia/Tokyo')).toEqual(['floating']);
  });

  test("the answer is the owner's own, whatever the mailbox is called and the organizer claims", async () => {
    const store = emptyStore();
    const mailbox = mailboxOf(MIRA, { store, id: 'tenant 7' });
    const uid = 'long'.repeat(100);
    await mailbox.process(request({ UID: uid, ATTENDEE: `;PARTSTAT=ACCEPTED:mailto:${MIRA}` }));
    expect((await search(store)).found).toMatchObject([{ mailbox: 'tenant 7', uid, answer: 'NEEDS-ACTION' }]);
    await mailbox.reply(uid, 'tentative');
    const attendees = [{ address: MIRA, partstat: 'TENTATIVE' }];
    expect((await search(store)).found).toMatchObject([{ answer: 'TENTATIVE', attendees }]);
  });

  test("a stranger's costly series are cut short, and hide nothing", async () => {
    const { store, mira, ben } = office();
    const dense = { RRULE: 'FREQ=SECONDLY', DTSTART: at('01-01 10:00'), DTEND: at('12-01 10:00') };
    const ranges = (UID, words) => [
      component({ UID, RRULE: 'FREQ=DAILY', DESCRIPTION: 'Notes. '.repeat(words) }),
      component({ UID, ...on('02-09'), 'RECURRENCE-ID': at('02-09 10:00', ';RANGE=THISANDFUTURE') }),
    ];
    for (const uid of ['dense 1', 'dense 2']) await mira.process(request({ UID: uid, ...dense }, { From: EVE }));
    for (const uid of ['heavy 1', 'heavy 2', 'booked']) await mira.process(mail('REQUEST', ranges(uid, 100_000)));
    await mira.process(mail('REQUEST', ranges('light', 10)));
    await mira.reply('booked', 'accept');
    await ben.process(to(BEN));
    const { found, notices } = await search(store);
    const others = found.filter(({ uid }) => !uid.startsWith('dense'));
    expect(namesOf(others)).toEqual([`${BEN} ${UID}`, `${MIRA} booked`, `${MIRA} light`]);
    expect(found.length - others.length).toBeLessThanOrEqual(200);
    expect(notices.map(({ code, mailbox, uid }) => `${code} ${mailbox} ${uid}`).sort()).toEqual(
      ['dense 1', 'dense 2', 'heavy 1', 'heavy 2'].map((uid) => `series-cut-short ${MIRA} ${uid}`),
    );
  });

  test("only what the owner put there has no answer, whatever a stranger's event claims", async () => {
    const { store, mira } = office();
    await mira.process(
      to(ZOE, { UID: 'claimed', ORGANIZER: `mailto:${MIRA}` })
        .toString()
        .replace(/^From: .*/m, `From: ${EVE}`),
    );
    await mira.process(mail('PUBLISH', component({ UID: 'published', ORGANIZER: null, ATTENDEE: null })));
    await mira.import(calendar(null, component({ UID: 'imported', ORGANIZER: null, ATTENDEE: null })));
    expect(Object.fromEntries((await search(store)).found.map(({ uid, answer }) => [uid, answer]))).toEqual({
      claimed: 'NEEDS-ACTION',
      published: 'NEEDS-ACTION',
      imported: null,
    });
  });

  test.each([
    ['single events', {}],
    ['dense series', { RRULE: 'FREQ=MINUTELY', DTSTART: at('01-01 10:00'), DTEND: at('01-01 11:00') }],
    [
      'long digests',
      { RRULE: 'FREQ=WEEKLY', EXDATE: Array.from({ length: 40 }, (_, week) => at(`${dayOf(week + 1)} 10:00`)) },
    ],
  ])(
    'a mailbox that is filled with %s keeps what its owner accepted, and takes nothing from others',
    async (_, lines) => {
      const { store, mira, ben } = office();
      const limits = { occurrences: 400 };
      const fill = (from, length) =>
        mira.process(
          mail(
            'REQUEST',
            Array.from({ length }, (_, index) => component({ UID: `a${from + index}`, ...lines })),
          ),
          { clashes: false },
        );
      await mira.process(request());
      await mira.reply(UID, 'accept');
      await ben.process(to(BEN));
      for (const [from, length] of [
        [0, 15],
        [15, 100],
      ]) {
        await fill(from, length);
        // The second search knows of the first.
        for (const options of [{ limits }, { limits }, { limits, mailboxes: [MIRA, BEN] }]) {
          const { found, notices } = await search(store, options);
          expect(namesOf(found.filter(({ uid }) => uid === UID))).toEqual([`${BEN} ${UID}`, `${MIRA} ${UID}`]);
          expect(found.length).toBeLessThan(40);
          expect(notices.filter(({ uid }) => uid === null)).toMatchObject([
            { code: 'series-cut-short', mailbox: MIRA },
          ]);
        }
      }
    },
  );

  test('a series with a long list of exclusions is found', async () => {
    const { store, mira } = office();
    await mira.process(
      request({
        RRULE: 'FREQ=WEEKLY',
        EXDATE: Array.from({ length: 30 }, (_, week) => at(`${dayOf(week + 1)} 10:00`)),
      }),
    );
    expect(namesOf((await search(store)).found)).toEqual([`${MIRA} ${UID}`]);
  });

  test('a series with many moved dates has the details of the one that is on', async () => {
    const { store, mira } = office();
    const dates = Array.from({ length: 30 }, (_, week) =>
      component({ ...on(dayOf(week)), DESCRIPTION: `Week ${week}` }),
    );
    await mira.process(mail('REQUEST', [component({ RRULE: 'FREQ=WEEKLY' }), ...dates]));
    const [expected] = await mira.agenda(WINDOW);
    expect((await search(store)).found.map(({ entry }) => entry.description)).toEqual([expected.entry.description]);
    expect(expected.entry.description).toMatch(/^Week/);
  });
});

test('very large events that nobody booked are listed without their details', async () => {
  const store = scratchStore();
  for (const UID of ['a', 'b'])
    await mailboxOf(MIRA, { store }).process(request({ UID, DESCRIPTION: 'x'.repeat(900_000) }));
  const { found, notices } = await search(store);
  expect(found.map(({ summary, entry }) => [summary, entry.description])).toEqual(Array(2).fill(['Review', null]));
  expect(notices.map(({ code }) => code)).toEqual(Array(2).fill('details-left-out'));
});

test('many dense series share what one of them would get', async () => {
  const store = memoryStore();
  const mira = mailboxOf(MIRA, { store });
  const dense = (UID) => component({ UID, RRULE: 'FREQ=SECONDLY', DTSTART: at('02-02 09:00'), DTEND: null });
  await mira.process(mail('REQUEST', dense('first')));
  expect((await search(store)).found).toHaveLength(300);
  await mira.process(
    mail(
      'REQUEST',
      Array.from({ length: 99 }, (_, index) => dense(index)),
    ),
  );
  const { found, notices } = await search(store);
  expect([found.length, notices.length]).toEqual([1200, 100]);
});

test('a store that cannot list its mailboxes needs their ids', async () => {
  const store = mapStore();
  await mailboxOf(MIRA, { store }).process(request());
  await expect(search(store)).rejects.toMatchObject({
    code: 'unsupported',
    message: expect.stringContaining('mailboxes'),
  });
  expect((await search(store, { mailboxes: [MIRA] })).found).toHaveLength(1);
});

test('a wrapper around a store sees the reads', async () => {
  const store = scratchStore();
  for (const address of [MIRA, BEN]) await mailboxOf(address, { store }).process(to(address));
  const withoutBen = { ...store, read: (id) => store.read(id === BEN ? '' : id) };
  expect(namesOf((await search(withoutBen)).found)).toEqual([`${MIRA} ${UID}`]);
});

test.each([
  [undefined],
  [{ from: WINDOW.from }],
  [{ from: '2027-02-02', to: '2027-02-03' }],
  [{ from: WINDOW.to, to: WINDOW.from }],
  [{ ...WINDOW, mailbox: MIRA }],
  [{ ...WINDOW, mailboxes: MIRA }],
])('the options %j are refused', async (options) => {
  await expect(upcoming(memoryStore(), options)).rejects.toMatchObject({ code: 'invalid-argument' });
});

describe('in SQLite', () => {
  async function filled() {
    const path = scratchPath();
    const store = scratchStore(path);
    for (const address of [MIRA, BEN, ZOE]) await mailboxOf(address, { store }).process(to(address));
    return { store, database: new Connection(path, await connectTo(path)) };
  }

  test('a damaged event is reported and left out, and a damaged digest does no harm', async () => {
    const { store, database } = await filled();
    await database.run('UPDATE imip_events SET state = substr(state, 1, 40) WHERE mailbox = $1', [BEN]);
    await database.run("UPDATE imip_events SET digest = CAST(x'5bff1f1e' AS TEXT) WHERE mailbox = $1", [ZOE]);
    const { found, notices } = await search(store);
    expect(found.map(({ mailbox }) => mailbox)).toEqual([MIRA, ZOE]);
    expect(notices).toMatchObject([{ code: 'damaged-event', mailbox: BEN, uid: UID }]);
  });

  test('a mailbox whose id is too long to be read back is reported, and found by name', async () => {
    const [store, id] = [scratchStore(), 'x'.repeat(400)];
    await mailboxOf(MIRA, { store, id }).process(request());
    expect(await search(store)).toMatchObject({ found: [], notices: [{ mailbox: null, uid: UID }] });
    expect((await search(store, { mailboxes: [id] })).found).toMatchObject([{ mailbox: id }]);
  });

  test('a full mailbox shows an accepted series with its moved dates, and no other series without them', async () => {
    const store = scratchStore();
    const mira = mailboxOf(MIRA, { store });
    const moved = (UID) => [
      component({ UID, RRULE: 'FREQ=WEEKLY' }),
      ...Array.from({ length: 30 }, (_, week) => component({ UID, ...on(dayOf(week), `${dayOf(week)} 10:01`) })),
    ];
    for (let index = 0; index < 15; index++) await mira.process(mail('REQUEST', moved(`s${index}`)));
    await mira.reply('s9', 'accept');
    const { found } = await search(store, { limits: { occurrences: 200 } });
    expect(found.map(({ uid, start }) => `${uid} ${start}`)).toEqual(['s9 2027-02-02T10:01:00+01:00']);
  });

  test('more mailboxes than the first query holds are all found', async () => {
    const store = scratchStore();
    for (let index = 0; index < 30; index++) await mailboxOf(MIRA, { store, id: `m${index}` }).process(request());
    const { found, notices } = await search(store, { limits: { occurrences: 20 } });
    expect([found.length, notices]).toEqual([30, []]);
  });

  test('the search reads the tables through their indexes across mailboxes', async () => {
    const { database } = await filled();
    const [sql, parameters] = searchOf(sqliteDialect, { from: +WINDOW.from, to: +WINDOW.to, hours: -1 }, 1e5, []);
    const plan = await database.rows(`EXPLAIN QUERY PLAN ${sql}`, parameters);
    const reads = plan.map(({ detail }) => detail).filter((detail) => detail.includes('imip_'));
    expect(reads).toEqual(
      Array(6).fill(expect.stringMatching(/^SEARCH \w+ USING (?:COVERING )?INDEX imip_all_\w+ \(span_node/)),
    );
  });
});
