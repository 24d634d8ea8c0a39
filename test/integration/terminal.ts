import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';
import { expect, vi } from 'vitest';

/** Runs a program on a terminal of its own, through script(1). */
export function onTerminal(commandLine, { folder, env }, onFinished) {
  const child = spawn('script', ['-qfc', `stty cols 200 rows 50; exec ${commandLine}`, '/dev/null'], {
    cwd: folder,
    env,
  });
  const closed = once(child, 'close');
  onFinished(async () => {
    child.kill('SIGKILL');
    await closed;
  });
  let screen = '';
  child.stdout.setEncoding('utf8').on('data', (text) => (screen += text));
  return {
    /** Forgets what was shown so far. */
    type(keys) {
      screen = '';
      child.stdin.write(keys);
    },
    shows: (pattern) =>
      vi.waitFor(
        () => {
          const text = stripVTControlCharacters(screen);
          expect(text).toMatch(pattern);
          return text;
        },
        { timeout: 20_000, interval: 20 },
      ),
  };
}
