import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchStore } from '../store/scratch.js';
import { BIN, fixture, invitation, linesOf, MIRA, mbox, workplace } from './command.js';

const FEBRUARY = ['--from', '2027-02-01', '--to', '2027-03-01'];
const outcomes = (lines) => lines.map(({ outcome }) => outcome);

test('a removed event leaves the agenda, and its mail does not bring it back', async () => {
  const { json } = workplace();
  const [{ uid }] = await json('process', fixture('google-request'), ...MIRA);
  expect(await json('remove', uid, ...MIRA)).toEqual([{ uid, summary: 'Design sync' }]);
  expect(await json('process', fixture('google-request'), ...MIRA)).toMatchObject([{ outcome: 'unchanged' }]);
  expect(await json('agenda', '--from', '2027-01-01', '--to', '2028-01-01', ...MIRA)).toEqual([]);
});

test('process says what moved, what clashes and how to answer, and agenda shows the week', async () => {
  const { imip, json } = workplace();
  await json('invite', 'fixtures/ics/team-lunch.ics', ...MIRA);
  await json('process', fixture('outlook-request'), fixture('google-reply'), fixture('apple-request'), ...MIRA);
  expect((await imip('process', fixture('outlook-update'), ...MIRA)).stdout).toMatchInlineSnapshot(`
    "updated   Budget review · from Oskar Lind <oskar@example.org>
              moved      Tue 2 Feb 2027, 10:00–11:00 → Wed 3 Feb 2027, 14:00–15:00 (Europe/Berlin)
              clashes    Team lunch, 13:30–14:30
              answer     imip reply accept fixtures/eml/outlook-update.eml --as mira@example.com
    "
  `);
  expect((await imip('agenda', '1 Feb 2027', 'to', '12 Feb 2027', ...MIRA)).stdout).toMatchInlineSnapshot(`
    "Wed 3 Feb 2027   13:30–14:30  Team lunch      1 of 2 accepted  Canteen
                     14:00–15:00  Budget review   no answer        Room 4
    Tue 9 Feb 2027   10:00–11:00  Budget review   no answer        Room 4
    Thu 11 Feb 2027  all day      Winter offsite  no answer        Seehaus Uferweg 3, Potsdam  until Fri 12 Feb 2027
    Times are in Europe/Berlin.
    "
  `);
  expect((await imip('show', 'team-lunch@example.com', ...MIRA)).stdout).toMatch(
    /Ben Okafor <ben@example.net> +accepted\n[\s\S]+reply +from ben@example.net +updated\n/,
  );
});

test('mail without a calendar, broken mail and oversized mail are decisions that stop nothing', async () => {
  const { pipe, json } = workplace({ IMIP_AS: 'mira@example.com' });
  const mails = [
    'Subject: Hello\n\nNo calendar.\n',
    invitation({ uid: 'broken', start: 'soon' }),
    invitation({ uid: 'huge', lines: [`DESCRIPTION:${'x'.repeat(9000)}`] }),
    invitation({ uid: 'good' }),
  ];
  const { stdout, stderr, code } = await pipe(mbox(mails), 'process', '--max', 'messageSize=4KB', '--json');
  const lines = linesOf(stdout);
  expect(outcomes(lines)).toEqual(['none', 'rejected', 'rejected', 'created']);
  expect(lines[2]).toMatchObject({
    file: '-',
    position: 3,
    uid: null,
    reason: { code: 'limit-exceeded' },
    changes: [],
  });
  expect(stderr).toMatch(/^4 mails: 1 created, 2 rejected, 1 none/);
  expect(code).toBe(0);
  expect((await json('agenda', ...FEBRUARY)).map(({ uid }) => uid)).toEqual(['good']);
});

test('a dry run over several batches foretells the real one, and stores nothing', async () => {
  const { json, write, folder } = workplace();
  const mails = Array.from({ length: 520 }, (_, index) =>
    invitation({ uid: `talk-${index % 510}`, start: `${2030 + (index % 510)}0202T090000Z` }),
  );
  const args = ['process', write('all.mbox', mbox(mails)), ...MIRA, '--store', 'calendar.db'];
  const foretold = outcomes(await json(...args, '--dry-run'));
  expect(existsSync(join(folder, 'calendar.db'))).toBe(false);
  expect(foretold).toEqual([...Array(510).fill('created'), ...Array(10).fill('unchanged')]);
  expect(outcomes(await json(...args))).toEqual(foretold);
});

test("a missing --as lists the mail's attendees", async () => {
  const { stderr, code } = await workplace().imip('process', fixture('outlook-request'));
  expect(stderr).toBe(`imip: It is not clear whose calendar this is.
      Give your address with --as, or set IMIP_AS. This mail names:
        --as mira@example.com  Mira Holm
        --as ben@example.net   Ben Okafor
`);
  expect(code).toBe(64);
});

test('aliases, plus-addresses and catch-all domains are the owner only when named', async () => {
  const { json, write } = workplace();
  const addresses = ['holm@example.com', 'mira+talks@example.com', 'any@mira.example.net', 'ben@example.net'];
  const args = ['process', write('all.mbox', mbox(addresses.map((to) => invitation({ uid: to, to })))), ...MIRA];
  expect(outcomes(await json(...args))).toEqual(['rejected', 'rejected', 'rejected', 'rejected']);
  const more = ['--as', 'holm@example.com', '--plus-addresses', '--catch-all', 'mira.example.net'];
  expect(outcomes(await json(...args, ...more))).toEqual(['created', 'created', 'created', 'rejected']);
});

