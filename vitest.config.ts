import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';
import manifest from './package.json' with { type: 'json' };

/** The package's own imports, as sources, for a runtime of that condition. */
const sourcesFor = (condition) =>
  Object.fromEntries(
    Object.entries(manifest.imports).map(([name, paths]) => [
      name,
      resolve(paths[condition].replace('dist/', 'src/').replace(/js$/, 'ts')),
    ]),
  );

export default defineConfig({
  oxc: { include: /\.c?ts$/ },
  resolve: { alias: sourcesFor('node') },
  test: {
    // A command that inherits the environment must not find the config file of whoever runs the tests.
    env: { TZ: 'UTC', XDG_CONFIG_HOME: resolve('test/no-config'), IMIP_CONFIG: '' },
    // The default leaves one core idle, which on a machine with two doubles the time.
    maxWorkers: '100%',
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: ['test/integration/**', 'test/clients/**', 'test/runtimes/**'],
          testTimeout: 60_000,
        },
      },
      {
        extends: true,
        test: {
          name: 'integration',
          include: ['test/integration/**/*.test.ts'],
          fileParallelism: false,
          testTimeout: 300_000,
          hookTimeout: 120_000,
        },
      },
      {
        extends: true,
        test: {
          name: 'runtimes',
          include: ['test/runtimes/*.test.ts'],
          globalSetup: 'test/runtimes/install.ts',
          fileParallelism: false,
          testTimeout: 180_000,
          hookTimeout: 180_000,
        },
      },
      {
        extends: true,
        test: {
          name: 'clients',
          include: ['test/clients/**/*.test.ts'],
          tags: [{ name: 'core', description: 'The conversations that .ci/run plays' }],
          fileParallelism: false,
          testTimeout: 180_000,
          hookTimeout: 180_000,
        },
      },
    ],
  },
});
