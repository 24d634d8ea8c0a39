import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { promisify } from 'node:util';
import { expect, test, vi } from 'vitest';
import { startService } from '../../src/exports/service.js';
import { BEN, fromAttendee, MIRA, OSKAR } from '../mailbox/office.js';
import { blocksIn } from '../package/manual.js';
import { clientOf, EVENT, REVIEW, RSVP, TOKEN } from '../web/client.js';
import { linkIn } from '../web/links.js';
import { configFile, run, serve } from './serve.js';
import { started } from './started.js';

const FUTURE = { ...REVIEW, start: '2037-02-02T10:00' };
const SCOPED = 'b81d6f3c09a24e57c4f7a1e92d6b3058';

test('an invitation goes from the API to the mail, and its answer from the page to the listeners', async () => {
  const [sent, results] = [[], []];
  const smtp = { sendMail: async (mail) => sent.push(mail) };
  const { service } = await started({
    web: '0',
    http: '0',
    rsvp: RSVP,
    apiTokens: [TOKEN],
    domains: ['example.org'],
    smtp,
  });
  service.on('result', ({ outcome }, { id }) => results.push(`${id} ${outcome}`));
  const call = clientOf(fetch, OSKAR, `http://${service.web}/api`);
  await call('POST /events', { ...FUTURE, attendees: [MIRA, BEN] });
  await vi.waitFor(() => expect(sent).toHaveLength(2), 10_000);
  const link = linkIn(sent.find(({ envelope }) => envelope.to[0] === MIRA).raw).replace(
    'https://book.example.com',
    `http://${service.web}`,
  );
  const [, times] = /name="times" value="([^"]*)"/.exec(await (await fetch(link)).text());
  const page = await fetch(link, { method: 'POST', body: new URLSearchParams({ answer: 'accept', times }) });
  expect(await page.text()).toContain('<h1>You have accepted</h1>');
  await call('POST /mail', fromAttendee('REPLY', BEN, 'DECLINED', { DTSTART: null, DTEND: null }));
  expect((await call(`GET ${EVENT}`)).body.components[0].attendees.map(({ partstat }) => partstat)).toEqual([
    'ACCEPTED',
    'DECLINED',
  ]);
  expect(results).toEqual([`${OSKAR} updated`, `${OSKAR} updated`]);

  expect((await clientOf(fetch, MIRA, `http://${service.web}/api`)('GET /held')).status).toBe(404);
  for (const path of ['/metrics', '/healthz']) expect((await fetch(`http://${service.web}${path}`)).status).toBe(404);
  expect((await fetch(`http://${service.http}/api/openapi.json`)).status).toBe(404);
});

function upload({ web }) {
  const headers = { Authorization: `Bearer ${TOKEN}`, 'Content-Type': 'message/rfc822', Expect: '100-continue' };
  return httpRequest(`http://${web}/api/mailboxes/${OSKAR}/mail`, { method: 'POST', headers }).on('error', () => {});
}

test('a chunked body is refused at the limit, before it ends', async () => {
  const { service } = await started({ web: '0', apiTokens: [TOKEN], limits: { messageSize: 1000 } });
  const request = upload(service);
  request.write('x'.repeat(5000));
  expect((await once(request, 'response'))[0].statusCode).toBe(413);
  request.destroy();
});

test('a stop finishes the request under way, and a client that goes away is no error', async () => {
  const { service, log } = await started({ web: '0', apiTokens: [TOKEN] });
  const [leaving, staying] = [upload(service), upload(service)];
  await Promise.all([leaving, staying].map((request) => once(request, 'continue')));
  leaving.destroy();
  const stopped = service.stop();
  staying.end('Subject: Hello\r\n\r\n');
  expect((await once(staying, 'response'))[0].resume().statusCode).toBe(200);
  await stopped;
  expect(log.filter(({ message }) => message.includes('failed'))).toEqual([]);
});

test('the command takes its tokens and its secret from the environment, and logs neither', async () => {
  const env = { IMIP_API_TOKENS: `${TOKEN}, Mira@Example.com:${SCOPED}`, IMIP_RSVP_SECRET: RSVP.secret };
  const { log } = await serve(['--lmtp', '0', '--web', '0', '--rsvp-url', RSVP.url], { env });
  const { web } = JSON.parse(log.find((line) => line.includes('"listening"')));
  const statusFor = async (id, token) =>
    (await clientOf(fetch, id, `http://${web}/api`)('GET /held', undefined, { token })).status;
  expect([await statusFor(OSKAR, TOKEN), await statusFor(MIRA, SCOPED), await statusFor(OSKAR, SCOPED)]).toEqual([
    200, 200, 403,
  ]);
  expect(await (await fetch(`http://${web}/rsvp/none`)).text()).toContain('This link does not work');
  expect(log.join()).not.toMatch(new RegExp([TOKEN, SCOPED, RSVP.secret].join('|')));
});

test("the manual's curl lines work as typed", async () => {
  const { service, store } = await started({ web: '0', apiTokens: [TOKEN], domains: ['example.org'] });
  const [, , script] = blocksIn('sh').find(([page, , text]) => page === 'docs/web.md' && text.startsWith('curl'));
  const env = { PATH: process.env.PATH, API: `http://${service.web}/api/mailboxes/${OSKAR}`, IMIP_API_TOKENS: TOKEN };
  const { stdout } = await promisify(execFile)(
    'bash',
    ['-ec', `curl() { command curl -qfsS "$@"; echo; }\n${script}`],
    { env },
  );
  const bodies = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(bodies).toMatchObject([
    { uid: 'review' },
    { uid: 'review' },
    { results: [{ method: 'REQUEST' }] },
    { notices: [] },
  ]);
  expect(bodies[3].occurrences.map(({ uid }) => uid)).toContain('review');
  expect(await store.outbox.count()).toBe(2);
});

test.each([
  [{ web: '0' }, /nothing to serve/],
  [{ apiTokens: [TOKEN] }, /where to serve the API/],
  [{ web: '0', apiTokens: ['secret'] }, /32 random/],
  [{ web: '0', apiTokens: [{ token: TOKEN, mailbox: MIRA }], domains: ['example.org'] }, /no mailbox here/],
  [{ rsvp: { url: RSVP.url } }, /IMIP_RSVP_SECRET/],
  [{ rsvp: { ...RSVP, url: '/rsvp' } }, /whole address/],
])('the settings %j stop the start', async (options, message) => {
  await expect(startService({ lmtp: '0', store: ':memory:', ...options })).rejects.toThrow(message);
});

test.each([
  [{ apiTokens: [TOKEN] }, 'IMIP_API_TOKENS'],
  [{ rsvp: RSVP }, 'IMIP_RSVP_SECRET'],
])('a config file may not hold %j', async (settings, variable) => {
  const { code, errors } = await run([
    'serve',
    '--check',
    '--config',
    configFile({ lmtp: '0', web: '0', ...settings }),
  ]);
  expect([code, errors]).toEqual([64, expect.stringContaining(variable)]);
});
