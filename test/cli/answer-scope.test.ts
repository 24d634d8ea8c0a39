import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { invitation, linesOf } from './command.js';
import { workplaceWithPath } from './on-path.js';

const WEEKLY = invitation({ lines: ['RRULE:FREQ=WEEKLY'] });
const moved = (day, { id = `RECURRENCE-ID:202702${day}T090000Z`, sequence = 1, hour = 13 } = {}) =>
  invitation({ start: `202702${day}T${hour}0000Z`, lines: [id, `SEQUENCE:${sequence}`] });
const joined = (one, other) => one.replace('END:VCALENDAR', `${/BEGIN:VEVENT.*END:VEVENT/s.exec(other)[0]}\r\n$&`);

const MAILS = [
  ['one occurrence', moved('09'), ['20270209T090000Z']],
  ['two occurrences', joined(moved('09'), moved('16')), ['20270209T090000Z', '20270216T090000Z']],
  ['the midnight of one', moved('09', { id: 'RECURRENCE-ID:20270209T000000Z' }), ['20270209T090000Z']],
  [
    'a range',
    moved('09', { id: 'RECURRENCE-ID;RANGE=THISANDFUTURE:20270209T090000Z' }),
    ['THISANDFUTURE:20270209T090000Z'],
  ],
  [
    'an added date',
    invitation({ start: '20270211T090000Z', lines: ['SEQUENCE:1'] }).replaceAll('REQUEST', 'ADD'),
    ['20270211T090000Z'],
  ],
  ['the series', invitation({ start: '20270202T100000Z', lines: ['RRULE:FREQ=WEEKLY', 'SEQUENCE:1'] }), ['series']],
];

const scopeOf = ({ raw }) => /^RECURRENCE-ID(?:;RANGE=|:)(.*)\r/m.exec(raw)?.[1] ?? 'series';

async function acceptedSeries() {
  const place = workplaceWithPath({ IMIP_AS: 'mira@example.com' });
  await place.pipe(WEEKLY, 'reply', 'accept', '-');
  /** Pastes each hint into a shell, and gives what the replies are about. */
  async function follow({ stdout }) {
    const hints = (stdout.match(/imip reply .*/g) ?? []).map((hint) => `${hint} --out - --json`);
    const done = await promisify(execFile)('sh', ['-ec', hints.join('\n')], { cwd: place.folder, env: place.env });
    return linesOf(done.stdout).map(scopeOf);
  }
  return { ...place, follow };
}

test.each(MAILS)('a reply to a mail about %s answers just that', async (_, mail, scopes) => {
  const { json, write } = await acceptedSeries();
  expect((await json('reply', 'decline', write('mail.eml', mail), '--out', '-')).map(scopeOf)).toEqual(scopes);
});

test.each(MAILS)('the hint after a piped mail about %s answers just that', async (_, mail, scopes) => {
  const { pipe, follow, write } = await acceptedSeries();
  write('THIS-MAIL', mail);
  expect(await follow(await pipe(mail, 'process', '--zone', 'America/Lima'))).toEqual(scopes);
});

test('the hint of show answers what is open, and leaves the series as it is', async () => {
  const { pipe, imip, follow } = await acceptedSeries();
  await pipe(moved('09'), 'process');
  expect(await follow(await imip('show', 'talk@example.org'))).toEqual(['20270209T090000Z']);
});

test('each event of a mail that has two gets a hint that works', async () => {
  const { imip, follow, write } = await acceptedSeries();
  const mail = write('two.eml', joined(moved('09'), invitation({ uid: 'lunch@example.org' })));
  expect(await follow(await imip('process', mail))).toEqual(['20270209T090000Z', 'series']);
});

test('the cancellation of one date gets no hint, and no reply', async () => {
  const { pipe } = workplaceWithPath({ IMIP_AS: 'mira@example.com' });
  const cancellation = moved('09').replaceAll('REQUEST', 'CANCEL');
  await pipe(WEEKLY, 'process');
  expect((await pipe(cancellation, 'process')).stdout).not.toContain('imip reply');
  expect(await pipe(cancellation, 'reply', 'decline', '-', '--out', '-')).toMatchObject({ code: 77, stdout: '' });
});

test('an outdated mail answers the newer version of its date and says so, and never the series', async () => {
  const { pipe } = await acceptedSeries();
  await pipe(moved('09', { sequence: 2, hour: 15 }), 'process');
  const { stdout, stderr } = await pipe(moved('09'), 'reply', 'decline', '-', '--out', '-', '--json');
  expect(linesOf(stdout).map(scopeOf)).toEqual(['20270209T090000Z']);
  expect(stderr).toContain('newer version');
  await pipe(invitation({ start: '20270203T100000Z', lines: ['RRULE:FREQ=WEEKLY', 'SEQUENCE:3'] }), 'process');
  const gone = await pipe(moved('09'), 'reply', 'decline', '-', '--out', '-');
  expect(gone.stdout).toBe('');
  expect(gone.code).toBe(66);
  expect(gone.stderr).toContain('no longer a date of the series');
  expect(gone.stderr).not.toContain('newer version');
});

test("the series' mail does not answer a date that has moved since, and a note says so", async () => {
  const { pipe } = await acceptedSeries();
  await pipe(moved('09'), 'process');
  const { stdout, stderr } = await pipe(WEEKLY, 'reply', 'accept', '-', '--out', '-', '--json');
  expect(linesOf(stdout).map(scopeOf)).toEqual(['series']);
  expect(stderr).toContain('still need an answer');
});

test('a mail about two occurrences is not delegated as the series', async () => {
  const { pipe } = await acceptedSeries();
  const mail = joined(moved('09'), moved('16'));
  const refused = await pipe(mail, 'delegate', '-', 'ben@example.net');
  expect(refused).toMatchObject({ code: 64, stderr: expect.stringContaining('--occurrence 2027-02-16T09:00:00') });
  const { stdout } = await pipe(
    mail,
    'delegate',
    '-',
    'ben@example.net',
    '--occurrence',
    '2027-02-16',
    '--out',
    '-',
    '--json',
  );
  expect(new Set(linesOf(stdout).map(scopeOf))).toEqual(new Set(['20270216T090000Z']));
});

test("a UID that is the name of a file gives no hint that would answer that file's event", async () => {
  const { pipe, imip, write } = await acceptedSeries();
  const uid = write('invitation.eml', WEEKLY);
  expect((await pipe(invitation({ uid }), 'process')).stdout).toContain('imip reply accept - < THIS-MAIL');
  expect((await imip('show', uid)).stdout).not.toContain('imip reply');
});
