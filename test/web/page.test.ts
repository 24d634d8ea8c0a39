import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { ImipError, memoryStore } from '../../src/exports/imip.js';
import { webHandler } from '../../src/exports/web.js';
import { agendaOf, BEN, fromAttendee, MIRA, mailboxOf, NOW, OSKAR, sentBy, UID, ZOE } from '../mailbox/office.js';
import { contentsOf, mounted, REVIEW, RSVP } from './client.js';
import { linksFrom } from './links.js';

const WEEKLY = { rule: 'FREQ=WEEKLY;COUNT=3' };
const DAY = 86_400_000;

async function invited(fields = {}, options = {}) {
  const clock = { now: NOW };
  const web = mounted(mailboxOf(OSKAR, { rsvp: RSVP, clock: () => clock.now, ...options }));
  await web.mailbox.invite({ ...REVIEW, ...fields });
  const open = async (url, init) => {
    const response = await web.handler(new Request(url, init));
    const html = await response.text();
    const send = (fields) => {
      const times = /name="times" value="([^"]*)"/.exec(html)[1];
      return open(url, { method: 'POST', body: new URLSearchParams({ times, ...fields }) });
    };
    return {
      status: response.status,
      headers: response.headers,
      html,
      text: html.replace(/<style>.*<\/style>/s, '').replace(/<[^>]*>/g, ' '),
      heading: /<h1>(.*?)<\/h1>/.exec(html)?.[1],
      checked: /value="(\w+)" required checked/.exec(html)?.[1],
      send,
      hrefs: Array.from(html.matchAll(/href="(https:\/\/book[^"]*)"/g), ([, href]) => href),
      follow: () => open(new URL(response.headers.get('Location'), url)),
    };
  };
  return { ...web, clock, open, links: await linksFrom(web.mailbox) };
}

const guestOf = async (mailbox, address) =>
  (await mailbox.event(UID)).series.entries[0].attendees.find((one) => one.address === address);

