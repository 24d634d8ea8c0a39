import { expect, test } from 'vitest';
import { accessibilityFaults, chromiumPage } from './chromium.js';

test('the accessibility check finds text that is too faint in the dark only', async () => {
  const page = await chromiumPage();
  const style = '@media (prefers-color-scheme: dark) { body { background: #111; color: #333 } }';
  await page.setContent(`<html lang="en"><title>Faint</title><style>${style}</style><main><h1>Faint</h1></main>`);
  expect(await accessibilityFaults(page)).toEqual([expect.stringMatching(/^dark, color-contrast/)]);
});
