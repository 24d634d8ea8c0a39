import { copyFileSync } from 'node:fs';
import { Webhook } from 'standardwebhooks';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { memoryStore } from '../../src/exports/imip.js';
import { startService } from '../../src/exports/service.js';
import { DeliveryError, deliverOutbox } from '../../src/outbox/index.js';
import { Directory } from '../../src/service/directory.js';
import { Reminders } from '../../src/service/reminders.js';
import { eventTableOf } from '../../src/store/index.js';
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
  UID,
} from '../mailbox/office.js';
import { mapStore } from '../release/map-store.js';
import { scratchPath, scratchStore } from '../store/scratch.js';
import { eventually, handOver, webhookSink } from '../transport/peers.js';
import { run, serve } from './serve.js';

describe('five minutes before a review at 10:00', () => {
  beforeEach(() => void vi.useFakeTimers({ toFake: ['Date'] }));
  afterEach(() => void vi.useRealTimers());

  function office({ store = memoryStore(), ...options } = {}) {
    const receiver = { posts: [], failure: null };
    const log = { warn: vi.fn() };
    const worker = () => new Reminders(store, new Directory({ zone: 'Europe/Berlin', ...options }), log);
    const first = worker();
    async function post({ body }) {
      if (receiver.failure) throw receiver.failure;
      receiver.posts.push(JSON.parse(Buffer.from(body).toString()));
    }
    /** The starts that a worker reminds of at that time in Berlin. */
    async function tick(time, reminders = first) {
      vi.setSystemTime(new Date(`2027-${time.includes(' ') ? time.replace(' ', 'T') : `02-02T${time}`}:00+01:00`));
      const before = receiver.posts.length;
      await reminders.queue(5);
      await reminders.queueCostly(5);
      await deliverOutbox(store, { webhook: reminders.courier(post) }, { mailbox: MIRA });
      return receiver.posts.slice(before).map(({ start }) => start.slice(11, 16) || start);
    }
    return { store, mira: mailboxOf(MIRA, { store }), receiver, log, worker, tick };
  }
  const movedTo = (time, sequence) => request({ ...revision(sequence), DTSTART: at(`02-02 ${time}`) });

  test.each([
    ['memory', memoryStore],
    ['SQLite', scratchStore],
    ["a user's store", () => ({ ...mapStore(), mailboxes: async () => [MIRA] })],
  ])('a reminder goes out once, whichever worker looks, in %s', async (_, emptyStore) => {
    const { mira, tick, worker, store, receiver } = office({ store: emptyStore() });
    await mira.process(request());
    expect(await tick('09:54')).toEqual([]);
    await Promise.all([tick('09:55'), tick('09:55', worker())]);
    expect(receiver.posts).toMatchObject([{ type: 'reminder', uid: UID, start: '2027-02-02T10:00:00+01:00' }]);
    await store.prune(Date.now() + 1);
    for (const time of ['09:56', '10:00', '10:14', '10:30']) expect(await tick(time, worker())).toEqual([]);
    expect(await store.outbox.count()).toBe(0);
  });

  test('a moved occurrence gets its own, also when it moves back', async () => {
    const { mira, tick } = office();
    await mira.process(request());
    expect(await tick('09:55')).toEqual(['10:00']);
    await mira.process(movedTo('10:02', 1));
    expect([await tick('09:56'), await tick('09:57')]).toEqual([[], ['10:02']]);
    await mira.process(movedTo('10:00', 2));
    expect(await tick('09:58')).toEqual(['10:00']);
    await mira.process(request({ ...revision(2, 5), SUMMARY: 'Renamed' }));
    expect(await tick('09:59')).toEqual([]);
  });

  test.each([
    ['cancelled', (mira) => mira.process(cancellation({ ...revision(1), ...on('02-02') })), []],
    ['declined', (mira) => mira.reply(UID, 'decline', { occurrence: '2027-02-02' }), []],
    ['removed', (mira) => mira.remove(UID), []],
    ['moved', (mira) => mira.process(request({ ...revision(1), ...on('02-02', '02-02 12:00') })), ['12:00']],
  ])('one that waits for a retry is withdrawn when the occurrence is %s', async (_, change, later) => {
    const { mira, tick, receiver, store } = office();
    await mira.process(request({ RRULE: 'FREQ=WEEKLY' }));
    receiver.failure = new Error('Away.');
    await tick('09:55');
    expect(await store.outbox.list()).toMatchObject([{ status: 'waiting', attempts: 1, subject: 'reminder' }]);
    await change(mira);
    receiver.failure = null;
    expect(await tick('09:57')).toEqual([]);
    expect(await store.outbox.count({ kinds: ['webhook'] })).toBe(0);
    expect(await tick('11:55')).toEqual(later);
  });

  test.each([
    ['becomes a series', {}, { RRULE: 'FREQ=WEEKLY' }],
    ['stops being a series', { RRULE: 'FREQ=WEEKLY' }, {}],
    ['moves with its whole series', { RRULE: 'FREQ=WEEKLY', ...on('02-09', '02-02 10:00') }, { RRULE: 'FREQ=WEEKLY' }],
  ])('a meeting that %s and keeps its start has one reminder, sent or waiting', async (_, before, after) => {
    for (const failure of [null, new Error('Away.')]) {
      const { mira, tick, receiver } = office();
      await mira.process(request(before));
      receiver.failure = failure;
      await tick('09:55');
      await mira.process(request({ ...revision(1), ...after }));
      receiver.failure = null;
      await tick('09:57');
      await tick('09:58');
      expect(receiver.posts).toHaveLength(1);
    }
  });

  test("a floating time is posted with its mailbox's offset and zone", async () => {
    const { mira, tick, receiver } = office({ zone: 'Asia/Tokyo' });
    await mira.process(request({ DTSTART: '20270202T180000', DTEND: '20270202T190000' }));
    await tick('09:55');
    expect(receiver.posts).toMatchObject([
      { start: '2027-02-02T18:00:00+09:00', end: '2027-02-02T19:00:00+09:00', zone: 'Asia/Tokyo' },
    ]);
  });

  test('a costly mailbox is searched apart from the others, for as long as it is costly', async () => {
    const { mira, store, worker, tick } = office();
    const uids = Array.from({ length: 150 }, (_, index) => `a${index}`);
    await mira.process(
      mail(
        'REQUEST',
        uids.map((UID) => component({ UID })),
      ),
      { clashes: false },
    );
    await mira.process(request({ DTSTART: at('02-03 10:00'), DTEND: null }));
    await mailboxOf(BEN, { store }).process(request({ ATTENDEE: `mailto:${BEN}` }));
    vi.setSystemTime(new Date('2027-02-02T09:55:00+01:00'));
    const reminders = worker();
    await reminders.queue(5);
    expect(await store.outbox.list()).toMatchObject([{ mailbox: BEN }]);
    expect(await tick('09:56', reminders)).toHaveLength(150);
    await tick('02-03 08:00', reminders);
    vi.setSystemTime(new Date('2027-02-03T09:55:00+01:00'));
    await reminders.queue(5);
    expect(await store.outbox.count({ mailbox: MIRA })).toBe(1);
  });

  test('once a mailbox has had too many, only what its owner accepts gets a reminder', async () => {
    const { mira, store, tick, log } = office();
    const start = Date.parse('2027-02-02T09:00:00Z');
    const marks = Array.from({ length: 2000 }, (_, index) => ({ event: `${index}`, date: null, start, item: '' }));
    await store.transaction(MIRA, [], (stored) => stored.setBookmark('imip:reminders', JSON.stringify(marks)));
    await mira.process(request());
    expect(await tick('09:55')).toEqual([]);
    expect(log.warn).toHaveBeenCalledWith({ mailbox: MIRA, code: 'too-many-reminders' }, expect.any(String));
    await mira.reply(UID, 'accept');
    expect(await tick('09:56')).toEqual(['10:00']);
  });

  test('a retry has the join link as it then is', async () => {
    const { mira, tick, receiver } = office();
    await mira.process(request({ LOCATION: 'https://zoom.us/j/1' }));
    receiver.failure = new Error('Away.');
    await tick('09:55');
    await mira.process(request({ ...revision(0, 5), LOCATION: 'https://zoom.us/j/2' }));
    receiver.failure = null;
    await tick('09:57');
    expect(receiver.posts).toMatchObject([{ conference: 'https://zoom.us/j/2' }]);
  });

  test('one that was withdrawn or declined still comes if the owner accepts in time', async () => {
    const { mira, tick, receiver } = office();
    await mira.process(request());
    receiver.failure = new Error('Away.');
    await tick('09:55');
    await mira.reply(UID, 'decline');
    receiver.failure = null;
    expect([await tick('09:57'), await tick('09:58')]).toEqual([[], []]);
    await mira.reply(UID, 'accept');
    expect(await tick('09:59')).toEqual(['10:00']);
  });

  test('one that the receiver refuses for good is not queued again', async () => {
    const { mira, tick, receiver, store, worker } = office();
    await mira.process(request());
    receiver.failure = new DeliveryError('Gone.', { permanent: true });
    await tick('09:55');
    receiver.failure = null;
    expect([await tick('09:56', worker()), await store.outbox.count()]).toEqual([[], 0]);
  });

  test.each([
    ['11:00', '09:59', ['10:00']],
    ['11:00', '10:14', ['10:00']],
    ['11:00', '10:15', []],
    ['10:05', '10:05', []],
    ['10:00', '10:00', ['10:00']],
    ['10:00', '10:01', []],
  ])('for an end at %s, a first look at %s gives %j', async (end, time, expected) => {
    const { mira, tick } = office();
    await mira.process(request({ DTEND: at(`02-02 ${end}`) }));
    expect(await tick(time)).toEqual(expected);
  });

  test("a date begins in its mailbox's zone, and other mailboxes of the store are left alone", async () => {
    const { mira, tick, store } = office({ mailboxes: { [MIRA]: { zone: 'America/New_York' } } });
    await mira.process(request({ DTSTART: ';VALUE=DATE:20270202', DTEND: null }));
    await mailboxOf(BEN, { store }).process(request({ ATTENDEE: `mailto:${BEN}` }));
    expect([await tick('02-01 23:55'), await tick('05:55')]).toEqual([[], ['2027-02-02']]);
    await tick('09:55');
    expect(await store.outbox.count()).toBe(0);
  });

  test('an endless series leaves nothing behind that grows', async () => {
    const { mira, tick, store } = office();
    await mira.process(request({ RRULE: 'FREQ=DAILY' }));
    for (let day = 10; day < 20; day++) expect(await tick(`02-${day} 09:55`)).toEqual(['10:00']);
    expect(JSON.parse(await store.read(MIRA).getBookmark('imip:reminders'))).toHaveLength(1);
    expect(await store.outbox.count()).toBe(0);
  });

  test('a dense series gets twelve in an hour, and the others their own', async () => {
    const { mira, tick, receiver } = office();
    await mira.process(request({ UID: 'dense', RRULE: 'FREQ=SECONDLY;INTERVAL=5', DTEND: at('02-02 10:00') }));
    await mira.process(movedTo('10:20', 0));
    for (const time of ['09:58', '10:05', '10:15', '10:50']) await tick(time);
    expect(receiver.posts.map(({ uid }) => uid)).toEqual([...Array(12).fill('dense'), UID]);
  });

  test('an event of format version 1 gets its reminder, and a digest for the next search', async () => {
    const path = scratchPath();
    copyFileSync(new URL('../../fixtures/stores/version-1.db', import.meta.url), path);
    const { tick, store } = office({ store: scratchStore(path) });
    expect(await tick('09:55')).toEqual(['10:00']);
    const query = { from: Date.now(), to: Date.now() + 1, hours: -1, uses: -1, limit: 9 };
    expect(await eventTableOf(store.read(MIRA)).timings(query)).toMatchObject([
      { digest: expect.stringContaining('Budget') },
    ]);
  });
});

