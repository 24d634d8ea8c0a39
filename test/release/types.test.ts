import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { typeErrors } from '../package/installed.js';

test('a program written against the released types still compiles', async () => {
  expect(await typeErrors({ 'program.ts': readFileSync('test/release/typed-program.ts', 'utf8') })).toEqual([]);
});
