import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { fixture, invitation, mbox } from '../cli/command.js';
import { workplaceWithPath } from '../cli/on-path.js';
import { onTerminal } from './terminal.js';

const RECIPE = Array.from(readFileSync('docs/mutt.md', 'utf8').matchAll(/^```sh\n(.*?)^```/gms), ([, lines]) => lines);

const override = invitation({
  uid: 'weekly@example.org',
  lines: ['RECURRENCE-ID:20270202T080000Z', 'SEQUENCE:1'],
});
const series = invitation({ uid: 'weekly@example.org', start: '20270126T080000Z', lines: ['RRULE:FREQ=WEEKLY'] });

test.each(['mutt', 'neomutt'])("the manual's recipe shows and answers invitations in %s", async (client) => {
  const place = workplaceWithPath({ XDG_CONFIG_HOME: '', TERM: 'linux' });
  const { folder, env, program, write, pipe, json } = place;
  program('sendmail', 'echo "$@" >> ~/posted; cat >> ~/posted');
  execFileSync('sh', ['-ec', RECIPE.join('')], { cwd: folder, env, stdio: 'pipe' });
  await pipe(series, 'process');
  const [google, tnef] = ['google-request', 'tnef-request'].map((name) => readFileSync(fixture(name), 'utf8'));
  write('inbox', mbox([google, override, tnef]).replaceAll('\r\n', '\n'));
  const posted = () => readFileSync(join(folder, 'posted'), 'utf8');

  const terminal = onTerminal(
    `${client} -e 'set folder=~ pipe_decode sort=mailbox-order' -f inbox`,
    place,
    onTestFinished,
  );
  await terminal.shows(/Design sync/);
  terminal.type('\r');
  await terminal.shows(/when\s*Thu 4 Feb 2027, 09:00–09:45 \(Europe\/Berlin\).*Sketches first/s);
  expect(await json('agenda', '4 Feb 2027')).toEqual([]);

  async function press(keys, pattern) {
    terminal.type(keys);
    expect(await terminal.shows(/any key/)).toMatch(pattern);
    terminal.type(' ');
    await terminal.shows(/Msgs:|Oskar|oskar/);
  }
  await press(',p', /created +Design sync/);
  await press(',a', /accepted +Design sync.*sent +reply to oskar@example.org/s);
  expect(posted()).toMatch(/^-i -f mira@example.com -- oskar@example.org\n.*PARTSTAT=ACCEPTED/s);
  await press('J,d', /declined +Talk/);
  expect(posted()).toContain('RECURRENCE-ID:20270202T080000Z');
  await press(',t', /tentative +Talk/);
  await press(',c', /Nothing is on|Talk/);
  terminal.type('J');
  await terminal.shows(/request\s*Stock check/);
  terminal.type(':set ?pipe_decode\r');
  await terminal.shows(/pipe_decode(?: is set|="?yes)/);
});
