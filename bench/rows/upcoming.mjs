import { deepStrictEqual } from 'node:assert';
import { join } from 'node:path';
import { Mailbox, upcoming } from 'imip';
import { postgresStore } from 'imip/postgres';
import { sqliteStore } from 'imip/sqlite';
import { calendarOf } from '../inputs/calendars.mjs';
import { DAY, MINUTE, meeting, rule } from '../inputs/meetings.mjs';
import { Random } from '../inputs/random.mjs';
import { cpuMillisecondsOf, interleave, mean, millisecondsOf, percentile } from '../measure.mjs';
import { duration, heading, line, multiple, verdict } from '../report.mjs';

const NOW = Date.UTC(2030, 1, 4);
const [MEETINGS, ENDLESS] = [35, 5];
const [WINDOWS, TURN_MILLISECONDS] = [20, 400];
const ROUNDS = { rounds: 10, warmUp: 2 };

/** Meetings of the weeks around the windows, one in ten a series, and endless series from the last two years. */
function meetingsOf(random, owner) {
  const recent = Array.from({ length: MEETINGS }, () => meeting(random, NOW - random.between(0, 21 * DAY), owner));
  const endless = Array.from({ length: ENDLESS }, () => meeting(random, NOW - random.between(30, 730) * DAY, owner));
  return [...recent, ...endless.map((one) => ({ ...one, rule: rule(random, one.start, { isEndless: true }) }))];
}

/** Five minutes around the half hours from 13:30 UTC, when both Europe and America are at work, Monday to Friday. */
function windowOf(index) {
  const from = NOW + (index % 5) * DAY + (27 + (index % 4)) * 30 * MINUTE - 2 * MINUTE;
  return { from: new Date(from), to: new Date(from + 5 * MINUTE), zone: 'UTC' };
}

async function measure(name, store, count) {
  const random = new Random(16);
  const mailboxes = [];
  for (let index = 0; index < count; index++) {
    const owner = { name: `Bot ${index}`, address: `bot${index}@example.com` };
    mailboxes.push(new Mailbox({ addresses: [owner.address], store }));
    await mailboxes[index].import(calendarOf(meetingsOf(random, owner), null));
  }
  const contenders = {
    upcoming: async (window) => (await upcoming(store, window)).map((one) => `${one.mailbox} ${one.uid} ${one.start}`),
    async 'an agenda for each'(window) {
      const all = [];
      for (const mailbox of mailboxes)
        for (const { uid, start } of await mailbox.agenda(window)) all.push(`${mailbox.id} ${uid} ${start}`);
      return all;
    },
  };
  const [answers, processor] = [[], {}];
  // Each turn goes on through the windows where the last one stopped, as in the other rows.
  const turns = Object.entries(contenders).map(([contender, ask]) => {
    let next = 0;
    processor[contender] = [];
    const turn = async (round) => {
      let [calls, elapsed, used] = [0, 0, 0];
      for (; elapsed < TURN_MILLISECONDS; calls++) {
        const index = next++ % WINDOWS;
        let answer;
        used += await cpuMillisecondsOf(async () => {
          elapsed += await millisecondsOf(async () => {
            answer = await ask(windowOf(index));
          });
        });
        answers[index] ??= answer.toSorted();
        deepStrictEqual(answer.toSorted(), answers[index]);
      }
      if (round >= ROUNDS.warmUp) processor[contender].push(used / calls);
      return elapsed / calls;
    };
    return [contender, turn];
  });
  const times = await interleave(Object.fromEntries(turns), ROUNDS);
  const found = Math.round(mean(answers.map(({ length }) => length)));
  heading(`Five minutes of ${count} mailboxes of ${MEETINGS + ENDLESS} events, ${name}: ${found} occurrences`);
  for (const [contender, time] of Object.entries(times)) {
    const remark = contender === 'upcoming' ? verdict(time < 50, 'under 50 ms') : multiple(time / times.upcoming);
    line(contender, duration(time), `${duration(percentile(processor[contender], 0.5))} of CPU time   ${remark}`);
  }
  await store.close();
}

export async function upcomingRow({ folder, postgres, scaled }) {
  await measure('SQLite', sqliteStore(join(folder, 'many.db')), scaled(2000));
  if (postgres) await measure('PostgreSQL', postgresStore(postgres), scaled(2000));
}
