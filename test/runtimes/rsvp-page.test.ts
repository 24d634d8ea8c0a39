import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { getRequestListener } from '@hono/node-server';
import { expect, onTestFinished, test } from 'vitest';
import { parseMessage } from '../../src/exports/mime.js';
import { BEN, MIRA, mailboxOf, OSKAR, UID, ZOE } from '../mailbox/office.js';
import { eventually, freePlace, smtpSink } from '../transport/peers.js';
import { mounted, REVIEW, RSVP } from '../web/client.js';
import { linksFrom } from '../web/links.js';
import { accessibilityFaults, chromiumPage } from './chromium.js';
import { EXAMPLES, emptyFolder, intoProject, serve } from './tools.js';

const headingOf = (page) => page.getByRole('heading', { level: 1 }).textContent();

test("without JavaScript, a booking goes from the mail's button to the host's calendar", async () => {
  const [smtp, place] = [await smtpSink(), await freePlace()];
  const env = { SECRET: RSVP.secret, PASSWORD: 'secret', SMTP_URL: smtp.url, PORT: place.split(':')[1] };
  const program = join(intoProject(join(EXAMPLES, 'booking')), 'server.js');
  const server = spawn(process.execPath, [program], { cwd: emptyFolder(), env, stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => void server.kill());
  await once(server.stdout, 'data');

  const httpCredentials = { username: 'host', password: 'secret' };
  const page = await chromiumPage({ javaScriptEnabled: false, locale: 'en-US', httpCredentials });
  await page.goto(`http://${place}/`);
  await page.getByRole('textbox', { name: 'Name' }).fill('Mira Holm');
  await page.getByRole('textbox', { name: 'Email' }).fill(MIRA);
  await page.getByLabel('Your time zone').selectOption('America/New_York');
  await page.getByRole('button', { name: 'Book' }).click();
  await eventually(() => expect(smtp.mails).toHaveLength(1));

  await page.setContent(
    [...parseMessage(smtp.mails[0].source).leaves()].find(({ type }) => type === 'text/html').text(),
  );
  const [rsvp] = await Promise.all([
    page.context().waitForEvent('page'),
    page.getByRole('link', { name: 'Accept' }).click(),
  ]);
  const calendar = async () => {
    await page.goto(`http://${place}/calendar`);
    return page.getByRole('listitem').textContent();
  };
  expect(await headingOf(rsvp)).toBe('Please confirm your answer');
  expect(await rsvp.getByRole('main').textContent()).toMatch(/Introductory call.*AM.*America\/New_York/);
  expect(await calendar()).toContain('NEEDS-ACTION');

  await rsvp.getByLabel('Note to the organizer').fill('Gladly');
  await rsvp.getByRole('button', { name: 'Send answer' }).first().click();
  await rsvp.getByRole('heading', { name: 'You have accepted' }).waitFor();
  expect(await calendar()).toContain('ACCEPTED Gladly');

  await rsvp.getByRole('radio', { name: 'Maybe' }).check();
  await rsvp.getByLabel('Note to the organizer').fill('If the train is on time 🚆');
  await rsvp.getByRole('button', { name: 'Send answer' }).click();
  await rsvp.getByRole('heading', { name: 'You have answered maybe' }).waitFor();
  expect(await calendar()).toContain('TENTATIVE If the train is on time 🚆');
  expect(smtp.mails).toHaveLength(1);
});

test('each state of the page is accessible in light and dark, and fits a phone', async () => {
  const url = await serve(getRequestListener((request) => web.handler(request), { overrideGlobalObjects: false }));
  const rsvp = { ...RSVP, url: `${url}/rsvp` };
  const web = mounted(mailboxOf(OSKAR, { rsvp }), { rsvp });
  const { mailbox } = web;
  const attendees = [MIRA, { address: BEN, language: 'de' }, { address: ZOE, language: 'ja' }];
  await mailbox.invite({ ...REVIEW, attendees, description: `https://example.com/${'long'.repeat(60)}` });
  const links = await linksFrom(mailbox);

  const page = await chromiumPage({ viewport: { width: 320, height: 640 } });
  const seen = [];
  const check = async () => {
    seen.push(await headingOf(page));
    expect.soft(await accessibilityFaults(page), seen.at(-1)).toEqual([]);
    expect.soft(await page.evaluate('document.documentElement.scrollWidth'), seen.at(-1)).toBe(320);
  };
  const send = (answer) =>
    page
      .check(`[type=radio][value=${answer}]`)
      .then(() => Promise.all([page.waitForEvent('load'), page.click('.send button')]));

  await page.goto(`${links[MIRA]}?answer=tentative`).then(check);
  await send('accept').then(check);
  await page.goto(links[ZOE]);
  await send('decline').then(check);
  await page.goto(links[BEN]);
  await mailbox.update(UID, { start: '2027-02-03T15:00' });
  await send('accept').then(check);
  await mailbox.update(UID, { rule: 'FREQ=WEEKLY' });
  await mailbox.recordAnswer(UID, MIRA, 'decline', { occurrence: '2027-02-10' });
  await mailbox.update(UID, { start: '2027-02-17T18:00' }, { occurrence: '2027-02-17', following: true });
  await page.goto(links[MIRA]).then(check);
  await page.getByRole('link', { name: 'Answer for the later dates' }).click();
  await page.getByRole('heading', { name: 'You have not answered yet' }).waitFor();
  await mailbox.cancel(UID);
  await page.goto(links[MIRA]).then(check);
  await page.goto(`${links[MIRA]}x`).then(check);
  expect(seen).toEqual([
    'Please confirm your answer',
    'You have accepted',
    '辞退しました',
    'Die Zeit hat sich geändert',
    'The dates have changed',
    'This event is cancelled',
    'This link does not work',
  ]);
});
