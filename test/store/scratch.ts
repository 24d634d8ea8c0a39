import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { sqliteStore } from '../../src/store/index.js';

/** A path in a folder that is removed after the test. */
export function scratchPath(name = 'calendar.db') {
  const folder = mkdtempSync(join(tmpdir(), 'imip-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return join(folder, name);
}

export function closedAfterTest(store) {
  onTestFinished(() => store.close());
  return store;
}

export function scratchStore(path = scratchPath(), options = {}) {
  return closedAfterTest(sqliteStore(path, options));
}
