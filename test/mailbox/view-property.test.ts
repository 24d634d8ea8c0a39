import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GUESTS, Network, RULES, step } from './network.js';
import { mailboxOf, OSKAR, YEAR } from './office.js';

const conversations = [fc.constantFrom(...RULES), fc.array(step, { maxLength: 10 })] as const;

async function played(rule, steps, afterStep = async (_network, _letters) => {}) {
  const network = new Network(mailboxOf(OSKAR));
  for (const one of [{ act: 'reissue', pick: 0 }, ...steps]) {
    const known = network.posted.length;
    // Some steps ask for what cannot be done, such as a count for an event that does not recur.
    await network.play(one, rule).catch((error) => expect(error.name).toBe('ImipError'));
    await afterStep(network, one.act === 'deliver' ? [] : network.posted.slice(known));
  }
  return network;
}

test('a mail that the organizer has just sent is not outdated for them', async () => {
  const check = async ({ organizer }, letters) => {
    for (const { raw } of letters.filter(({ address }) => address !== OSKAR))
      expect((await organizer.view(raw))[0].status).toMatch(/current|cancelled/);
  };
  const property = fc.asyncProperty(...conversations, async (rule, steps) => void (await played(rule, steps, check)));
  await fc.assert(property, { seed: 6047, numRuns: 60 });
});

test('whatever the order of delivery, the mails that offer an answer cover every occurrence', async () => {
  const property = fc.asyncProperty(...conversations, async (rule, steps) => {
    const { posted, mailboxes } = await played(rule, steps);
    for (const guest of GUESTS) {
      const mailbox = mailboxes.get(guest);
      const mails = posted.filter(({ address }) => address === guest).map(({ raw }) => raw);
      await mailbox.processAll(mails.toReversed());
      for (const raw of mails) {
        const [view] = await mailbox.view(raw);
        expect(view.status).not.toBe('new');
        if (view.actions.includes('accept')) await mailbox.reply(view, 'accept');
      }
      const answers = (await mailbox.agenda(YEAR)).map(({ attendees }) =>
        attendees.find((one) => one.address === guest),
      );
      expect(answers.map((attendee) => attendee?.partstat)).not.toContain('NEEDS-ACTION');
    }
  });
  await fc.assert(property, { seed: 5546, numRuns: 30 });
});

test('an answer to a mail changes no answer at a time that the mail alone does not put on a calendar', async () => {
  const property = fc.asyncProperty(...conversations, async (rule, steps) => {
    const { posted } = await played(rule, steps);
    const [guest] = GUESTS;
    const mails = posted.filter(({ address }) => address === guest).map(({ raw }) => raw);
    for (const raw of mails) {
      const [mailbox, alone] = [mailboxOf(guest), mailboxOf(guest)];
      await mailbox.processAll(mails);
      const [view] = await mailbox.view(raw);
      if (!view.actions.includes('decline') || view.method === 'ADD' || view.event.thisAndFuture) continue;
      await Promise.all([mailbox.reply(view, 'decline'), alone.process(raw)]);
      const declined = (await mailbox.agenda(YEAR)).filter(({ attendees }) =>
        attendees.some(({ address, partstat }) => address === guest && partstat === 'DECLINED'),
      );
      const timesOf = (occurrences) => occurrences.map(({ start, end }) => `${start} ${end}`);
      expect(timesOf(await alone.agenda(YEAR))).toEqual(expect.arrayContaining(timesOf(declined)));
    }
  });
  await fc.assert(property, { seed: 6638, numRuns: 40 });
});
