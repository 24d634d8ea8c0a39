import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { BEN, fromAttendee, MIRA, OSKAR } from '../mailbox/office.js';
import { blocksIn } from '../package/manual.js';
import { clientOf, EVENT, REVIEW, RSVP, TOKEN } from '../web/client.js';
import { linkIn } from '../web/links.js';
import { PROJECT, startMailWorker } from './tools.js';

test("the manual's Worker takes an invitation from the API to the page, and a reply from the mail", async () => {
  const entry = join(PROJECT, 'manual-worker.ts');
  writeFileSync(entry, blocksIn('ts').find(([page]) => page === 'docs/worker.md')[2]);
  const { url, sent, deliver } = await startMailWorker(entry, {
    bindings: { API_TOKEN: TOKEN, RSVP_SECRET: RSVP.secret },
    durableObjects: { CALENDARS: { className: 'Calendar', useSQLite: true } },
  });
  const call = clientOf(fetch, OSKAR, `${url}api`);
  const event = { ...REVIEW, start: '2037-02-02T10:00' };
  const tries = await Promise.all([1, 2, 3].map(() => call('POST /events', event, { key: 'k' })));
  expect(tries.filter(({ headers }) => headers.has('Idempotent-Replayed'))).toHaveLength(2);
  expect(tries).toMatchObject(Array(3).fill({ status: 200, body: tries[0].body }));
  await vi.waitFor(() => expect(sent).toHaveLength(2), 30_000);

  const raw = sent.map((path) => readFileSync(path)).find((mail) => mail.includes(`To: ${MIRA}`));
  const link = linkIn(raw).replace('https://calendar.example.org/', url);
  const [, times] = /name="times" value="([^"]*)"/.exec(await (await fetch(link)).text());
  const page = await fetch(link, { method: 'POST', body: new URLSearchParams({ answer: 'accept', times }) });
  expect([page.redirected, await page.text()]).toEqual([true, expect.stringContaining('<h1>You have accepted</h1>')]);
  await deliver(
    BEN,
    OSKAR,
    fromAttendee('REPLY', BEN, 'DECLINED', { DTSTART: null, DTEND: null }, { 'Message-ID': '<1@example.net>' }),
  );
  const { attendees } = (await call(`GET ${EVENT}`)).body.components[0];
  expect(attendees.map(({ partstat }) => partstat)).toEqual(['ACCEPTED', 'DECLINED']);

  const uid = 'a/%2F 会議';
  await call('POST /events', { ...event, uid, attendees: [] });
  expect((await call(`GET /events/${encodeURIComponent(uid)}`)).body.uid).toBe(uid);
  expect((await call('GET /held', undefined, { token: RSVP.secret })).status).toBe(401);
  expect((await clientOf(fetch, MIRA, `${url}api`)('GET /held')).status).toBe(404);
  expect((await fetch(`${url}api/openapi.json`)).status).toBe(200);
});
