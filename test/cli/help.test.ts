import { readdirSync, readFileSync } from 'node:fs';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { workplace } from './command.js';

const names = readdirSync('src/cli/commands').map((file) => file.replace('.ts', ''));

async function commandsOf(name) {
  const command = new Command(name);
  (await import(`../../src/cli/commands/${name}.ts`)).define(command);
  return [command, ...command.commands];
}

test.each(names)('the help of %s has an example', async (name) => {
  for (const command of await commandsOf(name)) {
    let help = '';
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    expect(help).toMatch(new RegExp(`Examples?:\\n(.*\\n)*.*imip ${name}`));
  }
});

test('the manual names every flag, but for those of serve and watch, which have their own pages', async () => {
  const manual = readFileSync('docs/command.md', 'utf8');
  const commands = await Promise.all(names.filter((name) => name !== 'serve' && name !== 'watch').map(commandsOf));
  const flags = new Set(commands.flat().flatMap(({ options }) => options.map(({ long }) => long)));
  expect([...flags].filter((flag) => !new RegExp(`${flag}(?![\\w-])`).test(manual))).toEqual([]);
});

test('the main help lists every command, and a mistyped one is a usage error', async () => {
  const { imip } = workplace();
  const [help, mistyped, version] = await Promise.all([imip('--help'), imip('agnda'), imip('--version')]);
  expect(names.filter((name) => !help.stdout.includes(`\n  ${name} `))).toEqual([]);
  expect(mistyped).toMatchObject({ code: 64, stderr: expect.stringContaining('Did you mean agenda?') });
  expect((await imip('outbox', 'sned')).stderr).toContain('Did you mean send?');
  expect(version.stdout).toBe(`${JSON.parse(readFileSync('package.json', 'utf8')).version}\n`);
});
