import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { REASONS } from '../../src/itip/reasons.js';
import { defaultLimits } from '../../src/limits.js';
import { filesUnder, runInstalled } from './installed.js';
import { blocksIn, PAGES } from './manual.js';

const PROMISE = /console\.log\((.*)\); \/\/ → (.*)$/gm;
const read = (page) => readFileSync(page, 'utf8');

const examples = blocksIn('js');

test.concurrent.for(examples)('%s: example %i runs, and prints what it says', async ([, , source], { expect }) => {
  const marked = source.replace(PROMISE, "console.log('→', $1);");
  const printed = (await runInstalled('example.mjs', marked)).split('\n').filter((line) => line.startsWith('→ '));
  expect(printed).toEqual(Array.from(source.matchAll(PROMISE), ([, , text]) => `→ ${text}`));
});

test.each(PAGES)('the links in %s lead somewhere', (page) => {
  const anchorsOf = (path) =>
    Array.from(read(path).matchAll(/^#+ (.*)$/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const links = Array.from(read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g));
  const broken = links.filter(([, file, anchor]) => {
    const path = file ? join(dirname(page), file) : page;
    return !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('the README lists every page', () => {
  expect(filesUnder('docs', '.md').filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
});

test('the manual has every reason code under its outcome, and no other', () => {
  const listed = Array.from(
    read('docs/scheduling.md').matchAll(/^\| `(\w+)` \| `([\w-]+)` \|/gm),
    ([, outcome, code]) => [code, outcome],
  );
  expect(listed).toEqual(Object.entries(REASONS).map(([code, [outcome]]) => [code, outcome]));
});

test('the manual has every limit with its default', () => {
  const rows = Array.from(read('docs/limits.md').matchAll(/^\| `(\w+)` \| ([\d,]+)( MB)? \|/gm));
  const listed = rows.map(([, name, number, unit]) => [
    name,
    Number(number.replaceAll(',', '')) * (unit ? 2 ** 20 : 1),
  ]);
  expect(Object.fromEntries(listed)).toEqual(defaultLimits);
});
