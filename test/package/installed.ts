import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';

export const MANIFEST = JSON.parse(readFileSync('package.json', 'utf8'));

export const ENTRY_POINTS = Object.keys(MANIFEST.exports)
  .filter((path) => path !== './package.json')
  .map((path) => `imip${path.slice(1)}`);

export function filesUnder(folder, ending) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(ending));
  return names.map((name) => `${folder}/${name.replaceAll('\\', '/')}`).sort();
}

/** Runs a script in a scratch project that has the built package, its dependencies and the fixtures. */
export async function runInstalled(name, source) {
  const folder = mkdtempSync(join(tmpdir(), 'imip-project-'));
  try {
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(resolve('.'), join(folder, 'node_modules/imip'), 'junction');
    symlinkSync(resolve('fixtures'), join(folder, 'fixtures'), 'junction');
    for (const other of ['nodemailer', 'mailparser', 'ical.js', 'luxon']) {
      symlinkSync(resolve('node_modules', other), join(folder, 'node_modules', other), 'junction');
    }
    writeFileSync(join(folder, name), source);
    const env = { HOME: folder, XDG_DATA_HOME: folder, TZ: 'America/Sao_Paulo' };
    return (await promisify(execFile)(process.execPath, [name], { cwd: folder, env })).stdout;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
