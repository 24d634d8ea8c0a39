import { createReadStream, readFileSync } from 'node:fs';
import { simpleParser } from 'mailparser';
import { describe, expect, test } from 'vitest';
import { Mailbox, memoryStore } from '../../src/exports/imip.js';
import { FreeBusy } from '../../src/exports/recurrence.js';
import {
  agendaOf,
  at,
  BEN,
  calendar,
  cancellation,
  component,
  EVE,
  fromAttendee,
  MIRA,
  mail,
  mailboxOf,
  meeting,
  OSKAR,
  on,
  outcomesOf,
  request,
  revision,
  sentBy,
  UID,
  WEEKLY,
  YEAR,
  ZOE,
} from './office.js';

const OUTLOOK = 'fixtures/eml/outlook-request.eml';

describe('process', () => {
  test.each([
    ['bytes', () => readFileSync(OUTLOOK)],
    ['a stream', () => createReadStream(OUTLOOK)],
    ["mailparser's result", () => simpleParser(readFileSync(OUTLOOK))],
  ])('takes %s', async (_, input) => {
    const [result] = await mailboxOf(MIRA).process(await input());
    expect(result).toMatchObject({
      outcome: 'created',
      summary: 'Budget review',
      from: { address: OSKAR },
      verified: true,
      needsAnswer: true,
    });
  });

  test('does not open the store for mail without a calendar', async () => {
    const mira = mailboxOf(MIRA, { store: {} });
    expect(await outcomesOf(mira, readFileSync('fixtures/eml/no-calendar.eml'))).toEqual(['none no-calendar']);
  });

  test('names the limit that a stream exceeds', async () => {
    const [{ outcome, reason }] = await mailboxOf(MIRA, { limits: { messageSize: 100 } }).process(
      createReadStream(OUTLOOK),
    );
    expect([outcome, reason.message]).toEqual(['rejected', expect.stringContaining('messageSize')]);
  });

  test('as a dry run gives the same results, and keeps and emits nothing', async () => {
    const mira = mailboxOf(MIRA);
    const emitted = [];
    mira.on('result', ({ outcome }) => emitted.push(outcome));
    const mails = [request(), cancellation(revision(1))];
    expect((await mira.processAll(mails, { dryRun: true })).flat().map(({ outcome }) => outcome)).toEqual([
      'created',
      'cancelled',
    ]);
    expect([await mira.event(UID), emitted]).toEqual([null, []]);
    await mira.processAll(mails);
    expect(emitted).toEqual(['created', 'cancelled']);
  });

  test('keeps neither the event nor its mail when the commit fails', async () => {
    const failing = () => {
      throw new Error('no disk');
    };
    const mira = mailboxOf(MIRA, { policy: () => ({ answer: 'accept' }), followUps: [failing] });
    await expect(mira.process(request())).rejects.toThrow('no disk');
    expect([await mira.event(UID), await mira.store.outbox.list()]).toEqual([null, []]);
  });

  test('reports clashes with what takes time, and not with what is declined or free', async () => {
    const mira = mailboxOf(MIRA);
    const other = (uid, day, lines) =>
      request({ UID: uid, SUMMARY: uid, DTSTART: at(`${day} 10:30`), DTEND: at(`${day} 12:00`), ...lines });
    await mira.processAll([
      other('declined', '02-02'),
      other('free', '02-09', { TRANSP: 'TRANSPARENT' }),
      other('lunch', '02-16'),
      other('elsewhen', '02-17'),
    ]);
    await mira.reply('declined', 'decline');
    const [{ clashes }] = await mira.process(request(WEEKLY));
    expect(clashes.map(({ summary }) => summary)).toEqual(['lunch']);
    const [moved] = await mira.process(request({ ...on('02-23', '02-17 10:00'), ...revision(1) }));
    expect(moved.clashes.map(({ summary }) => summary)).toEqual(['elsewhen']);
  });

  test('keeps two mailboxes in one store apart', async () => {
    const store = memoryStore();
    await mailboxOf(MIRA, { store }).process(request());
    expect(await mailboxOf(BEN, { store }).event(UID)).toBeNull();
  });

  test("asks for the owner's event when a reply names an unknown one", async () => {
    const { oskar: elsewhere } = await meeting({ rule: null });
    const oskar = mailboxOf(OSKAR, { lookUp: async (uid) => (await elsewhere.event(uid)).series.entries });
    expect(await outcomesOf(oskar, fromAttendee('REPLY', BEN, 'ACCEPTED'))).toEqual(['updated reply-recorded']);
    expect([await agendaOf(oskar, BEN), await sentBy(oskar)]).toEqual([['02-02 10:00 ACCEPTED'], []]);
  });
});

