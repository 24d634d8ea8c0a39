// A webmail for the .eml files in the folder inbox/. Each mail shows where things stand, with buttons that answer it.
// Answers go to SMTP_URL, or without one into sent/. It has no sign-in, so it listens on loopback only.
import { randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { serve } from '@hono/node-server';
import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { csrf } from 'hono/csrf';
import { ImipError, Mailbox, renderCard } from 'imip';
import { sqliteStore } from 'imip/sqlite';
import nodemailer from 'nodemailer';
import { buttonsOf, inboxPage, mailPage, notePage, styleSheet } from './pages.js';

const { ADDRESS = 'mira@example.com', LANGUAGE_TAG = 'en-US', SMTP_URL, PORT = '8040' } = process.env;
const ORIGIN = `http://127.0.0.1:${PORT}`;
const POLICY = "default-src 'none'; style-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";
const mailbox = new Mailbox({ addresses: [ADDRESS], language: LANGUAGE_TAG, store: sqliteStore('webmail.db') });
const transport = SMTP_URL ? nodemailer.createTransport(SMTP_URL) : null;
const send = () => mailbox.send(transport ?? (({ raw }) => writeFile(`sent/${randomUUID()}.eml`, raw)));

/** @type {Map<string, Buffer>} */
const inbox = new Map();
async function fetchMail() {
  for (const name of (await readdir('inbox')).sort()) {
    if (!name.endsWith('.eml') || inbox.has(name)) continue;
    const mail = await readFile(`inbox/${name}`);
    await mailbox.process(mail);
    inbox.set(name, mail);
  }
  await send();
}
for (const folder of ['inbox', 'sent']) await mkdir(folder, { recursive: true });
await fetchMail();
setInterval(() => fetchMail().catch(console.error), 5000);

/** @param {string} name */
async function viewsOf(name) {
  const mail = inbox.get(name);
  if (!mail) throw new ImipError('not-found', 'There is no such mail.');
  return mailbox.view(mail);
}

const app = new Hono();
// The Host is checked, since another site could have its own name resolve to 127.0.0.1.
app.use(async (context, next) => {
  context.header('Content-Security-Policy', POLICY);
  return new URL(context.req.url).origin === ORIGIN ? next() : context.text(`Open ${ORIGIN}.`, 421);
});
app.use(csrf({ origin: ORIGIN }), bodyLimit({ maxSize: 10_000 }));
app.get('/style.css', (context) => context.body(styleSheet, 200, { 'Content-Type': 'text/css' }));
app.get('/', async (context) => {
  const mails = await Promise.all([...inbox.keys()].map(async (name) => ({ name, views: await viewsOf(name) })));
  return context.html(inboxPage(mails));
});
app.get('/mail/:name', async (context) => {
  const reader = { language: mailbox.languageTag, zone: mailbox.zone };
  const views = await viewsOf(context.req.param('name'));
  const cards = views.map((view) => renderCard(view, { ...reader, styles: 'classes', buttons: buttonsOf(view) }).html);
  return context.html(mailPage(context.req.param('name'), cards));
});
app.post('/mail/:name', async (context) => {
  const form = new URLSearchParams(await context.req.text());
  // The calendar may have changed since the page was shown, but an answer counts only for the mail's own times.
  const view = (await viewsOf(context.req.param('name'))).find(({ uid }) => uid === form.get('uid'));
  const action = view?.actions.find((offered) => offered === form.get('action'));
  if (!view || !action) throw new ImipError('not-allowed', 'The event has changed. Open the mail again.');
  if (action === 'approve' || action === 'dismiss') await mailbox[action](view.heldId ?? '');
  else if (action === 'remove') await mailbox.remove(view.uid);
  else if (action !== 'process' && action !== 'propose') await mailbox.reply(view, action);
  await send();
  return context.redirect(new URL(context.req.url).pathname, 303);
});
app.onError((error, context) => {
  if (error instanceof ImipError) return context.html(notePage(error.message), error.code === 'not-found' ? 404 : 409);
  return 'getResponse' in error ? error.getResponse() : Promise.reject(error);
});
serve({ fetch: app.fetch, hostname: '127.0.0.1', port: Number(PORT) }, () => console.log(`Listening on ${ORIGIN}`));