describe('looking', () => {
  test('shows the event and the own answer, and changes nothing, whatever the link asks for', async () => {
    const { mailbox, open, links, commits } = await invited({ location: 'Atlas' });
    const before = await contentsOf(mailbox);
    const page = await open(links[MIRA]);
    expect(page).toMatchObject({ status: 200, heading: 'You have not answered yet', checked: undefined });
    expect(page.text).toMatch(/Review.*2 Feb 2027, 10:00.*Atlas.*answering for mira@example.com/s);
    expect(await open(`${links[MIRA]}?answer=decline`)).toMatchObject({
      heading: 'Please confirm your answer',
      checked: 'decline',
    });
    expect(await open(`${links[MIRA]}?answer=accept`, { method: 'HEAD' })).toMatchObject({ status: 200, html: '' });
    expect(await open(`${links[MIRA]}?answer=constructor&utm_source=mail`)).toMatchObject({
      status: 200,
      checked: undefined,
    });
    for (const method of ['PUT', 'DELETE', 'OPTIONS']) expect((await open(links[MIRA], { method })).status).toBe(405);
    expect(await contentsOf(mailbox)).toEqual(before);
    expect(commits).toEqual([]);
  });

  test('every response forbids scripts, frames, caches, referrers and search engines', async () => {
    const { open, links } = await invited();
    const page = await open(links[MIRA]);
    const hash = createHash('sha256')
      .update(/<style>(.*)<\/style>/s.exec(page.html)[1])
      .digest('base64');
    for (const { headers, html } of [page, await open(`${links[MIRA]}x`), await page.send({ answer: 'accept' })]) {
      expect(Object.fromEntries(headers)).toMatchObject({
        'content-security-policy': `default-src 'none'; style-src 'sha256-${hash}'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'`,
        'referrer-policy': 'no-referrer',
        'cache-control': 'no-store',
        'x-robots-tag': 'noindex, nofollow',
        'x-frame-options': 'DENY',
      });
      expect(html).not.toMatch(/<script| style=| src=/);
    }
  });

  test.each([
    ['en-US', 'America/New_York', 'You have not answered yet', '4:00'],
    ['de', 'Europe/Berlin', 'Sie haben noch nicht geantwortet', '10:00'],
    ['fr-CA', 'UTC', 'Vous n’avez pas encore répondu', '09'],
    ['es', 'Europe/Madrid', 'Todavía no ha respondido', '10:00'],
    ['pt-BR', 'America/Sao_Paulo', 'Você ainda não respondeu', '06:00'],
    ['ja', 'Asia/Tokyo', 'まだ回答していません', '18:00'],
  ])("speaks the guest's language %s, in their zone %s", async (language, zone, heading, clock) => {
    const { open, links } = await invited({ attendees: [{ address: MIRA, language, zone }] });
    const page = await open(links[MIRA], { headers: { 'Accept-Language': 'en' } });
    expect(page.heading).toBe(heading);
    expect(page.html).toContain(`<html lang="${language}">`);
    expect(page.text).toContain(clock);
  });

  test("keeps everyone's text as text", async () => {
    const attack = '"></textarea></title><img src=x onerror=alert(1)>';
    const { open, links } = await invited({
      summary: attack,
      description: attack,
      attendees: [{ address: MIRA, name: '<b>' }],
    });
    const saved = await (await (await open(links[MIRA])).send({ answer: 'accept', note: attack })).follow();
    const stale = await saved.send({ answer: 'accept', note: attack, times: attack });
    for (const { html } of [saved, stale, await open(`${links[MIRA]}?saved=${encodeURIComponent(attack)}`)]) {
      expect(html).not.toMatch(/<img|<b>/);
      expect(html).toContain('&lt;img');
    }
  });

  test("shows a guest neither a hidden list nor another's note", async () => {
    const hidden = await invited({ hideAttendees: true });
    const listed = await invited();
    for (const { open, links } of [hidden, listed])
      await (await open(links[BEN])).send({ answer: 'decline', note: 'At the doctor' });
    expect((await hidden.open(hidden.links[MIRA])).html).not.toContain('ben@');
    expect((await listed.open(listed.links[MIRA])).text).toMatch(/ben@example.net.*declined/s);
    expect((await listed.open(listed.links[MIRA])).html).not.toContain('doctor');
    await listed.mailbox.update(UID, { summary: 'Retrospective' });
    expect(
      JSON.stringify((await sentBy(listed.mailbox)).filter(({ to }) => to[0] === MIRA).map(({ entries }) => entries)),
    ).toMatch(/^(?!.*doctor).*DECLINED/);
    await hidden.mailbox.cancel(UID);
    expect((await hidden.open(hidden.links[MIRA])).html).not.toContain('ben@');
  });

  test('shows a guest of one occurrence that one alone, and answers only it', async () => {
    const { mailbox, open } = await invited({ ...WEEKLY, summary: 'Board' });
    await mailbox.update(UID, { summary: 'Open hour', attendees: [MIRA, ZOE] }, { occurrence: '2027-02-09' });
    const page = await open((await linksFrom(mailbox))[ZOE]);
    expect(page.text).toMatch(/Open hour.*9 Feb/s);
    expect(page.text).not.toMatch(/Board|2 Feb|16 Feb|ben@|every week/i);
    await page.send({ answer: 'accept' });
    expect(await agendaOf(mailbox, ZOE)).toEqual(['02-02 10:00 absent', '02-09 10:00 ACCEPTED', '02-16 10:00 absent']);
  });

  test('tells a guest of the series nothing of an occurrence that they are not in', async () => {
    const { mailbox, open, links } = await invited(WEEKLY);
    await mailbox.update(
      UID,
      { summary: 'About Ben', location: 'Vault', attendees: [MIRA, ZOE] },
      { occurrence: '2027-02-09' },
    );
    expect((await open(links[BEN])).text).not.toMatch(/About Ben|Vault|zoe@/);
  });
});

