import { describe, expect, onTestFinished, test } from 'vitest';
import { ImipError, memoryStore } from '../../src/exports/imip.js';
import { sqliteStore } from '../../src/exports/sqlite.js';
import { at, BEN, EVE, fromAttendee, MIRA, mailboxOf, NOW, OSKAR, request, WEEKLY } from '../mailbox/office.js';
import { scratchPath } from '../store/scratch.js';
import { contentsOf, EVENT, mounted, REVIEW } from './client.js';

const HOUR = 3_600_000;
const { uid: _uid, ...UNNAMED } = REVIEW;

const LUNCH = request(
  { UID: 'lunch', ORGANIZER: `mailto:${MIRA}`, ATTENDEE: `mailto:${OSKAR}` },
  { From: MIRA, To: OSKAR },
);

function onFile(path = scratchPath('web.db')) {
  const store = sqliteStore(path);
  onTestFinished(() => store.close());
  return store;
}

/** Oskar organizes the review, has a proposal for it, and is invited to a lunch. */
async function office(store) {
  const web = mounted(mailboxOf(OSKAR, { store, acceptFrom: 'known' }));
  await web.mailbox.invite({ ...REVIEW, rule: WEEKLY.RRULE });
  await web.mailbox.process(LUNCH);
  const proposal = fromAttendee('COUNTER', BEN, 'TENTATIVE', {
    ...WEEKLY,
    DTSTART: at('02-02 14:00'),
    DTEND: at('02-02 15:00'),
  });
  const [{ heldId }] = await web.mailbox.process(proposal);
  return { ...web, heldId };
}

const REFRESH = fromAttendee('REFRESH', MIRA, 'NEEDS-ACTION', {}, { 'Message-ID': '<1@example.com>' });
const CHANGES = [
  ['an invitation without a UID', 'POST /events', UNNAMED, 'needs a key'],
  ['an invitation with one', 'POST /events', { ...REVIEW, uid: 'new', comment: 'Welcome' }],
  ['an update', `PATCH ${EVENT}`, { start: '2027-02-03T10:00', comment: 'Sorry' }],
  ['an update of a date', `PATCH ${EVENT}`, { start: '2027-02-10T10:00', occurrence: '2027-02-09' }],
  ['a split', `PATCH ${EVENT}`, { location: 'Atlas', occurrence: '2027-02-09', following: true }, 'needs a key'],
  ['a cancellation', `POST ${EVENT}/cancel`, {}],
  ['one of a date', `POST ${EVENT}/cancel`, { occurrence: '2027-02-09' }],
  ['one of the rest', `POST ${EVENT}/cancel`, { occurrence: '2027-02-09', following: true }],
  ['sending again', `POST ${EVENT}/resend`, {}, 'needs a key'],
  ["a guest's answer", `POST ${EVENT}/answers`, { address: MIRA, answer: 'accept' }],
  ['a reply', 'POST /events/lunch/reply', { answer: 'accept' }, 'needs a key'],
  ['a reply to a mail', 'POST /reply?answer=accept', LUNCH, 'needs a key'],
  ['an approval', 'POST /held/ID/approve', {}],
  ['a dismissal', 'POST /held/ID/dismiss', {}],
  ['a mail that is answered', 'POST /mail', REFRESH],
  [
    "a stranger's mail",
    'POST /mail',
    request({ UID: 'x', ORGANIZER: `mailto:${EVE}`, ATTENDEE: `mailto:${OSKAR}` }, { From: EVE, To: OSKAR }),
  ],
  ['a mail without a calendar', 'POST /mail', 'Subject: Hello\r\n\r\nHello'],
];

