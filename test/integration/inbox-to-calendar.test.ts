import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { eventually, freePlace, handOver, smtpSink } from '../transport/peers.js';
import {
  at,
  BEN,
  bensReply,
  calendar,
  cancellation,
  invitation,
  LUNCH,
  letter,
  MIRA,
  movedOccurrence,
  shown,
  withAlarm,
} from './conversation.js';
import { AS_IF_REMOTE, PASSWORD, startDovecot, startRadicale } from './dovecot-and-radicale.js';

const COMMAND = join(import.meta.dirname, '../../dist/cli/main.js');

let dovecot: Awaited<ReturnType<typeof startDovecot>>;
let radicale: Awaited<ReturnType<typeof startRadicale>>;
beforeAll(async () => {
  dovecot = await startDovecot();
  radicale = await startRadicale(['mira', MIRA, BEN]);
});
afterAll(() => Promise.all([dovecot?.remove(), radicale?.remove()]));

/** An inbox, a calendar and a store of this name, and the command set up as the manual's recipe has it. */
async function setUp(name) {
  const folder = mkdtempSync(join(tmpdir(), 'imip-watch-'));
  onTestFinished(() => rmSync(folder, { recursive: true, maxRetries: 5 }));
  const collection = await radicale.createCalendar('mira', name);
  const settings = {
    ...{ IMIP_AS: MIRA, IMIP_STORE: join(folder, 'store.db'), NODE_EXTRA_CA_CERTS: dovecot.certificate },
    ...{ IMIP_IMAP_PASSWORD: PASSWORD, IMIP_CALDAV_PASSWORD: PASSWORD, XDG_CONFIG_HOME: folder },
  };
  function start(args, env = {}) {
    const child = spawn(process.execPath, [COMMAND, ...args], { cwd: folder, env: { ...settings, ...env } });
    const run = { stdout: '', stderr: '', status: null };
    for (const stream of ['stdout', 'stderr'])
      child[stream].on('data', (text) => Object.assign(run, { [stream]: run[stream] + text }));
    const ended = once(child, 'close').then(([status]) => ({ ...run, status }));
    const stop = () => {
      child.kill();
      return ended;
    };
    onTestFinished(stop);
    return { run, ended, stop };
  }
  return {
    ...{ folder, collection, start },
    imip: (...args) => start([...args, '--caldav', collection.url]).ended,
    watch: ['watch', `imaps://${name}@127.0.0.1:${dovecot.securePort}/INBOX`, '--caldav', collection.url],
    shows: (...events) => eventually(async () => expect(await shown(collection)).toMatchObject(events), 90_000),
  };
}

const outcomesIn = (stdout) => stdout.split('\n').flatMap((line) => (line ? JSON.parse(line).outcome : []));

test('an invitation, a move, a reply and a cancellation reach the calendar, with each server restarted', async () => {
  const { folder, collection, start, watch, shows } = await setUp('story');
  await collection.put('lunch.ics', calendar(null, LUNCH));
  const lunch = { href: '/mira/story/lunch.ics', answers: ['NEEDS-ACTION'] };
  await dovecot.deliver('story', letter());
  const watcher = start([...watch, '--json']);
  await eventually(() => expect(watcher.run.stderr).toContain('Waiting for new mail'));

  await dovecot.deliver('story', invitation());
  await shows(lunch, { starts: [at(10), at(17), at(24)], method: null });
  const [, weekly] = await shown(collection);
  await collection.put(weekly.href, withAlarm(weekly.text));

  await dovecot.stop();
  await eventually(() => expect(watcher.run.stderr).toContain('Trying again'));
  await dovecot.start();
  await dovecot.deliver('story', movedOccurrence());
  await shows(lunch, { href: weekly.href, starts: [at(10), at(18, 14), at(24)], alarms: [1, 1] });

  await radicale.stop();
  await dovecot.deliver('story', bensReply('ACCEPTED'));
  await eventually(() => expect(watcher.run.stderr).toMatch(/Cannot reach .* The outbox keeps 1 change/));
  await radicale.start();
  await dovecot.deliver('story', cancellation());
  await shows({ ...lunch, answers: ['ACCEPTED'] }, { href: weekly.href, status: 'CANCELLED', starts: [] });

  const { status, stdout, stderr } = await watcher.stop();
  expect([status, outcomesIn(stdout)]).toEqual([0, ['created', 'updated', 'held', 'cancelled']]);
  const resources = await collection.resources();
  expect(await start([...watch, '--once', '--json']).ended).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(await collection.resources()).toEqual(resources);
  const stored = readdirSync(folder).map((file) => readFileSync(join(folder, file), 'latin1'));
  expect([stdout, stderr, ...stored].filter((text) => text.includes(PASSWORD))).toEqual([]);
});

