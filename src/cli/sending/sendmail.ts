import { spawn } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { DeliveryError, type MailTransport } from '../../outbox/index.js';
import { EXIT, Failure } from '../failure.js';

/** sysexits.h: bad data, no such user, no such host. */
const FINAL_EXIT_CODES = [65, 67, 68];
const TIMEOUT = 10 * 60 * 1000;
const LONGEST_QUOTE = 500;

/** Hands mail to the machine's own mail program. A missing one fails here, before anything is stored. */
export function sendmailTransport(name: string): MailTransport {
  const program = findProgram(name);
  return {
    sendMail: ({ envelope, raw }) =>
      new Promise((resolve, reject) => {
        // After `--`, an address that begins with a dash is no option.
        const child = spawn(program, ['-i', '-f', envelope.from, '--', ...envelope.to], {
          stdio: ['pipe', 'ignore', 'pipe'],
          timeout: TIMEOUT,
        });
        let said = '';
        child.stderr.on('data', (chunk) => {
          said = `${said}${chunk}`.slice(-LONGEST_QUOTE);
        });
        child.on('error', reject).on('close', (code, signal) => {
          if (code === 0) return resolve(undefined);
          const message = `${program} ended with ${code ?? signal}. ${said}`.trim();
          reject(new DeliveryError(message, { permanent: FINAL_EXIT_CODES.includes(code ?? 0) }));
        });
        // A program that refuses at once closes its input, and its exit code says why.
        child.stdin.on('error', () => {}).end(raw.toString('latin1').replaceAll('\r\n', '\n'), 'latin1');
      }),
  };
}

function findProgram(name: string): string {
  const folders = [...(process.env.PATH ?? '').split(delimiter).filter(Boolean), '/usr/sbin', '/usr/lib'];
  const found = (name.includes('/') ? [name] : folders.map((folder) => join(folder, name))).find(isExecutable);
  if (found) return found;
  throw new Failure(EXIT.unavailable, `--sendmail: there is no program ${name}.`, [
    'Install a mail server or msmtp, or name the program in IMIP_SENDMAIL or as "sendmail" in the config file.',
  ]);
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