describe('answering', () => {
  test('records the answer and the note, mails nobody, and redirects to a page that says so', async () => {
    const { mailbox, open, links, commits } = await invited();
    const results = [];
    mailbox.on('result', ({ outcome }) => results.push(outcome));
    const sent = await (await open(`${links[MIRA]}?answer=decline`)).send({
      answer: 'accept',
      note: 'A bit\r\nlate\0',
    });
    expect(sent.status).toBe(303);
    const page = await sent.follow();
    expect(page).toMatchObject({ heading: 'You have accepted', checked: 'accept' });
    expect(page.text).toMatch(/answer is saved.*A bit late/s);
    expect(page.text).not.toContain('Exceptions');
    expect(await guestOf(mailbox, MIRA)).toMatchObject({ partstat: 'ACCEPTED', comment: 'A bit late' });
    expect(await guestOf(mailbox, BEN)).toMatchObject({ partstat: 'NEEDS-ACTION' });
    expect([results, commits, await sentBy(mailbox)]).toEqual([['updated'], [OSKAR], []]);
    await page.send({ answer: 'tentative', note: '' });
    expect(await guestOf(mailbox, MIRA)).toMatchObject({ partstat: 'TENTATIVE', comment: null });
  });

  test('shows an answer that came by mail', async () => {
    const { mailbox, open, links } = await invited();
    await mailbox.process(fromAttendee('REPLY', MIRA, 'DECLINED'));
    expect(await open(links[MIRA])).toMatchObject({ heading: 'You have declined', checked: 'decline' });
  });

  test("takes nothing but the page's own form", async () => {
    const { mailbox, open, links } = await invited();
    const before = await contentsOf(mailbox);
    const page = await open(links[MIRA]);
    const refused = [
      await open(`${links[MIRA]}?answer=accept`, { method: 'POST' }),
      await page.send({ answer: 'delegate', to: ZOE }),
      await open(links[MIRA], { method: 'POST', body: '{"answer":"accept"}' }),
      await page.send({ answer: 'accept', note: 'x'.repeat(9000) }),
    ];
    expect(refused.map(({ status }) => status)).toEqual([400, 400, 415, 413]);
    expect(refused.map(({ heading }) => heading)).toEqual(Array(4).fill('Your answer was not saved'));
    expect(await contentsOf(mailbox)).toEqual(before);
    await page.send({ answer: 'accept', note: '語'.repeat(800), address: BEN });
    expect((await guestOf(mailbox, MIRA)).comment).toHaveLength(500);
    expect((await guestOf(mailbox, BEN)).partstat).toBe('NEEDS-ACTION');
  });

  test('stores nothing for the same answer again, and twenty answers a day at most', async () => {
    const followUps = [({ result }) => result && { kind: 'webhook', subject: '', body: new Uint8Array(1) }];
    const { mailbox, open, links, clock } = await invited({}, { followUps });
    const webhooks = () => mailbox.store.outbox.count({ kinds: ['webhook'] });
    const page = await open(links[MIRA]);
    for (let turn = 0; turn < 30; turn++) expect((await page.send({ answer: 'accept' })).status).toBe(303);
    expect(await webhooks()).toBe(1);
    const flood = await Promise.all(Array.from({ length: 40 }, (_, note) => page.send({ answer: 'decline', note })));
    expect(flood.filter(({ status }) => status === 429)).toHaveLength(21);
    expect(await webhooks()).toBe(20);
    expect((await (await open(links[BEN])).send({ answer: 'accept' })).status).toBe(303);
    clock.now = new Date(NOW.getTime() + DAY);
    expect((await page.send({ answer: 'accept' })).status).toBe(303);
  });
});

