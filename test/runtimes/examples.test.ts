import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { json } from 'node:stream/consumers';
import { build } from 'vite';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readInvitations } from '../../src/exports/imip.js';
import { usePostgres } from '../integration/postgres.js';
import { calendar, component, OSKAR, ROOM, request } from '../mailbox/office.js';
import {
  bundle,
  EXAMPLES,
  emptyFolder,
  intoProject,
  openInChromium,
  run,
  serve,
  startMailWorker,
  TOOLS,
} from './tools.js';

const postgres = usePostgres();
const PATIENTLY = { timeout: 30_000 };

const times = { DTSTART: '20370203T100000Z', DTEND: '20370203T110000Z', ATTENDEE: `mailto:${ROOM}` };
const booking = (UID, headers = {}) =>
  request({ UID, ...times }, { To: ROOM, 'Message-ID': `<${UID}@example.org>`, ...headers });

function answerIn(mail) {
  const [{ uid, attendees }] = readInvitations(mail).invitations[0].components;
  return `${uid} ${attendees[0].partstat}`;
}

test('the Cloudflare Email Worker accepts one booking and declines the next', async () => {
  const { sent, deliver } = await startMailWorker(join(intoProject(join(EXAMPLES, 'cloudflare-room')), 'worker.js'), {
    bindings: { ZONE: 'Europe/Berlin' },
    durableObjects: { ROOMS: { className: 'Room', useSQLite: true } },
  });
  for (const uid of ['first', 'second']) await deliver(OSKAR, ROOM, booking(uid));
  await vi.waitFor(() => expect(sent).toHaveLength(2), PATIENTLY);
  expect(sent.map((path) => answerIn(readFileSync(path)))).toEqual(['first ACCEPTED', 'second DECLINED']);
});

test('the AWS Lambda answers a booking, and none that failed DMARC', async () => {
  const sent = [];
  const endpoint = await serve(async (incoming, response) => {
    if (incoming.method === 'GET') return response.end(booking(/(\w+)\?/.exec(incoming.url)[1]));
    sent.push(await json(incoming));
    response.end('{ "MessageId": "1" }');
  });
  const entry = join(intoProject(join(EXAMPLES, 'aws-lambda-ses')), 'handler.js');
  const path = await bundle(entry, { platform: 'node', nodePaths: [TOOLS] }, 'index.cjs');
  const record = (messageId, status) => ({
    ses: { mail: { messageId }, receipt: { recipients: [ROOM], dmarcVerdict: { status } } },
  });
  const event = { Records: [record('forged', 'FAIL'), record('honest', 'PASS')] };
  const call = `require('./index.cjs').handler(${JSON.stringify(event)}).then(() => process.exit())`;
  await run(process.execPath, ['-e', call], dirname(path), {
    AWS_ENDPOINT_URL: endpoint,
    AWS_REGION: 'eu-west-1',
    AWS_ACCESS_KEY_ID: 'invented',
    AWS_SECRET_ACCESS_KEY: 'invented',
    AWS_EC2_METADATA_DISABLED: 'true',
    BUCKET: 'mail',
    ROOMS: ROOM,
    DATABASE_URL: await postgres.emptyDatabase(),
  });
  expect(sent).toMatchObject([{ Destination: { ToAddresses: [OSKAR] } }]);
  expect(answerIn(Buffer.from(sent[0].Content.Raw.Data, 'base64'))).toBe('honest ACCEPTED');
});

test('the webhook takes a mail in parts, and answers through the HTTP API', async () => {
  const sent = [];
  const POSTMARK_URL = await serve(async (incoming, response) => {
    sent.push({ token: incoming.headers['x-postmark-server-token'], ...(await json(incoming)) });
    response.end('{ "ErrorCode": 0 }');
  });
  const program = join(intoProject(join(EXAMPLES, 'postmark-webhook')), 'server.js');
  const env = { ROOM, WEBHOOK_PASSWORD: 'secret', POSTMARK_TOKEN: 'token', POSTMARK_URL, PORT: '0' };
  const server = spawn(process.execPath, [program], { cwd: emptyFolder(), env, stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => void server.kill());
  const [port] = /\d+/.exec((await once(server.stdout, 'data'))[0]);
  const body = JSON.stringify({
    From: OSKAR,
    To: `"Atlas" <${ROOM}>`,
    Cc: '',
    Subject: 'Review',
    Date: 'Sun, 10 Jan 2027 09:00:00 +0000',
    Headers: [{ Name: 'Message-ID', Value: '<1@example.org>' }],
    Attachments: [
      { Name: 'invite.ics', ContentType: 'text/calendar', Content: btoa(calendar('REQUEST', component(times))) },
    ],
  });
  const post = (password) =>
    fetch(`http://127.0.0.1:${port}/`, {
      method: 'POST',
      body,
      headers: { Authorization: `Basic ${btoa(`imip:${password}`)}` },
    });
  expect([(await post('wrong')).status, (await post('secret')).status]).toEqual([401, 200]);
  await vi.waitFor(() => expect(sent).toMatchObject([{ token: 'token', From: ROOM, To: OSKAR }]), PATIENTLY);
  expect(sent[0].Headers).toContainEqual({ Name: 'In-Reply-To', Value: '<1@example.org>' });
  expect(answerIn(atob(sent[0].Attachments[0].Content))).toBe('review@example.org ACCEPTED');
});

test('the page shows a file that is dropped on it', async () => {
  const outDir = emptyFolder();
  await build({
    root: intoProject(join(EXAMPLES, 'browser')),
    configFile: false,
    logLevel: 'error',
    build: { outDir },
  });
  const page = await openInChromium(outDir);
  await page.evaluate(
    (bytes) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(bytes)], 'mail.eml'));
      document.dispatchEvent(new DragEvent('drop', { dataTransfer }));
    },
    Array.from(readFileSync('fixtures/eml/outlook-request.eml')),
  );
  expect(await page.getByRole('heading').textContent()).toBe('Budget review');
});
