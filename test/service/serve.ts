import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { scratchPath } from '../store/scratch.js';
import { LmtpClient } from '../transport/peers.js';

const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** Starts the built command, out of reach of the user's own settings and store. `through` is a wrapping command. */
export function launch(args, { env = {}, through = [] } = {}) {
  const [program, ...rest] = [...through, process.execPath, MAIN, ...args];
  const child = spawn(program, rest, {
    env: {
      PATH: process.env.PATH,
      TZ: 'UTC',
      XDG_DATA_HOME: scratchPath('data'),
      XDG_CONFIG_HOME: scratchPath('config'),
      ...env,
    },
  });
  const [output, log] = [[], []];
  createInterface({ input: child.stdout }).on('line', (line) => output.push(line));
  const lines = createInterface({ input: child.stderr }).on('line', (line) => log.push(line));
  const exited = once(child, 'close').then(([code]) => code);
  const stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return exited;
  };
  onTestFinished(() => stop('SIGKILL'));
  return { child, lines, output, log, exited, stop };
}

export async function run(args, { input = '', ...options } = {}) {
  const { child, output, log, exited } = launch(args, options);
  child.stdin.on('error', () => {}).end(input);
  return { code: await exited, output: output.join('\n'), errors: log.join('\n') };
}

/** Runs `imip serve` until it listens. */
export async function serve(args, options) {
  const running = launch(['serve', ...args], options);
  const { lmtp, http } = await new Promise((resolve, reject) => {
    running.lines.on('line', (line) => line.includes('"listening"') && resolve(JSON.parse(line)));
    running.exited.then(() => reject(new Error(running.log.join('\n'))));
  });
  return { ...running, lmtp, http };
}

export function configFile(settings) {
  const path = scratchPath('config.json');
  writeFileSync(path, typeof settings === 'string' ? settings : JSON.stringify(settings));
  return path;
}

/** Acts as a mail server does: each mail is offered again until it gets 250. A 5xx is a failure of the test. */
export async function feed(place, deliveries, onReply = (_reply, _delivery) => {}) {
  let client = null;
  for (const delivery of deliveries) {
    for (let reply = ''; !reply.startsWith('250'); onReply(reply, delivery)) {
      try {
        client ??= await LmtpClient.open(place);
        [reply] = await client.send(delivery.mail, [delivery.to]);
      } catch {
        client?.close();
        [client, reply] = [null, 'broken'];
      }
      if (reply.startsWith('5')) throw new Error(`The mail was bounced: ${reply}`);
      if (!reply.startsWith('250')) await setTimeout(50);
    }
  }
  client?.close();
}
