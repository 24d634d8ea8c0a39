// Mails per second through `imip serve`, and how long each waits for its 250.
//   node bench/lmtp.mjs [--store postgres://…] [--workers 2] [--connections 8] [--mails 5000]
// Every mail is a new invitation for one of 200 mailboxes. Give it a database that holds nothing of value.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const MAIN = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const WARM_UP = 1000;

const folder = mkdtempSync(join(tmpdir(), 'imip-'));
const defaults = { store: join(folder, 'calendar.db'), workers: '1', connections: '8', mails: '5000' };
const options = Object.fromEntries(
  Object.entries(defaults).map(([name, value]) => [name, { type: 'string', default: value }]),
);
const { values } = parseArgs({ options });

function invitation(recipient) {
  const start = Date.UTC(2030, 0, 1) + Math.floor(Math.random() * 8760) * 3_600_000;
  const time = (instant) => new Date(instant).toISOString().replace(/[-:]|\.000Z/g, '');
  return `From: Oskar Lind <oskar@example.org>
To: ${recipient}
Subject: Budget review
Content-Type: text/calendar; method=REQUEST; charset=utf-8

BEGIN:VCALENDAR
VERSION:2.0
PRODID:-//Example//Benchmark//EN
METHOD:REQUEST
BEGIN:VEVENT
UID:${randomUUID()}
DTSTAMP:20270101T090000Z
DTSTART;TZID=Europe/Berlin:${time(start)}
DTEND;TZID=Europe/Berlin:${time(start + 1_800_000)}
SUMMARY:Budget review
ORGANIZER;CN=Oskar Lind:mailto:oskar@example.org
ATTENDEE;RSVP=TRUE:mailto:${recipient}
ATTENDEE;RSVP=TRUE:mailto:ben@example.net
END:VEVENT
END:VCALENDAR
`.replaceAll('\n', '\r\n');
}

async function startWorker() {
  const child = spawn(process.execPath, [MAIN, 'serve', '--lmtp', '0', '--store', values.store]);
  const [line] = await once(createInterface({ input: child.stderr }), 'line');
  if (!line.includes('"listening"')) throw new Error(line);
  return { child, port: Number(JSON.parse(line).lmtp.split(':')[1]) };
}

async function openConnection({ port }) {
  const socket = connect({ host: '127.0.0.1', port, noDelay: true });
  const lines = createInterface({ input: socket })[Symbol.asyncIterator]();
  async function exchange(text, lastReply) {
    socket.write(text);
    for (let line = ''; !line.startsWith(lastReply); ) {
      line = (await lines.next()).value;
      if (!/^[23]/.test(line)) throw new Error(`The service answered: ${line}`);
    }
  }
  await exchange('', '220 ');
  await exchange('LHLO client.example.net\r\n', '250 ');
  return exchange;
}

/** Gives the milliseconds that each mail took, lowest first. */
async function deliver(connections, count) {
  const times = [];
  let started = 0;
  const keepBusy = async (exchange) => {
    while (started < count) {
      const recipient = `user${started++ % 200}@example.com`;
      const start = performance.now();
      await exchange(`MAIL FROM:<oskar@example.org>\r\nRCPT TO:<${recipient}>\r\nDATA\r\n`, '354 ');
      await exchange(`${invitation(recipient)}.\r\n`, '250 2.6.0 created');
      times.push(performance.now() - start);
    }
  };
  await Promise.all(connections.map(keepBusy));
  return times.sort((one, other) => one - other);
}

const workers = await Promise.all(Array.from({ length: Number(values.workers) }, startWorker));
try {
  const connections = await Promise.all(
    Array.from({ length: Number(values.connections) }, (_, index) => openConnection(workers[index % workers.length])),
  );
  await deliver(connections, WARM_UP * workers.length);
  const start = performance.now();
  const times = await deliver(connections, Number(values.mails));
  const rate = Math.round((1000 * times.length) / (performance.now() - start));
  const percentile = (share) => times[Math.floor(share * times.length)].toFixed(1);
  console.log(`${rate} mails/s, median ${percentile(0.5)} ms, p99 ${percentile(0.99)} ms`);
} finally {
  await Promise.all(workers.map(({ child }) => child.kill() && once(child, 'exit')));
  rmSync(folder, { recursive: true });
}