test('an event lists the mails that made it', async () => {
  const mira = mailboxOf(MIRA);
  await mira.processAll([request({}, { 'Message-ID': '<one@example.org>' }), request({}, { From: EVE })]);
  const { mails } = await mira.reply(UID, 'accept');
  expect((await mira.event(UID)).mails).toMatchObject([
    { direction: 'in', method: 'REQUEST', messageId: '<one@example.org>', from: OSKAR, outcome: 'created' },
    { direction: 'out', method: 'REPLY', messageId: mails[0].messageId, to: [OSKAR] },
  ]);
});

test.each([
  [undefined, /Name the owner/],
  [{ addresses: MIRA }, /Name the owner/],
  [{ addresses: ['mira'] }, /no mail address/],
  [{ addresses: [MIRA], language: 'tlh' }, /The languages are en/],
  [{ addresses: [MIRA], zone: 'Mars/Olympus' }, /Mars/],
  [{ addresses: [MIRA], store: 'calendar.db' }, /sqliteStore/],
  [{ addresses: [MIRA], policy: 'accept-when-free' }, /acceptWhenFree/],
])('the options %j are refused', (options, message) => {
  expect(() => new Mailbox(options)).toThrow(message);
});

test.each([
  ['freeBusy', undefined, /from, to/],
  ['import', undefined, /text or bytes/],
  ['send', 'smtp://localhost', /createTransport/],
  ['processAll', 'one mail', /list of mails/],
])('%s(%j) is refused with the way out', async (method, argument, message) => {
  await expect(mailboxOf(MIRA)[method](argument)).rejects.toThrow(message);
});

describe('a free/busy request', () => {
  const window = {
    SUMMARY: null,
    SEQUENCE: null,
    UID: 'query',
    DTSTART: '20270201T000000Z',
    DTEND: '20270210T000000Z',
  };
  const query = (lines, headers) => mail('REQUEST', component({ ...window, ...lines }, 'VFREEBUSY'), headers);
  const busyIn = ([{ entries }]) => FreeBusy.fromEntry(entries[0]).periods.map(({ start, type }) => `${start} ${type}`);

  test('from someone whom the owner shares with is answered with times alone', async () => {
    const mira = mailboxOf(MIRA, { shareFreeBusyWith: ['example.org'] });
    await mira.process(request({ ...WEEKLY, SUMMARY: 'Secret' }));
    await mira.reply(UID, 'accept', { occurrence: '2027-02-02' });
    await sentBy(mira);
    expect(await outcomesOf(mira, query(), query())).toEqual(['answered free-busy-answered', 'unchanged repeat']);
    const sent = await sentBy(mira);
    expect(busyIn(sent)).toEqual(['2027-02-02T09:00:00Z BUSY', '2027-02-09T09:00:00Z BUSY-TENTATIVE']);
    expect([sent[0].to, sent[0].raw.includes('Secret')]).toEqual([[OSKAR], false]);
  });

  test('from anyone else waits for the owner', async () => {
    const mira = mailboxOf(MIRA, { shareFreeBusyWith: [BEN] });
    expect(await outcomesOf(mira, query({}, { From: BEN }), query())).toEqual([
      'held free-busy-not-shared',
      'held free-busy-not-shared',
    ]);
    expect(await sentBy(mira)).toEqual([]);
    expect(await mira.approve((await mira.held())[1].id)).toMatchObject({
      outcome: 'answered',
      mails: [{ method: 'REPLY', to: [OSKAR] }],
    });
  });

  test('is not answered past the hourly limit, or as old mail', async () => {
    const mira = mailboxOf(MIRA, { shareFreeBusyWith: [OSKAR], limits: { automaticMailsPerHour: 1 } });
    expect(await mira.process(query(), { automaticAnswers: false })).toMatchObject([
      { reason: { code: 'not-answered' }, mails: [] },
    ]);
    expect(await outcomesOf(mira, query(), query({ UID: 'second' }))).toEqual([
      'answered free-busy-answered',
      'rejected limit-exceeded',
    ]);
  });

  test("differs from others' busy time, which is only reported", async () => {
    const published = mail(
      'PUBLISH',
      component({ ...window, ATTENDEE: null, FREEBUSY: '20270202T090000Z/PT1H' }, 'VFREEBUSY'),
    );
    expect(await outcomesOf(mailboxOf(MIRA), published)).toEqual(['unchanged free-busy-data']);
  });
});

