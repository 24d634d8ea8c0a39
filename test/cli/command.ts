import { spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

export const BIN = resolve(JSON.parse(readFileSync('package.json', 'utf8')).bin.imip);

export const MIRA = ['--as', 'mira@example.com'];
export const OSKAR = ['--as', 'oskar@example.org'];

export const fixture = (name) => `fixtures/eml/${name}.eml`;

/** A scratch folder with the fixtures in it, which is also the home of the built command that runs there. */
export function workplace(variables = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'imip-command-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  symlinkSync(resolve('fixtures'), join(folder, 'fixtures'), 'junction');
  const env = { HOME: folder, XDG_DATA_HOME: folder, XDG_CONFIG_HOME: folder, TZ: 'Europe/Berlin', ...variables };

  async function pipe(input, ...args) {
    const child = spawn(process.execPath, [BIN, ...args], { cwd: folder, env });
    child.stdin.on('error', () => {}).end(input);
    const exit = new Promise((done) => child.on('close', done));
    const [stdout, stderr, code] = await Promise.all([text(child.stdout), text(child.stderr), exit]);
    return { stdout, stderr, code };
  }

  const imip = (...args) => pipe('', ...args);

  /** The JSON Lines of a run that has to succeed. */
  async function json(...args) {
    const { stdout, stderr, code } = await imip(...args, '--json');
    if (code !== 0) throw new Error(`imip ${args.join(' ')} ended with ${code}: ${stderr}`);
    return linesOf(stdout);
  }

  function write(name, contents) {
    writeFileSync(join(folder, name), contents);
    return name;
  }

  return { folder, env, imip, pipe, json, write };
}

export function linesOf(stdout) {
  return stdout
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
}

/** An invitation from Oskar to Mira, unless told otherwise. */
export function invitation({
  uid = 'talk@example.org',
  summary = 'Talk',
  start = '20270202T090000Z',
  from = 'oskar@example.org',
  to = 'mira@example.com',
  headers = [] as string[],
  lines = [] as string[],
} = {}) {
  return [
    ...headers,
    `From: ${from}`,
    `To: ${to}`,
    'Subject: Invitation',
    'Content-Type: text/calendar; method=REQUEST; charset=UTF-8',
    '',
    'BEGIN:VCALENDAR',
    'VERSION:2.0',
    'PRODID:-//example.org//Calendar//EN',
    'METHOD:REQUEST',
    'BEGIN:VEVENT',
    `UID:${uid}`,
    'DTSTAMP:20260101T000000Z',
    `DTSTART:${start}`,
    'DURATION:PT1H',
    `SUMMARY:${summary}`,
    'ORGANIZER:mailto:oskar@example.org',
    `ATTENDEE;RSVP=TRUE:mailto:${to}`,
    ...lines,
    'END:VEVENT',
    'END:VCALENDAR',
    '',
  ].join('\r\n');
}

export function mbox(mails) {
  return mails.map((mail) => `From oskar@example.org Mon Jan  4 14:02:11 2027\n${mail}\n`).join('');
}
