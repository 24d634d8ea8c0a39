import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { filesUnder, MANIFEST } from '../package/installed.js';

const STRICT =
  '--ignoreConfig --noEmit --strict --exactOptionalPropertyTypes --module nodenext --types node --listFiles';

test('the published types compile without skipLibCheck, and without the optional packages', () => {
  const args = ['node_modules/typescript/bin/tsc', ...STRICT.split(' '), ...filesUnder('dist/exports', '.d.ts')];
  const { stdout, status } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect(stdout.split('\n').filter((line) => line.includes('error TS'))).toEqual([]);
  expect(status).toBe(0);
  expect(Object.keys(MANIFEST.peerDependencies).filter((name) => stdout.includes(`/${name}/`))).toEqual([]);
}, 60_000);
