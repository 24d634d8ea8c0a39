import { copyFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { upcoming } from '../../src/exports/imip.js';
import { openStore, restoreStore } from '../../src/store/node/index.js';
import { postgresDialect } from '../../src/store/postgres/database.js';
import { searchOf } from '../../src/store/sql/timing-index.js';
import { dayOf } from '../mailbox/long-conversations.js';
import {
  at,
  BEN,
  cancellation,
  component,
  MIRA,
  mail,
  mailboxOf,
  on,
  request,
  revision,
  ZOE,
} from '../mailbox/office.js';
import { configFile, serve } from '../service/serve.js';
import { closedAfterTest, scratchPath } from '../store/scratch.js';
import { eventually, handOver, webhookSink } from '../transport/peers.js';
import { query, usePostgres } from './postgres.js';

const postgres = usePostgres();
const WINDOW = { from: new Date('2027-02-02T08:58:00Z'), to: new Date('2027-02-02T09:03:00Z') };

test('upcoming gives the agendas of all mailboxes, by the indexes across them', async () => {
  const url = await postgres.emptyDatabase();
  const store = closedAfterTest(openStore(url));
  const [ben, mira, zoe] = [BEN, MIRA, ZOE].map((address) => mailboxOf(address, { store }));
  const dates = Array.from({ length: 30 }, (_, week) => component({ ...on(dayOf(week)), DESCRIPTION: `Week ${week}` }));
  await mira.process(mail('REQUEST', [component({ RRULE: 'FREQ=WEEKLY' }), ...dates]));
  await ben.process(request({ ATTENDEE: `mailto:${BEN}`, UID: 'lång "one" '.repeat(40), DESCRIPTION: 'Café' }));
  await zoe.process(request({ ATTENDEE: `mailto:${ZOE}`, RRULE: 'FREQ=DAILY', DESCRIPTION: 'Daily' }));
  const expected = [];
  for (const mailbox of [ben, mira, zoe])
    for (const { uid, entry } of await mailbox.agenda(WINDOW)) expected.push([mailbox.id, uid, entry.description]);
  expect(expected).toHaveLength(3);
  expect((await upcoming(store, WINDOW)).map(({ mailbox, uid, entry }) => [mailbox, uid, entry.description])).toEqual(
    expected,
  );
  expect((await store.mailboxes()).sort()).toEqual([BEN, MIRA, ZOE]);

  // The planner takes an index only for a table that is worth it.
  await query(
    url,
    `
    INSERT INTO imip_events (mailbox, event, span_node, span_from, span_to, tombstone, updated_at, uid_json, state)
      SELECT n % 2000, n, 400000 + n, 0, 0, 0, 0, '', repeat('x', 500) FROM generate_series(1, 20000) AS n;
    INSERT INTO imip_timings SELECT mailbox, event, 'a', span_node, 0, 0, 0, 0, state FROM imip_events WHERE span_to = 0;
    ANALYZE`,
  );
  const [text, values] = searchOf(postgresDialect, { from: +WINDOW.from, to: +WINDOW.to, hours: -1 }, 1e5, []);
  const plan = (await query(url, { text: `EXPLAIN ${text}`, values })).map((row) => row['QUERY PLAN']).join('\n');
  expect(plan.match(/imip_all_\w+|Seq Scan/g).sort()).toEqual([
    ...Array(2).fill('imip_all_long_digests'),
    ...Array(2).fill('imip_all_short_digests'),
    ...Array(2).fill('imip_all_timings_by_time'),
  ]);
});

test.for([0, 10, 13, 14, 30])(
  'the longest keys fit into an index beside a digest with %i exclusions',
  async (length) => {
    const store = closedAfterTest(openStore(await postgres.emptyDatabase()));
    const wide = (step) =>
      String.fromCharCode(...Array.from({ length: 300 }, (_, index) => 0x4e00 + ((index * step) % 20_000)));
    const EXDATE = Array.from({ length }, (_, week) => at(`${dayOf(week + 1)} 10:00`));
    await mailboxOf(MIRA, { store, id: wide(7919) }).process(
      request({ UID: wide(6007), RRULE: 'FREQ=WEEKLY', EXDATE }),
    );
    expect(await upcoming(store, WINDOW)).toMatchObject([{ mailbox: wide(7919), uid: wide(6007) }]);
  },
);

test.for([1, 2])('a backup of version %i is migrated in PostgreSQL, and can be searched', async (version) => {
  const [url, file] = [await postgres.emptyDatabase(), scratchPath()];
  copyFileSync(`fixtures/stores/version-${version}.db`, file);
  await restoreStore(url, file, { force: false, listener() {} });
  const found = await upcoming(closedAfterTest(openStore(url)), WINDOW);
  expect(found.map(({ mailbox, answer }) => `${mailbox} ${answer}`)).toEqual([
    'atlas@example.com ACCEPTED',
    `${MIRA} ACCEPTED`,
  ]);
});

test('three workers post each reminder once, and withdraw one whose event was cancelled before its retry', async () => {
  const hook = await webhookSink(500);
  const store = await postgres.emptyDatabase();
  const config = configFile({
    lmtp: '0',
    store,
    webhook: { url: hook.url, outcomes: [], reminderMinutes: 5 },
    backoff: { firstDelay: 600_000 },
  });
  const env = { IMIP_WEBHOOK_SECRET: 'sixteen bytes or more' };
  const workers = await Promise.all([1, 2, 3].map(() => serve(['--config', config], { env })));
  const inMinutes = (minutes) => new Date(Date.now() + minutes * 60_000).toISOString().replace(/[-:]|\.\d+/g, '');
  const times = { DTSTART: inMinutes(4), DTEND: inMinutes(60) };
  await handOver(workers[0].lmtp, request(times), [MIRA]);
  const logged = (text) => workers.flatMap(({ log }) => log).filter((line) => line.includes(text));
  await eventually(() => expect(logged('delivery put off')).toHaveLength(1));
  await handOver(workers[1].lmtp, cancellation({ ...times, ...revision(1) }), [MIRA]);
  await query(store, 'UPDATE imip_outbox SET due_at = 0');

  const bots = Array.from({ length: 30 }, (_, index) => `bot${index}@example.com`);
  await handOver(workers[2].lmtp, request({ ...times, ATTENDEE: bots.map((bot) => `mailto:${bot}`) }), bots);
  await eventually(() => expect([logged('reminder withdrawn').length, logged('"delivered"').length]).toEqual([1, 30]));
  expect(await Promise.all(workers.map((worker) => worker.stop()))).toEqual([0, 0, 0]);
  expect(hook.requests.map(({ body }) => JSON.parse(body).mailbox).sort()).toEqual([...bots, MIRA].sort());
});

test('a full mailbox keeps what its owner accepted, and takes nothing from another', async () => {
  const store = closedAfterTest(openStore(await postgres.emptyDatabase()));
  const mira = mailboxOf(MIRA, { store });
  const EXDATE = Array.from({ length: 40 }, (_, week) => at(`${dayOf(week + 1)} 10:00`));
  const series = Array.from({ length: 15 }, (_, index) =>
    component({ UID: `a${index}`, RRULE: 'FREQ=WEEKLY', EXDATE }),
  );
  await mira.process(mail('REQUEST', series), { clashes: false });
  await mira.reply('a14', 'accept');
  await mailboxOf(BEN, { store }).process(
    request({ UID: 'b', ATTENDEE: `mailto:${BEN}`, RRULE: 'FREQ=WEEKLY', EXDATE }),
  );
  const notices = [];
  const found = await upcoming(store, {
    ...WINDOW,
    limits: { occurrences: 200 },
    onNotice: (one) => notices.push(one),
  });
  expect(found.map(({ uid }) => uid)).toEqual(['b', 'a14']);
  expect(notices).toMatchObject([{ mailbox: MIRA, uid: null }]);
});
