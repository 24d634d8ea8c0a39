import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { readSettings } from '../../src/cli/config/settings.js';
import { checkSettings } from '../../src/service/check.js';
import { scratchPath } from '../store/scratch.js';
import { invitation, workplace } from './command.js';

const MIRA = { addresses: ['mira@example.com'] };

function configured(settings, variables = {}, name = 'imip/config.json') {
  const place = workplace(variables);
  const path = join(place.folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, JSON.stringify(settings));
  place.write('talk.eml', invitation());
  return place;
}

function faultOf(settings) {
  const path = scratchPath('config.json');
  writeFileSync(path, typeof settings === 'string' ? settings : JSON.stringify(settings));
  try {
    readSettings(path);
    return null;
  } catch (error) {
    return error.message.replace(path, 'FILE');
  }
}

test('the file in the usual place is enough to answer, and its paths count from its folder', async () => {
  const { folder, json } = configured({ ...MIRA, name: 'Mira Holm', store: 'mine.db', language: 'de' });
  const [{ raw, subject }] = await json('reply', 'accept', 'talk.eml', '--out', '-');
  expect(raw).toContain('CN=Mira Holm');
  expect(subject).toMatch(/^Zugesagt|^Angenommen/);
  expect(existsSync(join(folder, 'imip/mine.db'))).toBe(true);
});

test('without XDG_CONFIG_HOME the file is under ~/.config, and ~ is the home', async () => {
  const { folder, json } = configured(
    { ...MIRA, store: '~/a.db' },
    { XDG_CONFIG_HOME: '' },
    '.config/imip/config.json',
  );
  await json('process', 'talk.eml');
  expect(existsSync(join(folder, 'a.db'))).toBe(true);
});

test.each([
  [{}, [], 'Asia/Tokyo'],
  [{ IMIP_ZONE: '' }, [], 'Asia/Tokyo'],
  [{ IMIP_ZONE: 'Europe/Oslo' }, [], 'Europe/Oslo'],
  [{ IMIP_ZONE: 'Europe/Oslo' }, ['--zone', 'America/Lima'], 'America/Lima'],
  [{ IMIP_CONFIG: 'other.json' }, [], 'Africa/Cairo'],
  [{ IMIP_CONFIG: 'absent.json' }, ['--config', 'other.json'], 'Africa/Cairo'],
  [{}, ['--config', '/dev/null'], 'Europe/Berlin'],
])('with %j and %j the zone is %s', async (variables, flags, zone) => {
  const { imip, write } = configured({ zone: 'Asia/Tokyo' }, variables);
  write('other.json', '{ "zone": "Africa/Cairo" }');
  expect((await imip('inspect', 'talk.eml', ...flags)).stdout).toContain(`(${zone})`);
});

test('--max adds to the limits of the file, and wins where both name one', async () => {
  const { json } = configured({ ...MIRA, limits: { messageSize: 10 } });
  const outcomeWith = async (limit) => (await json('process', 'talk.eml', '--max', limit))[0].outcome;
  expect([await outcomeWith('parts=50'), await outcomeWith('messageSize=1MB')]).toEqual(['rejected', 'created']);
});

test('mail goes where a flag says, else where the environment says, else where the file says', async () => {
  const { folder, json, env, imip } = configured({ ...MIRA, sendmail: './post' });
  writeFileSync(join(folder, 'imip/post'), '#!/bin/sh\n/bin/cat > posted\n', { mode: 0o755 });
  expect(await json('reply', 'accept', 'talk.eml', '--out', 'out')).toMatchObject([{ status: 'written' }]);
  expect(existsSync(join(folder, 'posted'))).toBe(false);
  expect(await json('reply', 'decline', 'talk.eml')).toMatchObject([{ status: 'sent' }]);
  expect(readFileSync(join(folder, 'posted'), 'utf8')).toContain('PARTSTAT=DECLINED');
  env.IMIP_SMTP = 'nonsense';
  expect((await imip('reply', 'accept', 'talk.eml')).code).toBe(64);
  expect(await json('reply', 'accept', 'talk.eml', '--sendmail')).toMatchObject([{ status: 'sent' }]);
});

test('a hint repeats --config, and nothing that the file gives', async () => {
  const { imip } = configured({ ...MIRA, store: 'mine.db' }, {}, 'work.json');
  const { stdout } = await imip('process', 'talk.eml', '--config', 'work.json');
  expect(stdout).toMatch(/ imip reply accept talk.eml --config work.json\n/);
});

test("the owner's name does not go to another mailbox", async () => {
  const { json, write } = configured({ ...MIRA, name: 'Mira Holm' });
  write('ben.eml', invitation({ to: 'ben@example.net' }));
  const [{ raw }] = await json('reply', 'accept', 'ben.eml', '--as', 'ben@example.net', '--out', '-');
  expect(raw).not.toContain('Mira');
});