describe('imip serve', () => {
  const secret = `whsec_${Buffer.alloc(32, 7).toString('base64')}`;
  const inMinutes = (minutes) => new Date(Date.now() + minutes * 60_000).toISOString().replace(/[-:]|\.\d+/g, '');

  test('posts a signed reminder with the join link, and not again after a restart', async () => {
    const hook = await webhookSink();
    const args = ['--lmtp', '0', '--store', scratchPath(), '--webhook', hook.url];
    const reminders = () => hook.requests.filter(({ body }) => JSON.parse(body).type === 'reminder');
    const soon = (UID, minutes) =>
      request({ UID, DTSTART: inMinutes(minutes), DTEND: inMinutes(60), LOCATION: 'https://zoom.us/j/1' });
    const first = await serve([...args, '--reminder-minutes', '5'], { env: { IMIP_WEBHOOK_SECRET: secret } });
    for (const mail of [soon('later', 30), soon('first', 3)]) await handOver(first.lmtp, mail, [MIRA]);
    await eventually(() => expect(reminders()).toHaveLength(1));
    expect(await first.stop()).toBe(0);
    const second = await serve(args, { env: { IMIP_WEBHOOK_SECRET: secret, IMIP_REMINDER_MINUTES: '5' } });
    await handOver(second.lmtp, soon('second', 4), [MIRA]);
    await eventually(() => expect(reminders()).toHaveLength(2));
    const common = { mailbox: MIRA, conference: 'https://zoom.us/j/1', answer: 'NEEDS-ACTION', verified: true };
    expect(reminders().map(({ body, headers }) => new Webhook(secret).verify(body, headers))).toMatchObject([
      { uid: 'first', ...common },
      { uid: 'second', ...common },
    ]);
  });

  test.each([
    [['--reminder-minutes', '5'], 'Add --webhook'],
    [['--reminder-minutes', '5m', '--webhook', 'http://127.0.0.1:1'], 'takes a number'],
    [['--reminder-minutes', '20000', '--webhook', 'http://127.0.0.1:1'], 'from 0 to 10080'],
  ])('refuses %j', async (args, message) => {
    const ended = await run(['serve', '--check', '--lmtp', '0', ...args]);
    expect(ended).toMatchObject({ code: 64, errors: expect.stringContaining(message) });
  });

  test('refuses reminders on a store that cannot list its mailboxes', async () => {
    const webhook = { url: 'http://127.0.0.1:1', secret, reminderMinutes: 5 };
    await expect(startService({ lmtp: '0', store: mapStore(), webhook })).rejects.toMatchObject({
      code: 'unsupported',
    });
  });
});
