import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';

/**
 * An empty page in the Chromium on PATH, for the length of a test. The options are those of Playwright's `newPage`.
 * A script's error, or anything that a Content Security Policy refuses, fails the test.
 */
export async function chromiumPage(options = {}) {
  const candidates = process.env.PATH.split(delimiter).map((path) => join(path, 'chromium'));
  const browser = await chromium.launch({ executablePath: candidates.find(existsSync), args: ['--disable-quic'] });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ timezoneId: 'UTC', ...options });
  const errors = [];
  page.on('pageerror', (error) => errors.push(error));
  page.on('console', (line) => /Content.Security.Policy/.test(line.text()) && errors.push(line.text()));
  onTestFinished(() => expect(errors).toEqual([]));
  return page;
}

/** What axe-core finds wrong with the page as it stands, in light and in dark. It needs a page with JavaScript on. */
export async function accessibilityFaults(page) {
  const faults = [];
  await page.evaluate(axe.source);
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate('axe.run({ preload: false })');
    for (const { id, nodes } of violations)
      faults.push(...nodes.map(({ html, failureSummary }) => `${colorScheme}, ${id}: ${html} ${failureSummary}`));
  }
  return faults;
}
