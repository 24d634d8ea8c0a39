import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { filesUnder } from './installed.js';

const table = readFileSync('docs/architecture.md', 'utf8').matchAll(/^\| (\d+) \| `(\w+)` \|/gm);
const FLOORS = Object.fromEntries(Array.from(table, ([, floor, folder]) => [folder, Number(floor)]));

/** The folder under src, or null for the files at its top. */
const folderOf = (path) => (path.split('/').length > 2 ? path.split('/')[1] : null);

const crossings = filesUnder('src', '.ts').flatMap((file) => {
  const paths = Array.from(readFileSync(file, 'utf8').matchAll(/(?:from |import\()'(\.[^']*)'/g), ([, path]) => path);
  const targets = paths.map((path) => posix.join(posix.dirname(file), path));
  return targets
    .filter((target) => folderOf(target) !== null && folderOf(target) !== folderOf(file))
    .map((target) => ({ file, target }));
});

test('imports only point down the floors', () => {
  expect(crossings.length).toBeGreaterThan(100);
  expect(crossings.filter(({ file, target }) => !(FLOORS[folderOf(target)] < FLOORS[folderOf(file)]))).toEqual([]);
});

test('a folder is entered through an index', () => {
  expect(crossings.filter(({ target }) => !target.endsWith('/index.js'))).toEqual([]);
});

test('the core knows no Node', () => {
  const isForNode = (file) =>
    /\/(?:node|sqlite|postgres|backup|contract)\/|\/(?:by-mailparser|mailauth)\.ts$/.test(file);
  const core = filesUnder('src', '.ts').filter(
    (file) => folderOf(file) === 'web' || (!(FLOORS[folderOf(file)] > FLOORS.mailbox) && folderOf(file) !== 'runtime'),
  );
  const usesNode = (file) => /'node:|\bBuffer\.|\bprocess\.(?![jt]s)\w|setImmediate/.test(readFileSync(file, 'utf8'));
  expect(core.length).toBeGreaterThan(200);
  expect(core.filter((file) => !isForNode(file) && usesNode(file))).toEqual([]);
});

test('scheduling does no I/O and never asks the time', () => {
  const isImpure = (file) => /Date\.now|new Date\(\)|random/.test(readFileSync(file, 'utf8'));
  expect(filesUnder('src/itip', '.ts').filter(isImpure)).toEqual([]);
});

test('the files of the mailbox import each other in no ring', () => {
  const importsOf = (file) =>
    Array.from(readFileSync(file, 'utf8').matchAll(/from '(\.[^']*)\.js'/g), ([, path]) =>
      posix.join(posix.dirname(file), `${path}.ts`),
    );
  const left = new Set(filesUnder('src/mailbox', '.ts'));
  expect(left.size).toBeGreaterThan(15);
  const importsNoOther = (file) => !importsOf(file).some((other) => left.has(other));
  for (let free = [...left].find(importsNoOther); free; free = [...left].find(importsNoOther)) left.delete(free);
  expect([...left]).toEqual([]);
});
