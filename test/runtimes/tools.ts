import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { Log, LogLevel, Miniflare } from 'miniflare';
import { expect, inject, onTestFinished } from 'vitest';
import { chromiumPage } from './chromium.js';

export const PROJECT = inject('project');
export const EXAMPLES = join(PROJECT, 'node_modules/imip/examples');
export const TOOLS = resolve('test/runtimes/node_modules');

const QUIET = { DO_NOT_TRACK: '1', DENO_NO_UPDATE_CHECK: '1', NO_COLOR: '1' };

export const emptyFolder = () => mkdtempSync(join(inject('root'), 'run-'));

/** Copies a file or folder into the project that has the tarball installed. */
export function intoProject(path) {
  cpSync(path, join(PROJECT, basename(path)), { recursive: true });
  return join(PROJECT, basename(path));
}

/** One file in an empty folder. A warning fails the test. */
export async function bundle(entry, options, name = 'bundle.mjs') {
  const outfile = join(emptyFolder(), name);
  const { warnings } = await build({ entryPoints: [entry], bundle: true, outfile, logLevel: 'silent', ...options });
  expect(warnings).toEqual([]);
  return outfile;
}

export async function run(program, words, cwd, variables = {}) {
  const env = { PATH: process.env.PATH, HOME: emptyFolder(), TZ: 'UTC', ...QUIET, ...variables };
  return (await promisify(execFile)(program, words, { cwd, env, maxBuffer: 2 ** 28 })).stdout;
}

/** workerd on loopback, with the conditions that Wrangler bundles by, and with no Node compatibility unless asked. */
export async function startWorker(entry, options = {}) {
  const conditions = ['workerd', 'worker', 'browser'];
  const external = ['cloudflare:*', ...(options.compatibilityFlags ? ['node:*'] : [])];
  const path = await bundle(entry, { format: 'esm', conditions, external });
  const worker = new Miniflare({
    modules: [{ type: 'ESModule', path: 'worker.mjs', contents: readFileSync(path, 'utf8') }],
    compatibilityDate: '2026-04-01',
    cf: false,
    telemetry: { enabled: false },
    host: '127.0.0.1',
    ...options,
  });
  onTestFinished(() => worker.dispose());
  await worker.ready;
  return worker;
}

/** A Worker that takes mail, and has the binding EMAIL. `sent` gathers the paths of the mails that it sends. */
export async function startMailWorker(entry, options) {
  const sent = [];
  const log = new Log(LogLevel.INFO);
  log.logWithLevel = (_, line) => sent.push(...(/\S+\.eml/.exec(line) ?? []));
  const worker = await startWorker(entry, {
    email: { send_email: [{ name: 'EMAIL' }] },
    unsafeTriggerHandlers: true,
    log,
    handleStructuredLogs: ({ message }) => void log.logWithLevel(0, message),
    ...options,
  });
  const url = String(await worker.ready);
  const deliver = async (from, to, body) => {
    const response = await worker.dispatchFetch(`${url}cdn-cgi/handler/email?from=${from}&to=${to}`, {
      method: 'POST',
      body,
    });
    expect(response.status).toBe(200);
  };
  return { url, sent, deliver };
}

/** A server on loopback, for the length of a test. Gives its URL. */
export async function serve(listener) {
  const server = createServer(listener);
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** Opens a folder's index.html in Chromium. */
export async function openInChromium(folder) {
  const url = await serve((request, response) => {
    const path = join(folder, request.url === '/' ? 'index.html' : request.url);
    if (!existsSync(path)) return response.writeHead(404).end();
    response.setHeader('Content-Type', path.endsWith('.html') ? 'text/html' : 'text/javascript; charset=utf-8');
    response.end(readFileSync(path));
  });
  const page = await chromiumPage();
  await page.goto(url);
  return page;
}
