import { expect, test } from 'vitest';
import { typeErrors } from '../package/installed.js';
import { platformOf, programs } from '../package/manual.js';

test.each([
  ['cloudflare', '--types @cloudflare/workers-types --lib es2023'],
  ['aws', '--types node'],
])("the manual's programs and the examples for %s pass tsc --strict", async (platform, flags) => {
  const files = programs().filter((program) => platformOf(program) === platform);
  expect(files.length).toBeGreaterThan(0);
  expect(await typeErrors(Object.fromEntries(files), flags)).toEqual([]);
});
