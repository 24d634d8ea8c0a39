// A booking product. A guest picks a time and gets an invitation from bookings@ in the host's name, with RSVP links.
// The host sees the answers at /calendar, as the user "host". Mail to bookings@ is posted to /api, as docs/web.md says.
// The form mails whoever is named in it, so limit its rate in the proxy that does TLS.
import { serve } from '@hono/node-server';
import { Hono } from 'hono';
import { basicAuth } from 'hono/basic-auth';
import { bodyLimit } from 'hono/body-limit';
import { csrf } from 'hono/csrf';
import { html, raw } from 'hono/html';
import { ImipError, languages, Mailbox } from 'imip';
import { sqliteStore } from 'imip/sqlite';
import { webHandler } from 'imip/web';
import nodemailer from 'nodemailer';
import { bookingPage, calendarPage, notePage } from './pages.js';

const { SECRET = '', PASSWORD, API_TOKEN, SMTP_URL = 'smtp://127.0.0.1:1025', PORT = '8030' } = process.env;
const { ORIGIN = `http://127.0.0.1:${PORT}`, HOST = 'Oskar Lind <oskar@example.org>' } = process.env;
if (!PASSWORD || !SECRET) throw new Error('Set PASSWORD for the calendar page, and SECRET for the links.');
const DAY = 86_400_000;
const rsvp = { url: `${ORIGIN}/rsvp`, secret: SECRET };
const transport = nodemailer.createTransport(SMTP_URL);

const bookings = new Mailbox({
  addresses: ['bookings@example.com'],
  name: 'Example Bookings',
  store: sqliteStore('bookings.db'),
  zone: 'UTC',
  acceptFrom: 'known',
  rsvp,
  shapeMail: ({ card, language }) => ({
    subject: `[Example Bookings] ${card.subject}`,
    html: `${html`<html lang="${language}"><body><h1>Example Bookings</h1>${raw(card.html)}</body></html>`}`,
  }),
});
const send = () => bookings.send(transport).catch(console.error);
setInterval(send, 60_000);

/** The coming bookings. A guest can mail bookings@ an event of their own, which is none. */
async function booked() {
  const all = await bookings.agenda({ from: new Date(), to: new Date(Date.now() + 8 * DAY) });
  const events = await Promise.all(all.map(({ uid }) => bookings.event(uid ?? '')));
  return all.filter((_, index) => events[index]?.role === 'organizer');
}

/** 14:00 UTC on each of the next seven days, unless it is taken. */
async function freeSlots() {
  const taken = (await booked()).map(({ start }) => Date.parse(`${start}`));
  const today = new Date().setUTCHours(14, 0, 0, 0);
  return [1, 2, 3, 4, 5, 6, 7].map((days) => today + days * DAY).filter((slot) => !taken.includes(slot));
}

// One booking at a time, so that two guests cannot both find a slot free.
let turn = Promise.resolve();
const app = new Hono();
const web = webHandler({ mailbox: () => bookings, rsvp, tokens: API_TOKEN ? [API_TOKEN] : [], onCommit: send });
app.on(['GET', 'POST'], ['/rsvp/*', '/api/*'], ({ req }) => web(req.raw));
app.use(csrf({ origin: ORIGIN }), bodyLimit({ maxSize: 10_000 }));
app.get('/', async (context) => context.html(bookingPage(await freeSlots())));
app.post('/book', async (context) => {
  const { slot, name, address, zone } = Object.fromEntries(new URLSearchParams(await context.req.text()));
  const preferred = context.req.header('accept-language')?.split(/[,;]/)[0] ?? '';
  const language = languages.some((known) => preferred.split('-')[0] === known) ? preferred : 'en';
  const booking = turn.then(async () => {
    if (!(await freeSlots()).includes(Number(slot))) throw new ImipError('not-allowed', 'That time is taken.');
    const event = { summary: 'Introductory call', start: new Date(Number(slot)), duration: 'PT30M' };
    const attendees = [{ address, name, language, zone }];
    await bookings.invite({ ...event, organizer: HOST, attendees, reminders: ['PT15M'] });
  });
  turn = booking.catch(() => {});
  await booking.then(send);
  return context.html(notePage('Booked', 'Your invitation is on its way.'));
});

app.use('/calendar', basicAuth({ username: 'host', password: PASSWORD }));
app.get('/calendar', async (context) => context.html(calendarPage(await booked())));
app.post('/calendar', async (context) => {
  const { uid, action } = Object.fromEntries(new URLSearchParams(await context.req.text()));
  await (action === 'cancel' ? bookings.cancel(uid) : bookings.resend(uid)).then(send);
  return context.redirect('/calendar', 303);
});
app.onError((error, context) => {
  if (error instanceof ImipError) return context.html(notePage('That did not work', error.message), 400);
  return 'getResponse' in error ? error.getResponse() : Promise.reject(error);
});
serve({ fetch: app.fetch, hostname: '127.0.0.1', port: Number(PORT) }, () => console.log(`Listening on ${ORIGIN}`));