test("the named server's DMARC failure rejects a mail", async () => {
  const { json, write } = workplace();
  const headers = ['Authentication-Results: mx.example.com; dmarc=fail header.from=example.org'];
  const args = ['process', write('mail.eml', invitation({ headers })), ...MIRA, '--authserv-id', 'mx.example.com'];
  expect(await json(...args)).toMatchObject([{ outcome: 'rejected', reason: { code: 'authentication-failed' } }]);
});

test('a room accepts the first request for an hour and declines the second', async () => {
  const { json, write, folder } = workplace({ IMIP_AS: 'room@example.com' });
  const start = new Date(Date.now() + 2 * 86_400_000).toISOString().replace(/[-:]|\.\d+/g, '');
  const requests = ['first', 'second'].map((uid) =>
    write(`${uid}.eml`, invitation({ uid, start, to: 'room@example.com' })),
  );
  const results = await json('process', ...requests, '--room', '--out', 'answers');
  expect(readdirSync(join(folder, 'answers'))).toHaveLength(2);
  const answers = await json('inspect', ...results.map(({ mails }) => mails[0].path));
  const partstats = answers.map(({ invitations }) => invitations[0].components[0].attendees[0].partstat);
  expect(partstats).toEqual(['ACCEPTED', 'DECLINED']);
});

test('a locked store ends with 75 and prints no result', async () => {
  const { imip, folder } = workplace();
  const run = () => imip('process', fixture('google-request'), ...MIRA, '--store', 'calendar.db', '--json');
  const { stdout, stderr, code } = await scratchStore(join(folder, 'calendar.db')).transaction('other', 'mailbox', run);
  expect(stderr).toMatch(/^imip: .*calendar\.db.*\n/);
  expect([stdout, code]).toEqual(['', 75]);
});

test('export and import move a calendar, and a mailbox is deleted only with --yes', async () => {
  const { imip, pipe, json } = workplace({ IMIP_AS: 'mira@example.com' });
  await json('process', fixture('outlook-request'), fixture('outlook-update'), fixture('apple-request'));
  const [before, exported] = await Promise.all([json('agenda', ...FEBRUARY), imip('export')]);
  expect(await imip('delete-mailbox', 'mira@example.com')).toMatchObject({
    code: 64,
    stderr: expect.stringContaining('2 events'),
  });
  expect(await json('delete-mailbox', 'Mira@example.com', '--yes')).toMatchObject([{ events: 2 }]);
  expect(await pipe(exported.stdout, 'import')).toMatchObject({ code: 0, stderr: '2 events: 2 created\n' });
  expect(before).toHaveLength(5);
  expect(await json('agenda', ...FEBRUARY)).toEqual(before);
});

test('freebusy finds the time that two people share', async () => {
  const { imip, json, write } = workplace();
  const ben = ['--as', 'ben@example.net'];
  const morning = ['--from', '2 Feb 2027 9:00', '--to', '2 Feb 2027 14:00'];
  await json('invite', '--title', 'Dentist', '--start', '2 Feb 2027 11:30', ...ben);
  await json('reply', 'accept', fixture('outlook-request'), ...MIRA);
  write('ben.ifb', (await imip('freebusy', ...morning, ...ben, '--ics')).stdout);
  expect((await imip('freebusy', ...morning, ...MIRA, '--with', 'ben.ifb', '--duration', '1h')).stdout).toBe(
    `Tue 2 Feb 2027  09:00–10:00  free
                12:30–14:00  free
Times are in Europe/Berlin.
`,
  );
});

test('a reader that leaves before the last mail is decided does not get exit code 0', async () => {
  const { folder, env, write } = workplace();
  const args = [BIN, 'process', write('all.mbox', mbox(Array(600).fill('Subject: Hello\n\n'))), ...MIRA, '--json'];
  const child = spawn(process.execPath, args, { cwd: folder, env });
  child.stdout.destroy();
  expect(await once(child, 'exit')).toEqual([75, null]);
});

test('free/busy time is told only to those whom it is shared with', async () => {
  const { json, write } = workplace();
  const request = invitation().replaceAll('VEVENT', 'VFREEBUSY').replace('DURATION:PT1H', 'DTEND:20270203T090000Z');
  const args = ['process', write('mail.eml', request), ...MIRA, '--dry-run'];
  const results = await Promise.all([json(...args), json(...args, '--share-freebusy', 'example.org')]);
  expect(outcomes(results.flat())).toEqual(['held', 'answered']);
});

test('a proxy changes an event only when trusted', async () => {
  const { json, write } = workplace();
  const proxied = invitation({ from: 'zoe@example.net', summary: 'New', lines: ['SEQUENCE:1'] }).replace(
    'ORGANIZER:',
    'ORGANIZER;SENT-BY="mailto:zoe@example.net":',
  );
  const args = ['process', write('all.mbox', mbox([invitation(), proxied])), ...MIRA, '--dry-run'];
  const results = await Promise.all([json(...args), json(...args, '--trust-proxy', 'zoe@example.net')]);
  expect(outcomes(results.flat())).toEqual(['created', 'held', 'created', 'updated']);
});

test('approving is not suggested for mail that only waits for its event', async () => {
  const { stdout } = await workplace().imip('process', fixture('google-reply'), ...MIRA);
  expect(stdout).toMatch(/^held .*\n +why .*\(unknown-event\)\n$/);
});
