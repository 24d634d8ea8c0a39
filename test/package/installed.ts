import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';

const run = promisify(execFile);

export const MANIFEST = JSON.parse(readFileSync('package.json', 'utf8'));

export const ENTRY_POINTS = Object.keys(MANIFEST.exports)
  .filter((path) => path !== './package.json')
  .map((path) => `imip${path.slice(1)}`);

export function filesUnder(folder, ending) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(ending));
  return names.map((name) => `${folder}/${name.replaceAll('\\', '/')}`).sort();
}

const LINKED = [
  ...['nodemailer', 'mailparser', 'ical.js', 'luxon', 'hono', '@hono', '@types'].map((name) => [name, 'node_modules']),
  // These are there once `npm run test:runtimes` has installed them.
  ...['@aws-sdk', '@cloudflare'].map((name) => [name, 'test/runtimes/node_modules']),
];
const STRICT = '--ignoreConfig --noEmit --strict --allowJs --checkJs --skipLibCheck --module nodenext';

/** Works in a scratch project that has these files, the built package, its dependencies and the fixtures. */
export async function inProject(files, work) {
  const folder = mkdtempSync(join(tmpdir(), 'imip-project-'));
  try {
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(resolve('.'), join(folder, 'node_modules/imip'), 'junction');
    symlinkSync(resolve('fixtures'), join(folder, 'fixtures'), 'junction');
    for (const [name, from] of LINKED) {
      symlinkSync(resolve(from, name), join(folder, 'node_modules', name), 'junction');
    }
    for (const [name, source] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), source);
    }
    return await work({ cwd: folder, env: { HOME: folder, XDG_DATA_HOME: folder, TZ: 'America/Sao_Paulo' } });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** What a script prints there. */
export function runInstalled(name, source) {
  return inProject({ [name]: source }, async (place) => (await run(process.execPath, [name], place)).stdout);
}

/** What `tsc --strict` finds wrong with these files there. */
export function typeErrors(files, platform = '--types node') {
  const words = [
    resolve('node_modules/typescript/bin/tsc'),
    ...`${STRICT} ${platform}`.split(' '),
    ...Object.keys(files),
  ];
  return inProject({ ...files, 'package.json': '{ "type": "module" }' }, (place) =>
    run(process.execPath, words, place).then(
      () => [],
      ({ stdout, message }) => (stdout || message).trim().split(/\n(?! )/),
    ),
  );
}