test("a service's file gives a command the store and the mailbox's own settings, and serve never reads the usual one", async () => {
  const service = { lmtp: '2424', store: 'service.db', rooms: { 'Mira@example.com': { name: 'Atlas' } } };
  const { json, imip } = configured(service);
  const [{ mails }] = await json('process', 'talk.eml', '--as', 'mira@example.com', '--out', '-');
  expect(mails).toMatchObject([{ raw: expect.stringMatching(/CN=Atlas;PARTSTAT=ACCEPTED/) }]);
  expect((await imip('serve', '--check')).stderr).toContain('It is not clear where to listen');
});

test("the command knows every key that a service's file can hold", () => {
  const keys = (() => {
    try {
      checkSettings({ none: 1 }, '');
    } catch ({ message }) {
      return /choose from (.*)\./.exec(message)[1].split(', ');
    }
  })();
  expect(keys).toContain('lmtp');
  expect(keys.filter((key) => faultOf({ [key]: null })?.includes('there is no'))).toEqual([
    'apiTokens',
    'credentials',
    'logger',
  ]);
});

test.each([
  [{ adresses: [] }, /^FILE: there is no "adresses"; choose from addresses, name, /],
  [{ acceptFrom: 'known' }, /^FILE: "acceptFrom" belongs inside "trust"/],
  [{ limits: { messageSize: '10MB' } }, /^FILE: limits.messageSize: .* without quotes or a unit/],
  [{ constructor: 1 }, /^FILE: there is no "constructor"/],
  [{ addresses: 'mira@example.com' }, /^FILE: addresses: expected a list/],
  [{ addresses: ['mira@example.com', 'mira'] }, /^FILE: addresses\[1\]: expected an address/],
  [
    { trust: { acceptFrom: 'all', dkim: 'yes' } },
    /^FILE: trust.acceptFrom: expected "anyone" or "known". trust.dkim: /,
  ],
  [{ limits: { size: 1, parts: 0 } }, /^FILE: limits: there is no "size".* limits.parts: expected a whole number/],
  [{ zoneAliases: { HQ: 'Mars' } }, /^FILE: zoneAliases\["HQ"\]: expected a time zone/],
  [{ rooms: { atlas: {} } }, /^FILE: rooms\["atlas"\]: expected an address .* as the key/],
  [{ language: 'klingon!' }, /^FILE: language: expected /],
  [{ store: 'mysql://localhost/imip' }, /^FILE: store: expected a path or a postgres/],
  [{ smtp: 'smtp://localhost', sendmail: true }, /^FILE: give "smtp" or "sendmail", not both/],
  [[], /^FILE: expected an object/],
  ['null', /^FILE: expected an object/],
  ['{\n"zone": "UTC",\n}', /^FILE is not JSON at line 3/],
])('%j is refused by file and key', (settings, message) => {
  expect(faultOf(settings)).toMatch(message);
});

test.each([
  [{ smtp: 'smtps://mira:hunter2@mail.example.com' }, 'IMIP_SMTP_PASSWORD'],
  [{ caldav: 'https://mira:hunter2@dav.example.com/' }, 'IMIP_CALDAV_PASSWORD'],
  [{ store: 'postgres://localhost/imip?password=hunter2' }, 'PGPASSWORD'],
  [{ smtp: 'hunter2' }, 'smtp: expected'],
  [{ password: 'hunter2' }, 'there is no "password"'],
  ['{ "smtp": hunter2 }', 'is not JSON'],
])('the secret in %j is refused, and not repeated', (settings, message) => {
  expect(faultOf(settings)).toContain(message);
  expect(faultOf(settings)).not.toContain('hunter2');
});

test('a wrong or missing file stops the command before it stores anything, but not its help', async () => {
  const { imip, folder } = configured({ ...MIRA, zone: 'Mars' });
  expect(await imip('process', 'talk.eml')).toMatchObject({ code: 64, stdout: '' });
  expect(await imip('process', 'talk.eml', '--config', 'absent.json')).toMatchObject({ code: 66, stdout: '' });
  expect(existsSync(join(folder, 'imip/calendar.db'))).toBe(false);
  expect((await imip('process', '--help')).code).toBe(0);
});

test('inspect checks the file without zod', () => {
  expect(readFileSync('dist/cli/inspect.cjs', 'utf8')).not.toContain('"zod"');
});

test("the manual's file is valid", () => {
  expect(faultOf(/^```json\n(.*?)^```/ms.exec(readFileSync('docs/command.md', 'utf8'))[1])).toBeNull();
});
