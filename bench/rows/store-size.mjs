import { deepStrictEqual } from 'node:assert';
import { join } from 'node:path';
import { Mailbox } from 'imip';
import { sqliteStore } from 'imip/sqlite';
import { calendarOf } from '../inputs/calendars.mjs';
import { invitationMail } from '../inputs/mails.mjs';
import { DAY, meeting, OWNER, rule } from '../inputs/meetings.mjs';
import { Random } from '../inputs/random.mjs';
import { interleave, millisecondsOf } from '../measure.mjs';
import { comparison } from '../report.mjs';

const SINCE = Date.UTC(2030, 0, 1);
const YEAR = 365 * DAY;
const PER_TURN = 20;

/** A new one each time, so that it remembers nothing. */
const mailboxIn = (store) => new Mailbox({ addresses: [OWNER.address], zone: 'Europe/Berlin', store });

async function fill(store, count, meetingOf) {
  for (let done = 0; done < count; done += 1000) {
    await mailboxIn(store).import(calendarOf(Array.from({ length: 1000 }, meetingOf), null));
  }
}

/** Both stores have the same 10,000 series in the four years that are asked about. */
async function storeWith(path, others) {
  const random = new Random(7);
  const store = sqliteStore(path);
  await fill(store, 10_000, () => meeting(random, SINCE + random.between(0, 4 * YEAR)));
  await fill(store, others, () => {
    const sentAt =
      SINCE + (random.percent(50) ? random.between(-20 * YEAR, -2 * YEAR) : random.between(6 * YEAR, 24 * YEAR));
    const other = meeting(random, sentAt);
    return { ...other, rule: other.rule && rule(random, other.start, { isEndless: false }) };
  });
  return store;
}

/** Both stores get the same inputs, new ones in each round, and must give the same answers. */
async function compare(title, stores, inputOf, ask) {
  const inputs = [];
  const answers = [];
  const turnFor = (store) => async (round) => {
    inputs[round] ??= Array.from({ length: PER_TURN }, inputOf);
    const own = [];
    const milliseconds = await millisecondsOf(async () => {
      for (const input of inputs[round]) own.push(await ask(mailboxIn(store), input));
    });
    answers[round] ??= own;
    deepStrictEqual(own, answers[round]);
    return milliseconds / PER_TURN;
  };
  const times = await interleave({ '10,000 series': turnFor(stores[0]), '100,000 series': turnFor(stores[1]) });
  comparison(title, times, { '100,000 series': { atMost: 1.5 } });
}

export async function storeSize({ folder }) {
  const stores = [await storeWith(join(folder, 'small.db'), 0), await storeWith(join(folder, 'large.db'), 90_000)];
  const random = new Random(8);
  const day = () => SINCE + random.between(YEAR, 3 * YEAR);
  await compare("One week's agenda", stores, day, async (mailbox, from) => {
    const occurrences = await mailbox.agenda({ from: new Date(from), to: new Date(from + 7 * DAY) });
    return occurrences.map(({ uid, start }) => [uid, start.epochMilliseconds]);
  });
  const mail = () => invitationMail(random, meeting(random, day()));
  await compare('One invitation processed', stores, mail, async (mailbox, bytes) => {
    const [{ outcome, clashes }] = await mailbox.process(bytes);
    return [outcome, clashes.length];
  });
  await Promise.all(stores.map((store) => store.close()));
}
