import { execFile } from 'node:child_process';
import { chmodSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { BIN, fixture, invitation, MIRA, workplace } from '../cli/command.js';
import { blocksIn } from './manual.js';

const NEEDS_MORE = /:\/\/|\bimip (?:serve|watch)\b|--(?:smtp|sendmail|caldav)\b|\b(?:sudo|npm|curl) |\/(?:etc|usr)\//;

const blocks = blocksIn('sh').map(([page, number, text]) => {
  const lines = text.replaceAll('\\\n', ' ').split('\n');
  return [page, number, lines.map((line) => line.replace(/^(?:npm ci && )?npx (?=imip )/, ''))];
});
const callsImip = (line) => /(?:^|[|&(] ?)imip /.test(line);
const runnable = blocks
  .map(([page, number, lines]) => [
    page,
    number,
    lines.filter((line) => !NEEDS_MORE.test(line) && (callsImip(line) || line.startsWith('export '))),
  ])
  .filter(([, , lines]) => lines.some(callsImip));

const calendarOf = (...lines) => ['BEGIN:VCALENDAR', 'VERSION:2.0', ...lines, 'END:VCALENDAR', ''].join('\r\n');
const FILES = {
  'invitation.eml': readFileSync(fixture('outlook-request')),
  'update.eml': readFileSync(fixture('outlook-update')),
  'review.ics': calendarOf(
    ...['BEGIN:VEVENT', 'SUMMARY:Review', 'DTSTART:20270205T090000Z', 'DURATION:PT1H'],
    ...['ATTENDEE:mailto:ben@example.net', 'END:VEVENT'],
  ),
  'ben.ifb': calendarOf(
    ...['BEGIN:VFREEBUSY', 'UID:ben', 'ORGANIZER:mailto:ben@example.net'],
    ...['DTSTART:20200101T000000Z', 'DTEND:21000101T000000Z', 'END:VFREEBUSY'],
  ),
};

/** The reader's folder, with the files that the manual names, and a weekly event whose UID is `UID`. */
async function readersFolder(script) {
  const { folder, env, write, json } = workplace();
  for (const [name, contents] of Object.entries(FILES)) write(name, contents);
  mkdirSync(join(folder, 'bin'));
  chmodSync(join(folder, write('bin/imip', `#!/bin/sh\nexec '${process.execPath}' '${BIN}' "$@"\n`)), 0o755);
  if (/imip (?:update|cancel|resend|record\S*) UID/.test(script)) {
    const event = ['--title', 'Sync', '--start', '4 Feb 2027 9:00', '--end', '9:45', '--rule', 'FREQ=WEEKLY'];
    await json('invite', '--uid', 'UID', ...event, '--attendee', 'ben@example.net', ...MIRA);
  } else {
    await json('process', write('series.eml', invitation({ uid: 'UID', lines: ['RRULE:FREQ=WEEKLY'] })), ...MIRA);
  }
  return { cwd: folder, env: { ...env, IMIP_AS: MIRA[1], PATH: `${folder}/bin:/usr/bin:/bin` } };
}

test.skipIf(process.platform === 'win32').each(runnable)('%s: shell block %i works as typed', async (_, __, lines) => {
  const script = lines.join('\n');
  const running = promisify(execFile)('bash', ['-exo', 'pipefail', '-c', script], await readersFolder(script));
  running.child.stdin.end();
  await expect(running).resolves.toBeDefined();
});

test('the lines that need a server name only commands and flags that exist', () => {
  const commands = readFileSync('test/package/commands.txt', 'utf8').split('\n');
  const others = blocks.flatMap(([, , lines]) => lines).filter((line) => callsImip(line) && NEEDS_MORE.test(line));
  expect(others.length).toBeGreaterThan(3);
  const wrong = others.filter((line) => {
    const [, name, rest] = /(?:^|[|&(] ?)imip (\S+)([^#|>]*)/.exec(line);
    const known = commands.filter((command) => command.split(' ')[0] === name).flatMap((one) => one.split(/[ (]/));
    return ![name, ...(rest.match(/(?<= )--[\w-]+/g) ?? [])].every((word) => known.includes(word));
  });
  expect(wrong).toEqual([]);
});