describe('export and import', () => {
  async function moved(mailbox) {
    const copy = mailboxOf(mailbox.address);
    await copy.import(await mailbox.export());
    return copy;
  }
  const everything = async (mailbox) =>
    (await mailbox.agenda(YEAR)).map(({ uid, start, end, summary, attendees }) =>
      JSON.stringify([uid, start, end, summary, attendees]),
    );

  test('move both sides of a conversation, which then goes on', async () => {
    const { oskar, mira, ben, carry } = await meeting();
    await oskar.update(UID, { start: '2027-02-10T14:00' }, { occurrence: '2027-02-09' });
    await oskar.cancel(UID, { occurrence: '2027-02-23' });
    await carry();
    await mira.reply(UID, 'accept', { comment: 'Gladly' });
    await mira.reply(UID, 'decline', { occurrence: '2027-02-16' });
    await ben.delegate(UID, ZOE);
    await carry();
    const [newOskar, newMira] = [await moved(oskar), await moved(mira)];
    expect([await everything(newOskar), await everything(newMira)]).toEqual([
      await everything(oskar),
      await everything(mira),
    ]);
    expect([await sentBy(newOskar), await newMira.export()]).toEqual([[], await mira.export()]);

    await newOskar.update(UID, { summary: 'Audit' });
    for (const { raw } of await sentBy(newOskar)) await newMira.process(raw);
    expect((await newMira.agenda()).map(({ summary }) => summary)).toEqual(['Audit', 'Audit', 'Audit']);
    expect(await agendaOf(newMira, MIRA)).toEqual([
      '02-02 10:00 ACCEPTED',
      '02-10 14:00 ACCEPTED',
      '02-16 10:00 DECLINED',
    ]);
  });

  test("keep each assignee's progress", async () => {
    const { oskar, mira, ben, carry } = await meeting({ type: 'VTODO', rule: undefined });
    await mira.reply(UID, 'in-process', { percentComplete: 40 });
    await ben.reply(UID, 'completed');
    await carry();
    const progress = async (mailbox) => (await (await moved(mailbox)).event(UID)).series.master.percentComplete;
    expect([await progress(oskar), await progress(mira)]).toEqual([70, 40]);
  });

  test('keep what was cancelled from coming back', async () => {
    const mira = mailboxOf(MIRA);
    const old = [request({ UID: 'gone' }), request(WEEKLY), request({ ...on('02-09', '02-10 14:00'), ...revision(1) })];
    await mira.processAll([
      ...old,
      cancellation({ UID: 'gone', ...revision(1) }),
      cancellation({ ...on('02-09'), ...revision(2) }),
    ]);
    const copy = await moved(mira);
    await copy.processAll(old);
    expect(await agendaOf(copy)).toEqual(['02-02 10:00', '02-16 10:00', '02-23 10:00']);
  });

  test('keep who may change an event, whatever a sender wrote', async () => {
    const mira = mailboxOf(MIRA);
    await mira.process(request({ 'X-IMIP-PROXY': EVE }, { From: BEN }));
    const copy = await moved(mira);
    const update = { LOCATION: 'Hall', ...revision(1) };
    expect(await outcomesOf(copy, request(update, { From: EVE }), request(update, { From: BEN }))).toEqual([
      'rejected not-organizer',
      'updated details-changed',
    ]);
    expect((await copy.event(UID)).verified).toBe(false);
  });

  test('take any calendar, once, and say what they cannot take', async () => {
    const mira = mailboxOf(MIRA);
    const file = calendar(
      null,
      component({ ORGANIZER: null, ATTENDEE: null }),
      component({ UID: null }),
      component({ UID: 'broken', DTSTART: 'soon' }),
    );
    const outcomes = async () => (await mira.import(file)).map(({ outcome }) => outcome);
    expect([await outcomes(), await outcomes()]).toEqual([
      ['created', 'created', 'rejected'],
      ['unchanged', 'unchanged', 'rejected'],
    ]);
    await expect(mira.import('Dear diary')).rejects.toMatchObject({ code: 'invalid-data' });
  });
});
