import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { BIN, fixture, invitation, linesOf, mbox, workplace } from './command.js';

test("inspect shows an invitation in the reader's zone", async () => {
  const { stdout, stderr, code } = await workplace().imip('inspect', fixture('thunderbird-request'));
  expect(stdout).toBe(`fixtures/eml/thunderbird-request.eml · Invitation: Büro-Frühstück
request   Büro-Frühstück
          when       Fri 5 Feb 2027, 08:30–09:15 (Europe/Berlin)
          repeats    every month on the first Friday, 4 times
          except     Fri 5 Mar 2027, 08:30 (Europe/Berlin)
          where      Küche
          organizer  Oskar Lind <oskar@example.org>
          attendees  Mira Holm <mira@example.com>  no answer
          uid        3d1f7c52-8a64-4b0e-b9d3-71e5a6c0f248
`);
  expect([stderr, code]).toEqual(['', 0]);
});

test('inspect gives a line for each mail in the order given, and goes on after a missing file', async () => {
  const files = [fixture('no-calendar'), 'gone.eml', '-', 'fixtures/ics/team-lunch.ics'];
  const piped = mbox([invitation({ uid: 'a' }), invitation({ uid: 'b' })]);
  const { stdout, stderr, code } = await workplace().pipe(piped, 'inspect', ...files, '--parts', '--json');
  const lines = linesOf(stdout);
  expect(lines.map(({ file, position, invitations }) => [file, position, invitations[0]?.components[0].uid])).toEqual([
    [fixture('no-calendar'), undefined, undefined],
    ['-', 1, 'a'],
    ['-', 2, 'b'],
    ['fixtures/ics/team-lunch.ics', undefined, 'team-lunch@example.com'],
  ]);
  expect(lines[1].parts).toMatchObject([{ id: '1', type: 'text/calendar', sha256: expect.stringMatching(/^\w{64}$/) }]);
  expect(stderr).toMatch(/^imip: gone.eml: There is no such file or folder.\n4 mails: 3 with a calendar, 1 without/);
  expect(code).toBe(66);
});

test('inspect ends with 65 for a mail past a limit, and names the limit', async () => {
  const { stdout, code } = await workplace().imip('inspect', fixture('google-request'), '--max', 'messageSize=1KB');
  expect(stdout).toContain('"messageSize" (1,024)');
  expect(code).toBe(65);
});

test("colour is ours alone: a sender's escape sequence is shown as text", async () => {
  const mail = invitation({ headers: ['Subject: =?utf-8?q?a=1B[2Jb=C2=9Bc?='] });
  const { stdout } = await workplace({ FORCE_COLOR: '1' }).pipe(mail, 'inspect');
  expect(stdout).toContain('\u001b[1mTalk\u001b[0m');
  expect(stdout.replace(/\p{Cc}\[\d+m|\n/gu, '')).not.toMatch(/\p{Cc}/u);
});

test('a reader that leaves early ends the command quietly', async () => {
  const args = [BIN, 'expand', 'FREQ=DAILY', '--limit', '50000', '--json'];
  const child = spawn(process.execPath, args, { env: workplace().env });
  child.stdout.once('data', () => child.stdout.destroy());
  const [stderr, [code]] = await Promise.all([text(child.stderr), once(child, 'close')]);
  expect([stderr, code]).toEqual(['', 0]);
});

test('expand lists a rule under its meaning', async () => {
  const args = ['FREQ=MONTHLY;BYDAY=-1FR', '--start', '29 Jan 2027 16:00', '--limit', '2'];
  expect((await workplace().imip('expand', ...args)).stdout).toBe(`every month on the last Friday
Fri 29 Jan 2027  16:00
Fri 26 Feb 2027  16:00
Times are in Europe/Berlin.
`);
});

test('expand limits each file by itself, and goes on after a malformed rule', async () => {
  const files = [fixture('outlook-request'), 'FREQ=OFTEN', fixture('thunderbird-request')];
  const { stdout, stderr, code } = await workplace().imip(
    'expand',
    ...files,
    '--from',
    '20270203',
    '--limit',
    '2',
    '--json',
  );
  expect(linesOf(stdout).map(({ start }) => start)).toEqual([
    '2027-02-09T10:00:00+01:00',
    '2027-02-16T10:00:00+01:00',
    '2027-02-05T08:30:00+01:00',
    '2027-04-02T08:30:00+02:00',
  ]);
  expect(stderr).toMatch(/^imip: FREQ=OFTEN: .*FREQ/);
  expect(code).toBe(65);
});

test('an ambiguous date is refused with the reason', async () => {
  const { stderr, code } = await workplace().imip('expand', 'FREQ=DAILY', '--from', '02/03/2027');
  expect(stderr).toMatch(/^imip: --from: .*ambiguous.*2027-03-02.*2027-02-03/);
  expect(code).toBe(64);
});

test('inspect shows the beginning of a description as text, and gives all of it as JSON', async () => {
  const description = `Bring the figures.\n\n\u009b2J\u202e${'x'.repeat(5000)}\n${'more\n'.repeat(2000)}`;
  const mail = invitation({ lines: [`DESCRIPTION:${description.replaceAll('\n', '\\n')}`] });
  const { pipe } = workplace();
  const [{ stdout }, json] = await Promise.all([pipe(mail, 'inspect'), pipe(mail, 'inspect', '--json')]);
  expect(stdout).toMatch(/ about +Bring the figures.\n +\ufffd2Jx+…\n( +more\n){9} +and 1,991 more lines\n +organizer/);
  expect(stdout.length).toBeLessThan(1500);
  expect(json.stdout).not.toMatch(/[\u009b\u202e]/);
  expect(linesOf(json.stdout)[0].invitations[0].components[0].description.trim()).toBe(description.trim());
});

test("a language tag gives its region's dates and clock, in the agenda too", async () => {
  const { pipe, imip } = workplace({ IMIP_AS: 'mira@example.com', IMIP_LANGUAGE: 'en-US' });
  expect((await pipe(invitation(), 'process')).stdout).toMatch(/Feb 2, 2027.*10:00\sAM/);
  expect((await imip('agenda', '2027-02-02')).stdout).toMatch(/Feb 2, 2027 +10:00\sAM–11:00\sAM +Talk/);
  expect((await imip('agenda', '--language', 'xx-YY')).code).toBe(64);
});

test('a description in HTML is shown as text', async () => {
  const mail = invitation({ lines: ['DESCRIPTION:<p>Hello<br><b>world</b></p>'] });
  expect((await workplace().pipe(mail, 'inspect')).stdout).toMatch(/ about +Hello\n +world\n/);
});
