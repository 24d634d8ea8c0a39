// Finding, loading and compiling the command's modules one by one takes several times as long as starting Node. This
// joins them: all commands into one file, and `imip inspect`, which is run on single mails, into a smaller one with
// its bytecode. The library is left as it is.
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const INCLUDED = ['commander', 'ical.js'];
const INSPECT = resolve('dist/cli/inspect.cjs');
const SAMPLES = ['outlook-request', 'google-request'].map((name) => `fixtures/eml/${name}.eml`);

const BIN = `#!/usr/bin/env node
if (process.argv[2] === 'inspect') require('./launch.cjs')(__dirname + '/inspect.cjs');
else require('./all.cjs');
`;

const CREDITS = `/*!
Includes ical.js, unchanged, under the Mozilla Public License 2.0 (https://mozilla.org/MPL/2.0/).
Its source is at https://github.com/kewisch/ical.js.

Includes commander:
${readFileSync('node_modules/commander/LICENSE', 'utf8')}*/`;

/** Gives the files that match `importer` other contents for one of Node's modules. */
function replacing(module, importer, contents) {
  return {
    name: module,
    setup(bundler) {
      bundler.onResolve({ filter: new RegExp(`^${module}$`) }, (request) =>
        importer.test(request.importer) ? { path: module, namespace: module } : undefined,
      );
      bundler.onLoad({ filter: /./, namespace: module }, () => ({ contents, resolveDir: '.' }));
    },
  };
}

// Commander loads it, and with it the network stack, for a feature that is not used here.
const plugins = [replacing('node:child_process', /commander/, '')];

const onlyInspect = {
  name: 'only-inspect',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/commands\// }, ({ path }) =>
      path.endsWith('/inspect.js') ? undefined : { external: true },
    );
  },
};

const { dependencies, optionalDependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const common = {
  entryPoints: ['dist/cli/main.js'],
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  external: Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies }).filter(
    (name) => !INCLUDED.includes(name),
  ),
  // The build that `require` would get is for old engines, and slower.
  alias: { 'ical.js': fileURLToPath(import.meta.resolve('ical.js')) },
  conditions: [],
  define: { 'import.meta.url': '__filename' },
  banner: { js: CREDITS },
  legalComments: 'none',
  minifyWhitespace: true,
  lineLimit: 500,
  logLevel: 'warning',
};

await build({ ...common, outfile: 'dist/cli/all.cjs', plugins });
await build({
  ...common,
  outfile: INSPECT,
  plugins: [...plugins, onlyInspect],
  minify: true,
  // A script that is run through node:vm cannot import.
  supported: { 'dynamic-import': false },
});
writeFileSync('dist/cli/bin.cjs', BIN);
chmodSync('dist/cli/bin.cjs', 0o755);

// V8 compiles a function when it is first called, so the bytecode is taken after a real run.
for (const name of readdirSync('dist/cli')) if (name.endsWith('.cache')) rmSync(`dist/cli/${name}`);
const rehearsal = `
  const [, bundle] = process.argv;
  process.execArgv = [];
  const { script, cache } = require('./dist/cli/launch.cjs')(bundle);
  process.on('exit', () => require('node:fs').writeFileSync(cache, script.createCachedData()));`;
// A config file of its own keeps the builder's out, and has the code that checks one compiled too.
const env = { ...process.env, IMIP_CONFIG: 'scripts/rehearsal-config.json' };
execFileSync(process.execPath, ['-e', rehearsal, INSPECT, 'inspect', ...SAMPLES], { stdio: 'pipe', env });