describe('after a move', () => {
  test("an old link shows the new time first, and drops the mail's choice", async () => {
    const { mailbox, open, links } = await invited();
    await mailbox.update(UID, { start: '2027-02-03T15:00' });
    const page = await open(`${links[MIRA]}?answer=accept`);
    expect(page).toMatchObject({ status: 200, heading: 'The time has changed', checked: undefined });
    expect(page.html).toMatch(/<\/h1><p class="highlight">Wed,? 3 Feb 2027, 15:00/);
    expect((await (await page.send({ answer: 'accept' })).follow()).heading).toBe('You have accepted');
    expect(await agendaOf(mailbox, MIRA)).toEqual(['02-03 15:00 ACCEPTED']);
    expect((await open((await linksFrom(mailbox))[BEN])).heading).toBe('You have not answered yet');
  });

  test('a new title is no move, nor is the answer of another guest to one date', async () => {
    const { mailbox, open, links } = await invited(WEEKLY);
    await mailbox.update(UID, { summary: 'Retrospective' });
    await mailbox.recordAnswer(UID, BEN, 'decline', { occurrence: '2027-02-09' });
    expect((await open(links[MIRA])).heading).toBe('You have not answered yet');
    await mailbox.update(UID, { start: '2027-02-09T16:00' }, { occurrence: '2027-02-09' });
    expect((await open(links[MIRA])).heading).toBe('The dates have changed');
  });

  test('an answer records nothing if the move is committed just before it', async () => {
    const real = memoryStore();
    let overtake = null;
    const transaction = async (...args) => {
      const first = overtake;
      overtake = null;
      await first?.();
      return real.transaction(...args);
    };
    const { mailbox, open, links } = await invited({}, { store: { ...real, transaction } });
    const page = await open(links[MIRA]);
    overtake = () => mailbox.update(UID, { start: '2027-02-03T15:00' });
    const refused = await page.send({ answer: 'accept', note: 'See you' });
    expect(refused).toMatchObject({ status: 409, heading: 'The time has changed', checked: undefined });
    expect(refused.text).toMatch(/3 Feb 2027, 15:00.*was not saved.*See you/s);
    expect(await agendaOf(mailbox, MIRA)).toEqual(['02-03 15:00 NEEDS-ACTION']);
    expect((await refused.send({ answer: 'accept' })).status).toBe(303);
  });
});

describe('after a split', () => {
  const FOUR = { rule: 'FREQ=WEEKLY;COUNT=4' };
  const moveFrom = (mailbox, uid, day, hour, fields) =>
    mailbox.update(
      uid,
      { start: `2027-02-${day}T${hour}:00`, ...fields },
      { occurrence: `2027-02-${day}`, following: true },
    );

  test('an old link shows the new time before the card, and leads to the answer for it', async () => {
    const { mailbox, open, links, clock } = await invited(FOUR);
    await moveFrom(mailbox, UID, '16', 18);
    const page = await open(`${links[MIRA]}?answer=decline`);
    expect(page.text).toMatch(
      /dates have changed.*series goes on.*16 Feb 2027, 18:00.*answer of their own.*2 Feb 2027, 10:00/s,
    );
    const saved = await (await page.send({ answer: 'accept' })).follow();
    expect(saved.text).toMatch(/You have accepted.*answer of their own/s);
    const later = await open(saved.hrefs[0]);
    expect(later.heading).toBe('You have not answered yet');
    await later.send({ answer: 'decline' });
    expect(await agendaOf(mailbox, MIRA)).toEqual([
      '02-02 10:00 ACCEPTED',
      '02-09 10:00 ACCEPTED',
      '02-16 18:00 DECLINED',
      '02-23 18:00 DECLINED',
    ]);
    expect((await open(links[MIRA])).text).toMatch(/series goes on.*Your answer: declined/s);
    clock.now = new Date('2027-04-01');
    expect((await open(saved.hrefs[0])).heading).toBe('This link has expired');
  });

  test('each later part is shown in order, but only to those who are invited to it', async () => {
    const { mailbox, open, links } = await invited(FOUR);
    const { uid } = await moveFrom(mailbox, UID, '16', 18, { summary: 'Without Ben', attendees: [MIRA] });
    await moveFrom(mailbox, uid, '23', 19, { summary: 'Last', attendees: [MIRA, BEN] });
    await moveFrom(mailbox, UID, '09', 17);
    expect((await open(links[MIRA])).text).toMatch(/9 Feb 2027, 17:00.*16 Feb 2027, 18:00.*23 Feb 2027, 19:00/s);
    const { text, hrefs } = await open(links[BEN]);
    expect(text).not.toMatch(/Without Ben|16 Feb 2027, 18:00/);
    expect(hrefs).toHaveLength(2);
    await mailbox.cancel(uid);
    expect((await open(links[MIRA])).hrefs).toHaveLength(2);
  });

  test('the way on outlasts a new version and a cancellation, and is in no mail', async () => {
    const { mailbox, open, links } = await invited(FOUR);
    await moveFrom(mailbox, UID, '16', 18);
    await mailbox.update(UID, { location: 'Atlas' }, { occurrence: '2027-02-09' });
    await mailbox.invite({ ...REVIEW, summary: 'Other', rule: 'FREQ=WEEKLY;COUNT=2' });
    await mailbox.resend(UID);
    await mailbox.cancel(UID);
    expect((await open(links[MIRA])).text).toMatch(/event is cancelled.*series goes on.*18:00/s);
    const lines = (await sentBy(mailbox)).flatMap(({ entries }) => entries.map(({ component }) => `${component}`));
    expect(lines.join('')).toMatch(/^(?!.*X-IMIP).*RELATED-TO/s);
  });

  test('the way on moves with an export', async () => {
    const { mailbox, links } = await invited(FOUR);
    await moveFrom(mailbox, UID, '16', 18);
    const copy = mounted(mailboxOf(OSKAR, { rsvp: RSVP }));
    await copy.mailbox.import(await mailbox.export());
    expect(await (await copy.handler(new Request(links[MIRA]))).text()).toMatch(/series goes on.*18:00/s);
  });

  test('the link for one date leads on only if that date went over to the new series', async () => {
    const { mailbox, open } = await invited(FOUR);
    const linkFor = async (occurrence) => {
      await mailbox.update(UID, { attendees: [MIRA, ZOE] }, { occurrence });
      return (await linksFrom(mailbox))[MIRA];
    };
    const [early, late] = [await linkFor('2027-02-09'), await linkFor('2027-02-23')];
    await moveFrom(mailbox, UID, '16', 18);
    expect(await open(early)).toMatchObject({ status: 200, hrefs: [] });
    expect(await open(late)).toMatchObject({ status: 200, heading: 'The series goes on', hrefs: [expect.any(String)] });
    await mailbox.cancel(UID, { occurrence: '2027-02-09' });
    expect(await open(early)).toMatchObject({ status: 410, hrefs: [] });
  });
});

