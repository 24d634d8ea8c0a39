import { copyFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Mailbox, upcoming } from '../../src/exports/imip.js';
import { uidsOf } from '../../src/store/contract/clause.js';
import { migrations } from '../../src/store/sql/schema.js';
import { scratchPath, scratchStore } from './scratch.js';

const [MIRA, OSKAR, BEN, ZOE] = ['mira@example.com', 'oskar@example.org', 'ben@example.net', 'zoe@example.net'];
const ROOM = 'atlas@example.com';
const NOW = new Date('2027-01-21T09:00:00Z');

async function agendaOf(mailbox) {
  const occurrences = await mailbox.agenda({ from: NOW, to: new Date('2028-01-01') });
  return occurrences.map(({ start, summary, attendees }) => {
    const answers = attendees.filter(({ address }) => address !== ROOM || mailbox.id === ROOM);
    return [start.toJSON(), summary, Object.fromEntries(answers.map(({ address, partstat }) => [address, partstat]))];
  });
}

// scripts/store-fixture.mjs makes these files.
describe.each(migrations.map((_, index) => index + 1))('a store of version %i', (version) => {
  function opened() {
    const path = scratchPath();
    copyFileSync(new URL(`../../fixtures/stores/version-${version}.db`, import.meta.url), path);
    const store = scratchStore(path);
    const [mira, room] = [MIRA, ROOM].map(
      (address) => new Mailbox({ addresses: [address], store, zone: 'Europe/Berlin', clock: () => NOW }),
    );
    return { store, mira, room };
  }

  test('has its events, with every exception and answer', async () => {
    const { mira, room } = opened();
    expect(await agendaOf(mira)).toMatchObject([
      ['2027-02-02T10:00:00+01:00', 'Budget für 2027', { [MIRA]: 'ACCEPTED' }],
      ['2027-02-04T12:00:00+01:00', 'Team lunch', { [BEN]: 'ACCEPTED', [ZOE]: 'TENTATIVE' }],
      ['2027-02-10T14:00:00+01:00', 'Budget für 2027', { [MIRA]: 'ACCEPTED' }],
      ['2027-02-23T10:00:00+01:00', 'Budget für 2027', { [MIRA]: 'DECLINED' }],
    ]);
    expect((await agendaOf(room)).map(([, , answers]) => answers[ROOM])).toEqual(Array(4).fill('ACCEPTED'));
    const invitation = expect.objectContaining({ direction: 'in', method: 'REQUEST', from: OSKAR, outcome: 'created' });
    expect(await mira.event('budget')).toMatchObject({ role: 'attendee', mails: expect.arrayContaining([invitation]) });
  });

  test('tells what is on in all its mailboxes', async () => {
    const found = await upcoming(opened().store, { from: new Date('2027-02-02'), to: new Date('2027-02-11') });
    expect(found.map(({ mailbox, start, answer }) => [mailbox, start.toJSON(), answer])).toEqual([
      [ROOM, '2027-02-02T10:00:00+01:00', 'ACCEPTED'],
      [MIRA, '2027-02-02T10:00:00+01:00', 'ACCEPTED'],
      [MIRA, '2027-02-04T12:00:00+01:00', null],
      [ROOM, '2027-02-09T10:00:00+01:00', 'ACCEPTED'],
      [MIRA, '2027-02-10T14:00:00+01:00', 'ACCEPTED'],
    ]);
  });

  test('has its tombstone, which can be pruned', async () => {
    const { store, mira } = opened();
    expect(await mira.event('offsite')).toMatchObject({ cancelled: true });
    expect(await store.prune(NOW.getTime())).toMatchObject({ tombstones: 1 });
    expect(await uidsOf(store.read(MIRA).all())).toEqual(['budget', 'lunch']);
  });

  test('has its held mail, which can be approved', async () => {
    const { mira } = opened();
    const held = await mira.held();
    expect(held).toMatchObject([{ uid: 'lunch', method: 'COUNTER', from: { address: ZOE } }]);
    await mira.approve(held[0].id);
    expect((await agendaOf(mira))[1]).toMatchObject(['2027-02-05T12:00:00+01:00', 'Team lunch', {}]);
  });

  test('has its outbox, which can be sent, and its bookmark', async () => {
    const { store, room } = opened();
    expect(await store.outbox.list({ statuses: ['failed'] })).toMatchObject([
      { mailbox: MIRA, uid: 'budget', to: [OSKAR], attempts: 1, lastError: '550 Mailbox closed' },
    ]);
    const sent = await store.outbox.list({ mailbox: MIRA, statuses: ['sent'] });
    expect(new Set(sent.flatMap(({ to }) => to))).toEqual(new Set([OSKAR, BEN, ZOE]));
    expect(await store.outbox.list({ kinds: ['webhook'] })).toMatchObject([{ mailbox: ROOM, status: 'waiting' }]);
    const mails = [];
    await room.send({ sendMail: async ({ envelope, raw }) => mails.push([envelope.to, raw.toString()]) });
    expect(mails).toEqual([[[OSKAR], expect.stringContaining('METHOD:REPLY')]]);
    expect(await store.read(ROOM).countAutomatic(OSKAR, 0)).toBe(1);
    expect(await store.read(MIRA).getBookmark('INBOX')).toBe('7:42');
  });
});

test('a store of version 2 has its large events, which are kept in sections', async () => {
  const path = scratchPath();
  copyFileSync(new URL('../../fixtures/stores/version-2.db', import.meta.url), path);
  const store = scratchStore(path);
  const [host, guest] = [BEN, ZOE].map(
    (address) => new Mailbox({ addresses: [address], store, id: `large ${address}` }),
  );
  const { attendees } = (await host.event('assembly')).series.master;
  expect(attendees.map(({ partstat }) => partstat)).toEqual([...Array(40).fill('NEEDS-ACTION'), 'ACCEPTED']);
  const standups = await guest.agenda({ from: NOW, to: new Date('2028-01-01') });
  expect(standups.map(({ start }) => start.hour)).toEqual([...Array(9).fill(9), ...Array(10).fill(11), 9]);
  expect(new Set(standups.map(({ entry }) => entry.location))).toEqual(new Set(['Hall']));
  expect((await guest.event('standup')).mails).toHaveLength(13);
});