test('a room that is watched from cron answers new mail only', async () => {
  const { start, watch, shows } = await setUp('room');
  const smtp = await smtpSink();
  const run = () => start([...watch, '--once', '--room', '--smtp', smtp.url]).ended;
  await dovecot.deliver('room', invitation({ UID: ':1', RRULE: null }));
  expect(await run()).toMatchObject({ status: 0, stdout: expect.stringMatching(/^created/) });
  await dovecot.deliver('room', invitation({ UID: ':2', RRULE: null, DTSTART: `:${at(11)}` }));
  await run();
  expect(smtp.mails.map(({ source }) => source)).toEqual([expect.stringContaining('UID:2')]);
  await shows({ answers: ['NEEDS-ACTION'] }, { answers: ['ACCEPTED'] });
});

test('process, reply, invite, update and cancel each write their change', async () => {
  const { folder, imip, shows } = await setUp('commands');
  writeFileSync(join(folder, 'invitation.eml'), invitation());
  writeFileSync(join(folder, 'lunch.ics'), calendar(null, LUNCH));
  await imip('process', 'invitation.eml', '--dry-run');
  await shows();
  expect(await imip('process', 'invitation.eml')).toMatchObject({ status: 0, stderr: '' });
  await shows({ answers: ['NEEDS-ACTION'] });
  await imip('reply', 'accept', 'weekly@example.org');
  await shows({ answers: ['ACCEPTED'] });
  await imip('invite', 'lunch.ics');
  await shows({ summary: 'Lunch' }, {});
  await imip('update', 'lunch@example.com', '--title', 'Late lunch');
  await shows({ summary: 'Late lunch' }, {});
  await imip('cancel', 'lunch@example.com');
  await shows({ status: 'CANCELLED' }, {});
});

test('with a wrong CalDAV password a mail is processed, and waits in the outbox', async () => {
  const { folder, collection, start, imip, shows } = await setUp('later');
  writeFileSync(join(folder, 'invitation.eml'), invitation());
  const wrong = { IMIP_CALDAV: collection.url, IMIP_CALDAV_PASSWORD: 'wrong-secret' };
  expect(await start(['process', 'invitation.eml'], wrong).ended).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^imip: The server refused the sign-in to http:\/\/127.*\n$/),
  });
  expect(await start(['outbox', 'send'], wrong).ended).toMatchObject({ status: 75 });
  expect(await imip('outbox', 'send')).toMatchObject({ status: 0, stderr: 'Wrote 1 change to the calendar.\n' });
  await shows({ uid: 'weekly@example.org' });
});

test.each([
  [{ IMIP_IMAP_PASSWORD: 'wrong-secret' }, 77, /refused the sign-in to imaps:/],
  [{ IMIP_IMAP_PASSWORD: '' }, 64, /IMIP_IMAP_PASSWORD/],
  [{ IMIP_CALDAV_PASSWORD: 'wrong-secret' }, 77, /refused the sign-in to http:/],
  [{ NODE_EXTRA_CA_CERTS: undefined }, 75, /certificate is not trusted/],
])('a watch with %o ends with %i and one line', async (env, code, line) => {
  const { start, watch } = await setUp(`fault-${crypto.randomUUID()}`);
  const { status, stderr } = await start(watch, env).ended;
  expect([status, stderr.split('\n')]).toEqual([code, [expect.stringMatching(line), '']]);
  expect(stderr).not.toContain('secret');
});

test("the service writes each mailbox's events into its own calendar", async () => {
  const { start } = await setUp('service');
  const [miras, bens] = [await radicale.createCalendar(MIRA, 'work'), await radicale.createCalendar(BEN, 'work')];
  const [lmtp, url] = [await freePlace(), `http://{address}@127.0.0.1:${radicale.port}/{address}/work/`];
  const service = start(['serve', '--lmtp', lmtp, '--caldav', url]);
  await eventually(() => handOver(lmtp, invitation(), [MIRA]));
  await handOver(lmtp, invitation({ UID: ':bens', ATTENDEE: `:mailto:${BEN}` }), [BEN]);
  await eventually(async () => {
    expect([await shown(miras), await shown(bens)]).toMatchObject([[{ uid: 'weekly@example.org' }], [{ uid: 'bens' }]]);
  });
  expect((await service.stop()).stderr).not.toContain(PASSWORD);
});

test('imap:// to another machine signs in only after STARTTLS with a trusted certificate', async () => {
  const { start } = await setUp('upgraded');
  await dovecot.deliver('upgraded', invitation());
  const watch = ['watch', `imap://upgraded@${AS_IF_REMOTE}:${dovecot.port}/INBOX`, '--once'];
  const distrusted = await start(watch, { NODE_EXTRA_CA_CERTS: undefined }).ended;
  expect(distrusted).toMatchObject({ status: 75, stderr: expect.stringContaining('certificate is not trusted') });
  expect(await start(watch).ended).toMatchObject({ status: 0, stdout: expect.stringMatching(/^created/) });
  await eventually(() => expect(dovecot.log()).toMatch(/Login: user=<upgraded>.*, TLS,/), 10_000);
});
