import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { offerFor } from '../../src/cli/completion/offer.js';
import { programFor } from '../../src/cli/program.js';
import { invitation, MIRA, mbox, workplace } from './command.js';

const names = readdirSync('src/cli/commands').map((file) => file.replace('.ts', ''));

async function wordsAfter(before, typed) {
  const { candidates } = await offerFor(await programFor(before[0]), before, typed, []);
  return candidates.map(({ word }) => word);
}

/** What the built command answers to bash for a line, of whose end bash will replace `replaced`. */
async function offered({ imip }, line, replaced = line.split(' ').at(-1)) {
  const { stdout, stderr, code } = await imip('completion', 'bash', '--', `imip ${line}`, replaced, '');
  expect([stderr, code]).toEqual(['', 0]);
  return stdout.split('\n').slice(1, -1);
}

test('every command is offered', async () => {
  expect((await wordsAfter([], '')).sort()).toEqual(names.sort());
});

test.each(names)('every flag in the help of %s is offered, and no other', async (name) => {
  const command = (await programFor(name)).commands.find((one) => one.name() === name);
  for (const one of command.commands.length > 0 ? command.commands : [command]) {
    const inHelp = one.helpInformation().match(/(?<=^ {2}(?:-\w, )?)--[\w-]+/gm);
    const words = await wordsAfter([...new Set([name, one.name()])], '--');
    expect(words.sort()).toEqual(inHelp.sort());
  }
});

test.each([
  [['reply'], '', ['accept', 'decline', 'tentative', 'in-process', 'completed']],
  [['reply', '--comment', 'accept'], 'a', ['accept']],
  [['process', '--accept-from'], '', ['anyone', 'known']],
  [['serve', '--log-level'], 's', ['silent']],
  [['outbox'], '--al', ['--all']],
  [['inspect', '--'], '--', []],
  [['nonsense'], 'x', []],
])('after %j, "%s" can become %j', async (before, typed, words) => {
  expect(await wordsAfter(before, typed)).toEqual(words);
});

test('the config file and the line name the mailbox, whose UIDs, outbox and blocked senders are offered', async () => {
  const place = workplace();
  place.write('work.json', '{ "addresses": ["mira@example.com"], "store": "work.db" }');
  const flags = ['--config', 'work.json'];
  await place.pipe(invitation(), 'reply', 'accept', '-', ...flags);
  await place.imip('block', 'spam.example', ...flags);
  expect(await offered(place, 'show --config ~/work.json ')).toEqual(['talk@example.org']);
  expect(await offered(place, 'show --store=$HOME/work.db --as mira@example.com talk@', '@')).toEqual(['@example.org']);
  expect(await offered(place, 'show --config work.json --as ben@example.net ')).toEqual([]);
  expect(await offered(place, 'unblock --config work.json ')).toEqual(['@spam.example']);
  const [id] = await offered(place, 'outbox show --config work.json ');
  expect((await place.imip('outbox', 'show', id, ...flags)).stdout).toContain('METHOD:REPLY');
});

test('a UID that would be a flag or a path, or that a terminal would not show, is not offered', async () => {
  const place = workplace({ IMIP_AS: MIRA[1] });
  await place.pipe(
    mbox(['--out=here', '~/mail.eml', 'a\u200eb', 'a\\nb', 'a;b'].map((uid) => invitation({ uid }))),
    'process',
  );
  expect(await offered(place, 'show ')).toEqual(['a\\;b']);
  expect(await offered(place, 'show -- -')).toEqual(['--out=here']);
});

test('completing creates no store, connects to nothing, and keeps quiet about what is wrong', async () => {
  let connections = 0;
  const server = createServer((socket) => {
    connections++;
    socket.destroy();
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const host = `127.0.0.1:${server.address().port}`;
  const place = workplace({ IMIP_AS: MIRA[1], IMIP_SMTP: `smtp://${host}`, IMIP_CALDAV: `http://${host}/` });
  await place.pipe(invitation(), 'process', '--store', 'real.db', '--caldav', '');
  place.write('empty.db', '');
  place.write('wrong.json', '{');
  const before = readdirSync(place.folder);
  for (const flags of [
    '',
    '--store new.db',
    '--store empty.db',
    `--store postgres://${host}/imip`,
    '--config wrong.json',
  ])
    expect(await offered(place, `show ${flags} `)).toEqual([]);
  expect(readdirSync(place.folder)).toEqual(before);
  expect(readFileSync(join(place.folder, 'empty.db'), 'utf8')).toBe('');
  expect(await offered(place, 'cancel --store real.db ')).toEqual(['talk@example.org']);
  expect(connections).toBe(0);
});