describe.each(CHANGES)('%s', (_, template, content, needsKey) => {
  test('is done once for a key, however many tries two connections make at once', async () => {
    const path = scratchPath('web.db');
    const [one, alone] = [await office(onFile(path)), await office(memoryStore())];
    const other = mounted(mailboxOf(OSKAR, { store: onFile(path), acceptFrom: 'known' }));
    const route = template.replace('ID', one.heldId);
    const answers = await Promise.all([one, other, one, other].map(({ call }) => call(route, content, { key: 'k' })));
    const after = await contentsOf(one.mailbox);
    answers.push(await other.call(route, content, { key: '"k"' }));
    expect(answers).toMatchObject(Array(5).fill({ status: 200, body: answers[0].body }));
    expect(answers.filter(({ headers }) => !headers.has('Idempotent-Replayed'))).toHaveLength(1);
    expect(await contentsOf(one.mailbox)).toEqual(after);
    await alone.call(template.replace('ID', alone.heldId), content, { key: 'k' });
    expect(after.outbox).toHaveLength((await contentsOf(alone.mailbox)).outbox.length);
    expect((await one.call('POST /events', { ...REVIEW, uid: 'other' }, { key: 'k' })).body.code).toBe('key-reused');
  });

  test(
    needsKey ? 'is refused without a key' : 'changes and mails nothing when it is repeated without a key',
    async () => {
      const { mailbox, call, heldId } = await office(memoryStore());
      const route = template.replace('ID', heldId);
      const visible = async () => [
        (await call('GET /agenda?from=2027-01-01&to=2028-01-01')).body,
        await mailbox.store.outbox.count(),
        (await mailbox.held()).length,
      ];
      expect((await call(route, content)).body.code).toBe(needsKey && 'key-required');
      const after = await visible();
      await call(route, content);
      expect(await visible()).toEqual(after);
    },
  );
});

test('a key is for one body and one query, in one mailbox', async () => {
  const store = memoryStore();
  const [oskar, ben] = [mounted(mailboxOf(OSKAR, { store })), mounted(mailboxOf(BEN, { store }))];
  await oskar.call('POST /mail', REFRESH, { key: 'k' });
  expect((await oskar.call('POST /mail', `${REFRESH} `, { key: 'k' })).status).toBe(422);
  expect((await oskar.call('POST /mail?addressed=true', REFRESH, { key: 'k' })).status).toBe(422);
  expect((await ben.call('POST /events', UNNAMED, { key: 'k' })).status).toBe(200);
});

test.each([
  ['before', 0],
  ['after', 1],
])('a connection that breaks %s the commit leaves the change and its key together', async (_, committed) => {
  const store = memoryStore();
  const broken = new ImipError('unavailable', 'The connection broke.');
  const transaction = async (id, lock, work) => {
    await store.transaction(id, lock, async (stored) => {
      await work(stored);
      if (!committed) throw broken;
    });
    throw broken;
  };
  const failing = mounted(mailboxOf(OSKAR, { store: { ...store, transaction } }));
  expect((await failing.call('POST /events', UNNAMED, { key: 'k' })).status).toBe(503);
  expect(await store.outbox.count()).toBe(committed);
  const { call, commits } = mounted(mailboxOf(OSKAR, { store }));
  const { body, headers } = await call('POST /events', UNNAMED, { key: 'k' });
  expect(headers.has('Idempotent-Replayed')).toBe(Boolean(committed));
  expect(await store.outbox.list()).toMatchObject([{ id: body.mails[0].messageId, uid: body.uid }]);
  expect(commits).toEqual([OSKAR]);
});

test('a refused request leaves its key free', async () => {
  const { call } = mounted();
  expect((await call('POST /events', { ...UNNAMED, zone: 'Mars' }, { key: 'k' })).status).toBe(400);
  expect((await call('POST /events', UNNAMED, { key: 'k' })).status).toBe(200);
});

test.each([
  ['memory', memoryStore],
  ['SQLite', onFile],
])('a key lasts 24 hours, and pruning then takes it out of %s', async (_, open) => {
  const store = open();
  await store.transaction(OSKAR, [], (stored) => stored.setBookmark('imip:zone', 'kept'));
  const uidAfter = async (hours) => {
    const { call } = mounted(mailboxOf(OSKAR, { store, clock: () => new Date(NOW.getTime() + hours * HOUR) }));
    return (await call('POST /events', UNNAMED, { key: 'k' })).body.uid;
  };
  const first = await uidAfter(15.001);
  expect(await uidAfter(14.999)).toBe(first);
  await store.prune(0, NOW.getTime() + 39 * HOUR);
  expect(await uidAfter(39)).toBe(first);
  const second = await uidAfter(39.002);
  expect(second).not.toBe(first);
  await store.prune(0, NOW.getTime() + 88 * HOUR);
  // With the clock set back, a key that was only out of date would count again.
  expect([first, second]).not.toContain(await uidAfter(39.002));
  expect(await store.read(OSKAR).getBookmark('imip:zone')).toBe('kept');
});
