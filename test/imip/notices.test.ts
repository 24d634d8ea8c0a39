import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';

const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith(ending))
    .map((name) => readFileSync(`${folder}/${name}`, 'utf8'));
const codesIn = (texts, pattern) => texts.flatMap((text) => Array.from(text.matchAll(pattern), ([, code]) => code));

const documented = codesIn([readFileSync('docs/notices.md', 'utf8')], /^\| `([a-z0-9-]+)` \|/gm);
const source = filesIn('src', '.ts').filter((text) => !text.includes('export type NoticeCode ='));

// test/exports/open-unions.test.ts holds the page equal to the type, which the compiler holds the source to.
it('docs/notices.md lists each code once, and none that the source never gives', () => {
  expect([...new Set(documented)]).toEqual(documented);
  expect(documented.filter((code) => !source.some((text) => text.includes(`'${code}'`)))).toEqual([]);
});
