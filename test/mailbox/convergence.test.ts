import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseMessage } from '../../src/exports/mime.js';
import { GUESTS, Network, RULES, step } from './network.js';
import { OSKAR, organizing, YEAR } from './office.js';

async function seenBy(mailbox, guest) {
  return (await mailbox.agenda(YEAR))
    .flatMap(({ uid, start, end, location, attendees }) => {
      const own = attendees.find(({ address }) => address === guest);
      const isListed = own !== undefined || mailbox.address === guest;
      return isListed ? `${start.epochMilliseconds} ${start}–${end} ${uid} ${location} ${own?.partstat}` : [];
    })
    .sort();
}

const conversation = fc.tuple(
  fc.constantFrom(...RULES),
  fc.array(step, { minLength: 5, maxLength: 30, size: 'max' }),
  fc.infiniteStream(fc.nat(50)),
);

/** Checks the network after each of some conversations, once all their mail has come. */
function afterConversations(runs, fields, check) {
  return fc.assert(
    fc.asyncProperty(conversation, async ([rule, steps, picks]) => {
      const network = new Network(await organizing({ rule, ...fields }));
      await network.collect();
      for (const one of steps) await network.play(one, rule);
      while (network.pending.length > 0) await network.deliver(picks.next().value);
      await check(network);
    }),
    { seed: Number(process.env.SEED ?? 5546), numRuns: Number(process.env.RUNS ?? runs) },
  );
}

/** Gives how many answers they agree on. */
async function expectAgreement(network) {
  let answered = 0;
  for (const guest of GUESTS) {
    const planned = await seenBy(network.organizer, guest);
    expect(await seenBy(network.mailboxes.get(guest), guest)).toEqual(planned);
    answered += planned.filter((line) => !line.endsWith('NEEDS-ACTION')).length;
  }
  return answered;
}

test('organizer and attendees agree on every occurrence and answer, however their mail is shuffled and repeated', async () => {
  let answered = 0;
  await afterConversations(60, {}, async (network) => {
    answered += await expectAgreement(network);
  });
  expect(answered).toBeGreaterThan(50);
}, 0);

test('they agree too where the guest list is hidden, and no mail to a guest names another', async () => {
  await afterConversations(25, { hideAttendees: true }, async (network) => {
    await expectAgreement(network);
    for (const { raw, address } of network.posted.filter(({ address }) => address !== OSKAR)) {
      const root = parseMessage(raw);
      const text = [root.header('to'), ...Array.from(root.leaves(), (part) => part.text())]
        .join()
        .replace(/\r\n /g, '');
      expect(GUESTS.filter((guest) => text.includes(guest))).toEqual([address]);
    }
  });
}, 0);

test.each([false, true])(
  'a recorded answer leaves no occurrence unanswered, and one to an occurrence changes just that (hidden: %s)',
  async (hideAttendees) => {
    let recorded = 0;
    await afterConversations(15, { hideAttendees }, async ({ organizer }) => {
      for (const guest of GUESTS) {
        const own = (await organizer.agenda(YEAR)).filter(({ attendees }) =>
          attendees.some(({ address }) => address === guest),
        );
        if (own.length === 0) continue;
        for (const uid of new Set(own.map(({ uid }) => uid))) await organizer.recordAnswer(uid, guest, 'accept');
        const before = await seenBy(organizer, guest);
        expect(before.filter((line) => line.endsWith('NEEDS-ACTION'))).toEqual([]);
        const { uid, recurrenceId, start, end, location } = own.at(-1);
        await organizer.recordAnswer(uid, guest, 'decline', { occurrence: recurrenceId ?? start });
        const after = await seenBy(organizer, guest);
        expect(after).toContain(`${start.epochMilliseconds} ${start}–${end} ${uid} ${location} DECLINED`);
        expect(after.filter((line) => !before.includes(line)).length).toBeLessThanOrEqual(1);
        recorded++;
      }
    });
    expect(recorded).toBeGreaterThan(10);
  },
  0,
);
