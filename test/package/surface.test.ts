import { readdirSync, readFileSync } from 'node:fs';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { filesUnder, MANIFEST } from './installed.js';

// Programs are written against all that is in these snapshots. Add to them freely, and never take away.

const entryPoints = Object.entries(MANIFEST.exports).flatMap(([path, { types }]) => {
  const names = types && readFileSync(types, 'utf8').matchAll(/(?<=[{,]\s)(?:type )?(\w+)(?=,| })/g);
  return types ? { name: `imip${path.slice(1)}`, exported: Array.from(names, ([, name]) => name).sort() } : [];
});

const NAMES = entryPoints.flatMap(({ exported }) => exported);

/** Each exported name's declaration in the built types, with the comment before it. */
const declarations = new Map();
for (const file of filesUnder('dist', '.d.ts').filter((path) => !path.startsWith('dist/cli/'))) {
  const pattern =
    /^(\/\*\*(?:(?!\*\/).)*\*\/\n)?export (?:declare )?(?:abstract )?(class|interface|type|function|const) (\w+)([^\n]*(?:\n[ }\])][^\n]*)*)/gms;
  for (const [, comment, kind, name, body] of readFileSync(file, 'utf8').matchAll(pattern)) {
    declarations.set(name, [...(declarations.get(name) ?? []), { comment, kind, body }]);
  }
}

/** Those of a class or interface, with what it inherits from one that is not exported itself. */
function membersOf(name) {
  const { kind, body } = declarations.get(name)?.find(({ comment }) => comment) ?? {};
  if (kind !== 'class' && kind !== 'interface') return [];
  const own = body.matchAll(/^ {4}(?:(?:static|readonly|get|abstract) )*(\w+)[?:(<]/gm);
  const parents =
    /extends (.*) {/
      .exec(body.split('\n')[0])?.[1]
      .replace(/<.*>| implements .*/g, '')
      .split(', ') ?? [];
  const hidden = parents.filter((parent) => !NAMES.includes(parent));
  return [...new Set([...Array.from(own, ([, member]) => member), ...hidden.flatMap(membersOf)])].sort();
}

test('the exports and their members are those that were released', async () => {
  const lines = entryPoints.flatMap(({ name: entryPoint, exported }) =>
    exported.map((name) => [entryPoint, name, ...membersOf(name)].join(' ')),
  );
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot('exports.txt');
});

test('every export has a doc comment', () => {
  expect(NAMES.length).toBeGreaterThan(100);
  expect(NAMES.filter((name) => !declarations.get(name).some(({ comment }) => comment))).toEqual([]);
});

test('the commands and their flags are those that were released', async () => {
  const lines = [];
  for (const file of readdirSync('src/cli/commands').sort()) {
    const command = new Command(file.replace('.ts', ''));
    (await import(`../../src/cli/commands/${command.name()}.ts`)).define(command);
    for (const one of [command, ...command.commands]) {
      const flags = one.options.map(({ long, envVar }) => (envVar ? `${long}(${envVar})` : long));
      lines.push([...new Set([command.name(), one.name()]), ...flags.sort()].join(' '));
    }
  }
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot('commands.txt');
});
