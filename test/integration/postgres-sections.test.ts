import { expect, test } from 'vitest';
import { postgresStore } from '../../src/exports/postgres.js';
import { invitation, MIRA, mbox, workplace } from '../cli/command.js';
import { expectSameAsWhole, watchSlices } from '../mailbox/events/same-as-whole.js';
import { testRoomForHeldMail } from '../mailbox/held-room.js';
import { chances, crowdedEvent, receivedSeries } from '../mailbox/long-conversations.js';
import { closedAfterTest } from '../store/scratch.js';
import { usePostgres } from './postgres.js';

const postgres = usePostgres();

test.each([
  ['dates', receivedSeries],
  ['attendees', crowdedEvent],
])('an event whose %s PostgreSQL keeps apart behaves as one that is kept whole', async (apart, conversationOf) => {
  const seen = watchSlices();
  for (const chance of chances(1, 2)) {
    const store = closedAfterTest(postgresStore(await postgres.emptyDatabase()));
    await expectSameAsWhole(conversationOf(chance), [store], chance.seed);
  }
  expect(seen).toContain(`${apart} sufficed`);
});

testRoomForHeldMail(async () => closedAfterTest(postgresStore(await postgres.emptyDatabase())));

test('the command finds an event in PostgreSQL by a prefix of its UID', async () => {
  const { pipe, imip, json } = workplace({ IMIP_AS: MIRA[1], IMIP_STORE: await postgres.emptyDatabase() });
  expect((await imip('show', 'talk')).code).toBe(66);
  const long = `long-"${'x'.repeat(400)}`;
  await pipe(mbox([invitation(), invitation({ uid: long })]), 'process');
  expect(await json('show', 'talk')).toMatchObject([{ uid: 'talk@example.org' }]);
  expect(await json('show', 'long')).toMatchObject([{ uid: long }]);
});
