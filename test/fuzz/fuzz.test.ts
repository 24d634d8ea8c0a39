import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createContext, Script } from 'node:vm';
import { expect, it } from 'vitest';
import { mutant, randomFrom } from './mutate.js';
import { targets } from './targets.js';

// `npm test` tries the same few mutants every time, and `npm run fuzz` many new ones.
const isLong = process.env.npm_lifecycle_event === 'fuzz';
const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? (isLong ? 20_000 : 250));
const SEED = Number(process.env.FUZZ_SEED ?? (isLong ? Date.now() % 1e9 : 0));
const STALL = isLong ? 3000 : 20_000;
const MOST_FINDINGS = 10;

// A script's timeout also ends a loop that never yields, which that of a test cannot.
const context = createContext({});
const call = new Script('action()');

function failureOf(action) {
  try {
    call.runInContext(Object.assign(context, { action }), { timeout: STALL });
    return null;
  } catch (error) {
    return error;
  }
}

function report(seed, bytes, error) {
  const path = join(mkdtempSync(join(tmpdir(), 'imip-fuzz-')), 'input');
  writeFileSync(path, bytes);
  return `FUZZ_SEED=${seed} FUZZ_ROUNDS=1 (${path}): ${error.stack.slice(0, 1000)}`;
}

it.each(Object.entries(targets))(
  'no mutant makes the %s parser throw, stall or lose data',
  (_, target) => {
    const findings = new Map();
    for (let seed = SEED; seed < SEED + ROUNDS && findings.size < MOST_FINDINGS; seed++) {
      const bytes = Buffer.from(mutant(target, randomFrom(seed)), 'latin1');
      const error = failureOf(() => target.use(bytes));
      const place = error && (/\n\s+at .*/.exec(error.stack)?.[0] ?? error.message);
      if (error !== null && !findings.has(place)) findings.set(place, report(seed, bytes, error));
    }
    expect([...findings.values()].join('\n\n')).toBe('');
  },
  Math.max(ROUNDS * 100, 120_000),
);
