import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

export const COMMAND = pathOf('../dist/cli/bin.cjs');

/** NODE_OPTIONS or NODE_EXTRA_CA_CERTS would slow every start, and so flatter the ratio to a bare one. */
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(NODE|IMIP)_/.test(name)));
// The user's config file would change what is measured.
env.XDG_CONFIG_HOME = pathOf('no-config');

/** Runs Node to its end, with its output going to a file in the folder. */
export function runNode(args, folder) {
  const path = join(folder, 'output');
  const file = openSync(path, 'w');
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, {
    env,
    stdio: ['ignore', file, 'pipe'],
    encoding: 'utf8',
  });
  const milliseconds = performance.now() - start;
  closeSync(file);
  if (status !== 0) throw new Error(`node ${args.join(' ')} ended with ${status}: ${stderr}`);
  return { milliseconds, stderr, lines: () => readFileSync(path, 'utf8').trimEnd().split('\n') };
}
