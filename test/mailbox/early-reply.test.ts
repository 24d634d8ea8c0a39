import { expect, test } from 'vitest';
import { Mailbox } from '../../src/mailbox/index.js';
import { memoryStore } from '../../src/store/index.js';
import { at, bensReply, calendar, LUNCH, MIRA } from '../integration/conversation.js';

const imported = (mailbox) => mailbox.import(calendar(null, { ...LUNCH, SEQUENCE: ':1', DTSTART: `:${at(12)}` }));
const updated = (mailbox) => mailbox.update('lunch@example.com', { start: at(12) });

test.each([
  [1, 'imported', 'ACCEPTED', imported],
  [0, 'imported', 'NEEDS-ACTION', imported],
  [99, 'imported', 'NEEDS-ACTION', imported],
  [1, 'written here', 'NEEDS-ACTION', updated],
])('a reply to version %i, after which version 1 is %s, leaves %s', async (sequence, _, partstat, move) => {
  const store = memoryStore();
  const mailbox = () => new Mailbox({ addresses: [MIRA], store });
  await mailbox().import(calendar(null, LUNCH));
  await mailbox().process(bensReply('ACCEPTED', { SEQUENCE: `:${sequence}` }));
  await move(mailbox());
  expect((await mailbox().event('lunch@example.com')).series.master.attendees).toMatchObject([{ partstat }]);
});
