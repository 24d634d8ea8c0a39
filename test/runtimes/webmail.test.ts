import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { readInvitations, renderCard } from '../../src/exports/imip.js';
import { at, cancellation, EVE, on, request, revision, UID, WEEKLY } from '../mailbox/office.js';
import { accessibilityFaults, chromiumPage } from './chromium.js';
import { EXAMPLES, emptyFolder, intoProject } from './tools.js';

const INBOX = {
  '1-series.eml': request({ ...WEEKLY, LOCATION: 'https://meet.google.com/abc-defg-hij' }),
  '2-outdated.eml': request({ ...on('02-09', '02-09 12:00'), ...revision(1) }),
  '3-moved.eml': request({ ...on('02-09', '02-09 14:00'), ...revision(2) }),
  '4-cancelled.eml': cancellation({ ...on('02-16'), ...revision(3) }),
  '5-forged.eml': request({ ...WEEKLY, ...revision(9), LOCATION: 'https://zoom.us/j/666' }, { From: EVE }),
  '6-clash.eml': request({ UID: '"><b>', SUMMARY: '<i>Lunch', DTSTART: at('02-09 14:30'), DTEND: at('02-09 15:30') }),
  '7-task.eml': request({ UID: 'task', DTEND: null }).replaceAll('VEVENT', 'VTODO'),
};

async function startWebmail() {
  const cwd = emptyFolder();
  mkdirSync(join(cwd, 'inbox'));
  for (const [name, mail] of Object.entries(INBOX)) writeFileSync(join(cwd, 'inbox', name), mail);
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  const program = join(intoProject(join(EXAMPLES, 'webmail')), 'server.js');
  const env = { PORT: `${port}`, TZ: 'Europe/Berlin' };
  const server = spawn(process.execPath, [program], { cwd, env, stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => void server.kill());
  await once(server.stdout, 'data');
  const sent = () =>
    readdirSync(join(cwd, 'sent')).flatMap(
      (name) => readInvitations(readFileSync(join(cwd, 'sent', name))).invitations,
    );
  return { url: `http://127.0.0.1:${port}`, sent };
}

const backgroundOf = (page) => page.locator('.imip-card').evaluate((card) => getComputedStyle(card).backgroundColor);
const [LIGHT, DARK] = ['rgb(255, 255, 255)', 'rgb(27, 31, 39)'];

test('Accept on an update of one occurrence sends a REPLY for that occurrence alone', async () => {
  const { url, sent } = await startWebmail();
  const page = await chromiumPage();
  await page.goto(url);
  await page.getByRole('link', { name: '3-moved.eml' }).click();
  expect(await page.locator('.imip-card').innerText()).toMatch(/Tue, Feb 9, 2027, 2:00 PM.*Clashes with\s*<i>Lunch/s);
  await page.getByRole('button', { name: 'Accept' }).click();
  await page.getByText('Your answer: accepted').waitFor();
  const [{ method, components }, ...more] = sent();
  expect([method, more]).toEqual(['REPLY', []]);
  expect(components.map(({ recurrenceId, attendees }) => `${recurrenceId} ${attendees[0].partstat}`)).toEqual([
    '2027-02-09T10:00:00+01:00 ACCEPTED',
  ]);
  await page.goto(`${url}/mail/1-series.eml`);
  expect(await page.locator('.imip-state').innerText()).not.toContain('Your answer');
  expect(await page.locator('.imip-row', { hasText: 'Exceptions' }).innerText()).toContain('Your answer: accepted');
});

test("Accept on the series' mail leaves a date that another mail moved unanswered", async () => {
  const { url, sent } = await startWebmail();
  const page = await chromiumPage();
  await page.goto(`${url}/mail/1-series.eml`);
  await page.getByRole('button', { name: 'Accept' }).click();
  await page.getByText('Your answer: no answer').waitFor();
  expect(sent().flatMap(({ components }) => components.map(({ recurrenceId }) => recurrenceId))).toEqual([null]);
});

test('a task can be marked as done', async () => {
  const { url, sent } = await startWebmail();
  const page = await chromiumPage();
  await page.goto(`${url}/mail/7-task.eml`);
  await page.getByRole('button', { name: 'Done' }).click();
  await page.getByText('Your answer: completed').waitFor();
  expect(sent().map(({ components }) => components[0].attendees[0].partstat)).toEqual(['COMPLETED']);
});

test('every page is accessible in light and dark, fits a phone, and breaks no rule of its policy', async () => {
  const { url } = await startWebmail();
  const page = await chromiumPage({ viewport: { width: 320, height: 700 } });
  for (const path of ['', ...Object.keys(INBOX).map((name) => `mail/${name}`)]) {
    const response = await page.goto(`${url}/${path}`);
    expect(response.headers()['content-security-policy']).toMatch(/^default-src 'none'; style-src 'self';/);
    expect(await accessibilityFaults(page)).toEqual([]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(320);
    expect(await page.content()).not.toContain('zoom.us');
  }
  expect(await backgroundOf(page)).toBe(LIGHT);
  await page.emulateMedia({ colorScheme: 'dark' });
  expect(await backgroundOf(page)).toBe(DARK);
});

test('a form from another site, and an answer to an outdated or forged mail, send nothing', async () => {
  const { url, sent } = await startWebmail();
  const post = async (name, origin) => {
    const body = new URLSearchParams({ uid: UID, action: 'accept' });
    return (await fetch(`${url}/mail/${name}`, { method: 'POST', body, headers: { origin } })).status;
  };
  expect(await post('1-series.eml', 'https://elsewhere.example')).toBe(403);
  expect([await post('2-outdated.eml', url), await post('5-forged.eml', url)]).toEqual([409, 409]);
  expect(sent()).toEqual([]);
});

test('a card with inline styles follows dark mode, unless it is given a colour scheme', async () => {
  const [invitation] = readInvitations(INBOX['1-series.eml']).invitations;
  const page = await chromiumPage();
  const backgrounds = [];
  for (const colorScheme of ['auto', 'light', 'dark'] as const) {
    await page.setContent(renderCard(invitation, { colorScheme }).html);
    for (const preferred of ['light', 'dark']) {
      await page.emulateMedia({ colorScheme: preferred });
      backgrounds.push(await backgroundOf(page));
    }
  }
  expect(backgrounds).toEqual([LIGHT, DARK, LIGHT, LIGHT, DARK, DARK]);
});
