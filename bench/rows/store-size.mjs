import { join } from 'node:path';
import { Mailbox } from 'imip';
import { sqliteStore } from 'imip/sqlite';
import { calendarOf } from '../inputs/calendars.mjs';
import { invitationMail } from '../inputs/mails.mjs';
import { DAY, meeting, OWNER, rule } from '../inputs/meetings.mjs';
import { Random } from '../inputs/random.mjs';
import { race } from '../measure.mjs';
import { comparison } from '../report.mjs';

const SINCE = Date.UTC(2030, 0, 1);
const YEAR = 365 * DAY;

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

export async function storeSize({ folder }) {
  const small = await storeWith(join(folder, 'small.db'), 0);
  const large = await storeWith(join(folder, 'large.db'), 90_000);
  const compare = async (title, askerOf, inputs) => {
    const times = await race({ '10,000 series': askerOf(small), '100,000 series': askerOf(large) }, inputs);
    comparison(title, times, { '100,000 series': { atMost: 1.5 } });
  };
  const random = new Random(8);
  const days = Array.from({ length: 50 }, () => SINCE + random.between(YEAR, 3 * YEAR));
  const named = (occurrences) => occurrences.map(({ uid, start }) => `${uid} ${start}`);

  const agendaIn = (store) => async (day) =>
    named(await mailboxIn(store).agenda({ from: new Date(day), to: new Date(day + 7 * DAY) }));
  await compare("One week's agenda", agendaIn, days);

  const processIn = (store) => {
    const own = new Random(9);
    return async (day) => {
      const [{ outcome, clashes }] = await mailboxIn(store).process(invitationMail(own, meeting(own, day)));
      return [outcome, clashes.length];
    };
  };
  await compare('One invitation processed', processIn, days);
  await Promise.all([small.close(), large.close()]);
}