describe('a date with another answer than its series', () => {
  test("is named with a link of its own, and another guest's is not", async () => {
    const { mailbox, open, links } = await invited({ ...WEEKLY, hideAttendees: true });
    await mailbox.recordAnswer(UID, MIRA, 'decline', { occurrence: '2027-02-09' });
    await mailbox.recordAnswer(UID, BEN, 'decline', { occurrence: '2027-02-16' });
    const page = await (await (await open(links[MIRA])).send({ answer: 'accept' })).follow();
    expect(page.text).toMatch(/You have accepted.*differs on some dates.*9 Feb 2027, 10:00[^:]*:00[^:]*: +declined/s);
    expect(page.hrefs).toHaveLength(1);
    const date = await open(page.hrefs[0]);
    expect(date.heading).toBe('You have declined');
    await date.send({ answer: 'accept' });
    expect((await open(links[MIRA])).text).not.toContain('differs');
  });

  test('is said to need an answer after its move, and the link to accept asks for that', async () => {
    const { mailbox, open, clock } = await invited(WEEKLY);
    await mailbox.recordAnswer(UID, MIRA, 'accept');
    await mailbox.update(UID, { start: '2027-02-10T18:00' }, { occurrence: '2027-02-09' });
    await linksFrom(mailbox);
    await mailbox.resend(UID);
    const link = (await linksFrom(mailbox))[MIRA];
    expect((await open(link)).text).toMatch(/You have accepted.*10 Feb 2027, 18:00.*not answered yet/s);
    expect((await open(`${link}?answer=accept`)).heading).toBe('Please confirm your answer');
    clock.now = new Date('2027-02-12');
    expect((await open(link)).text).not.toContain('differs');
  });
});

test('a link works again once its guest is invited again', async () => {
  const { mailbox, open, links } = await invited();
  await mailbox.update(UID, { attendees: [BEN] });
  expect((await open(links[MIRA])).status).toBe(410);
  await mailbox.update(UID, { attendees: [MIRA, BEN] });
  expect((await open(links[MIRA])).status).toBe(200);
});

