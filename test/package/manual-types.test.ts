import { expect, test } from 'vitest';
import { typeErrors } from './installed.js';
import { platformOf, programs } from './manual.js';

test("the manual's programs and the examples pass tsc --strict", async () => {
  const files = programs().filter((program) => platformOf(program) === 'node');
  expect(files.length).toBeGreaterThan(80);
  expect(await typeErrors(Object.fromEntries(files))).toEqual([]);
});