describe('a link that no longer leads to a question', () => {
  const cases = {
    expired: [410, 410, 'This link has expired', ({ clock }) => Object.assign(clock, { now: new Date('2027-04-01') })],
    uninvited: [
      410,
      410,
      'This invitation is no longer open',
      ({ mailbox }) => mailbox.update(UID, { attendees: [BEN] }),
    ],
    'uninvited, then cancelled': [
      410,
      410,
      'This invitation is no longer open',
      ({ mailbox }) => mailbox.update(UID, { attendees: [BEN] }).then(() => mailbox.cancel(UID)),
    ],
    deleted: [410, 410, 'This invitation is no longer open', ({ mailbox }) => mailbox.store.deleteMailbox(OSKAR)],
    cancelled: [200, 409, 'This event is cancelled', ({ mailbox }) => mailbox.cancel(UID)],
  };

  test.each(Object.entries(cases))(
    '%s says so, and takes no answer',
    async (name, [looked, posted, heading, happen]) => {
      const web = await invited();
      const earlier = await web.open(web.links[MIRA]);
      await happen(web);
      const before = await contentsOf(web.mailbox);
      const pages = [await web.open(web.links[MIRA]), await earlier.send({ answer: 'accept' })];
      expect(pages).toMatchObject([
        { status: looked, heading },
        { status: posted, heading },
      ]);
      for (const { html } of pages) {
        expect(html).not.toMatch(/<form|ben@/);
        expect(html.includes('Review')).toBe(name === 'cancelled');
      }
      expect(await contentsOf(web.mailbox)).toEqual(before);
    },
  );

  test('a cancelled occurrence says so', async () => {
    const { mailbox, open } = await invited(WEEKLY);
    await mailbox.update(UID, { location: 'Atlas' }, { occurrence: '2027-02-09' });
    const link = (await linksFrom(mailbox))[MIRA];
    const earlier = await open(link);
    await mailbox.cancel(UID, { occurrence: '2027-02-09' });
    for (const page of [await open(link), await earlier.send({ answer: 'accept' })])
      expect(page).toMatchObject({ status: 410, heading: 'This date is no longer open' });
  });

  test("a forged one reaches no mailbox, and gets the browser's language", async () => {
    const { links } = await invited();
    const handler = webHandler({ rsvp: RSVP, mailbox: () => expect.unreachable() });
    const [payload, signature] = [links[BEN].split('.').slice(0, -1).join('.'), links[MIRA].split('.').at(-1)];
    for (const url of [
      `${payload}.${signature}`,
      links[MIRA].slice(0, -1),
      `${RSVP.url}/%E0%A4%A`,
      `${RSVP.url}/e30.`,
    ]) {
      const response = await handler(new Request(url, { headers: { 'Accept-Language': 'nl, *;q=0.9, de-CH;q=0.8' } }));
      expect(response.status).toBe(404);
      expect(await response.text()).toContain('<h1>Dieser Link funktioniert nicht</h1>');
    }
  });

  test('a store that is away gets a page that names nothing of it', async () => {
    const { mailbox, links } = await invited();
    const away = new ImipError('unavailable', 'The store /srv/calendar.db is locked.');
    const { handler, errors } = mounted(mailbox, { mailbox: () => Promise.reject(away) });
    const response = await handler(new Request(links[MIRA]));
    expect([response.status, errors]).toEqual([503, [away]]);
    expect(await response.text()).toSatisfy((html) => html.includes('Something went wrong') && !html.includes('/srv'));
  });
});

test.each([
  ['https://rsvp.example.com', '', ''],
  ['https://example.com/a:b/*/größe/', '', '/a:b/*/größe'],
  ['https://example.com/stripped/by/a/proxy', '/calendar', '/calendar/rsvp'],
])('with the URL %s and the base path "%s", the page is under "%s"', async (url, basePath, path) => {
  const rsvp = { ...RSVP, url };
  const { mailbox, links } = await invited({}, { rsvp });
  const { handler } = mounted(mailbox, { rsvp, basePath });
  expect((await handler(new Request(`http://localhost${path}/${links[MIRA].split('/').at(-1)}`))).status).toBe(200);
  expect((await handler(new Request(`http://localhost${basePath}/api/openapi.json`))).status).toBe(200);
});
