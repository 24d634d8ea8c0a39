import { readdirSync, readFileSync } from 'node:fs';
import { Validator } from '@seriousme/openapi-schema-validator';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { resultJson } from '../../src/cli/views/results.js';
import { ImipError, memoryStore } from '../../src/exports/imip.js';
import { sqliteStore } from '../../src/exports/sqlite.js';
import { webHandler } from '../../src/exports/web.js';
import {
  agendaOf,
  at,
  BEN,
  component,
  described,
  EVE,
  fromAttendee,
  MIRA,
  mail,
  mailboxOf,
  OSKAR,
  on,
  request,
  revision,
  sentBy,
  UID,
  WEEKLY,
  ZOE,
} from '../mailbox/office.js';
import { clientOf, contentsOf, DESCRIPTION, EVENT, exercised, mounted, REVIEW, RSVP, TOKEN } from './client.js';

const YEAR = 'from=2027-01-01&to=2028-01-01';
const OTHER = 'Zk3-Qp_9rT1vLm8xWb2~Hs6.Nd4+Yc7/Ug==';
const plain = (value) => JSON.parse(JSON.stringify(value));

describe('the routes', () => {
  test('an organizer invites, changes, sends again, records an answer and cancels', async () => {
    const { mailbox, call, commits } = mounted();
    const invited = await call('POST /events', { ...REVIEW, rule: WEEKLY.RRULE, comment: 'Bring notes' });
    expect(invited.body).toMatchObject({ uid: UID, mails: [{ to: [MIRA, BEN], method: 'REQUEST' }], notices: [] });
    const moved = await call(`PATCH ${EVENT}`, { start: '2027-02-09T14:00', occurrence: '2027-02-09' });
    expect(moved.body.changes).toMatchObject([{ kind: 'time', after: { start: '2027-02-09T14:00:00+01:00' } }]);
    await call(`POST ${EVENT}/cancel`, { occurrence: '2027-02-23' });
    expect(described(await sentBy(mailbox))).toEqual([
      'REQUEST series → mira, ben',
      'REQUEST 02-09 → mira, ben',
      'CANCEL 02-23 → mira, ben',
    ]);
    expect((await call(`POST ${EVENT}/resend`, { to: [BEN] }, { key: '1' })).body.mails[0].to).toEqual([BEN]);
    const answered = await call(`POST ${EVENT}/answers`, { address: BEN, answer: 'accept', comment: 'Gladly' });
    expect(answered.body).toMatchObject({
      outcome: 'updated',
      changes: expect.arrayContaining([expect.objectContaining({ kind: 'answer', after: 'ACCEPTED' })]),
    });
    const { occurrences } = (await call(`GET /agenda?${YEAR}&limit=2`)).body;
    expect(occurrences.map(({ start, attendees }) => [start, attendees[1].partstat])).toEqual([
      ['2027-02-02T10:00:00+01:00', 'ACCEPTED'],
      ['2027-02-09T14:00:00+01:00', 'ACCEPTED'],
    ]);
    const { series, ...event } = await mailbox.event(UID);
    expect((await call(`GET ${EVENT}`)).body).toMatchObject(plain({ ...event, components: series.entries }));
    await call(`POST ${EVENT}/cancel`);
    expect((await call(`GET ${EVENT}`)).body.cancelled).toBe(true);
    expect(commits).toEqual(Array(6).fill(OSKAR));
  });

  test("an invitation carries a host, reminders, files, a hidden list and each guest's language", async () => {
    const { mailbox, call } = mounted();
    const content = Buffer.from([0, 255, 128, 10]);
    await call('POST /events', {
      ...REVIEW,
      organizer: { address: ZOE, name: 'Zoe' },
      attendees: [{ address: MIRA, language: 'de', zone: 'Asia/Tokyo', role: 'OPT-PARTICIPANT' }, BEN],
      hideAttendees: true,
      reminders: ['PT15M'],
      attachments: [{ filename: 'a.bin', content: content.toString('base64') }, { url: 'https://example.com/a.pdf' }],
    });
    const [
      {
        root,
        entries: [entry],
      },
    ] = (await sentBy(mailbox)).filter(({ to }) => to[0] === MIRA);
    expect(entry.organizer).toMatchObject({ address: ZOE, sentBy: OSKAR });
    expect(entry.attendees).toMatchObject([{ address: MIRA, role: 'OPT-PARTICIPANT' }]);
    expect(entry.component.components.map(({ name }) => name)).toEqual(['VALARM']);
    const leaves = [...root.leaves()];
    expect(leaves[0].text()).toMatch(/Einladung.*18:00/s);
    expect(Buffer.from(leaves.find(({ filename }) => filename === 'a.bin').bytes())).toEqual(content);
  });

  test('an event is read back with all that it was given, and each file once', async () => {
    const { call } = mounted();
    const file = { filename: 'a.txt', type: 'text/plain' };
    const fields = {
      description: 'Bring, and share',
      url: 'https://example.com/review',
      transparent: true,
      zone: 'Europe/Lisbon',
      reminders: ['P1D', 'PT15M', 'PT0S'],
      attachments: [{ url: 'https://example.com/a,b.pdf' }, { ...file, content: 'SGk=' }],
      attendees: [
        { address: MIRA, language: 'pt-BR', zone: 'Asia/Tokyo' },
        { address: BEN, language: null, zone: null },
      ],
    };
    await call('POST /events', { ...REVIEW, ...fields, rule: 'FREQ=WEEKLY', hideAttendees: true });
    await call(`PATCH ${EVENT}`, { location: 'Atlas', occurrence: '2027-02-09' });
    await call(`POST ${EVENT}/answers`, { address: BEN, answer: 'decline', occurrence: '2027-02-16' });
    const { body } = await call(`GET ${EVENT}`);
    expect(body).toMatchObject({ hideAttendees: true, components: [fields, {}, {}] });
    for (const { attachments } of body.components.slice(1)) expect(attachments).toEqual([fields.attachments[0], file]);
  });

  test.each([
    [{}],
    [{ occurrence: '2027-02-09' }],
    [{ occurrence: '2027-02-09T09:00Z' }],
    [{ occurrence: '2027-02-09', following: true }],
    [{ occurrence: '2027-02-16', following: true }],
    [{ occurrence: '2027-02-02', following: true }],
  ])('the cancellation %j can be repeated, and then does nothing', async (body) => {
    const { call, mailbox } = mounted();
    await call('POST /events', { ...REVIEW, rule: 'FREQ=WEEKLY' });
    expect((await call(`POST ${EVENT}/cancel`, body)).body.mails).not.toEqual([]);
    const before = await contentsOf(mailbox);
    for (const key of [undefined, 'new'])
      expect((await call(`POST ${EVENT}/cancel`, body, { key })).body).toEqual({
        uid: UID,
        changes: [],
        mails: [],
        notices: [],
      });
    expect(await contentsOf(mailbox)).toEqual(before);
  });

  test('a date that never was, or that went to another series, is not taken for a cancelled one', async () => {
    const { call } = mounted();
    await call('POST /events', { ...REVIEW, rule: 'FREQ=WEEKLY' });
    await call(`POST ${EVENT}/cancel`, { occurrence: '2027-02-09' });
    await call(`PATCH ${EVENT}`, { location: 'Atlas', occurrence: '2027-02-23', following: true }, { key: 'split' });
    for (const occurrence of ['2027-02-03', '2027-02-23'])
      for (const following of [false, true])
        expect((await call(`POST ${EVENT}/cancel`, { occurrence, following })).status).toBe(404);
    expect((await call(`PATCH ${EVENT}`, { occurrence: '2027-02-09' })).body.detail).toMatch(/It is cancelled/);
  });

  test('an attendee posts a mail and answers it', async () => {
    const { mailbox, call } = mounted(mailboxOf(MIRA));
    const outcomeOf = async (query) => (await call(`POST /mail${query}`, request(WEEKLY))).body.results[0].outcome;
    expect([await outcomeOf('?authentication=fail'), await outcomeOf('?addressed=true')]).toEqual([
      'rejected',
      'created',
    ]);
    await call(`POST ${EVENT}/reply`, { answer: 'decline', occurrence: '2027-02-09' }, { key: '1' });
    expect(described(await sentBy(mailbox))).toEqual(['REPLY 02-09 → oskar']);
  });

  test('a webmail views a mail, and answers just what it is about', async () => {
    const { mailbox, call } = mounted(mailboxOf(MIRA));
    await mailbox.processAll([
      request(WEEKLY),
      request({ UID: 'other', ...on('02-09', '02-09 14:00'), 'RECURRENCE-ID': null }),
    ]);
    const update = request({ ...on('02-09', '02-09 14:00'), ...revision(1) });
    const [{ entries: _entries, listedAs: _listedAs, ...view }] = await mailbox.view(update);
    const { views } = (await call('POST /view', update)).body;
    expect(views).toEqual([{ ...plain(view), status: 'new', clashes: [expect.objectContaining({ uid: 'other' })] }]);
    await call('POST /reply?answer=decline&comment=Away', update, { key: '1' });
    expect(described(await sentBy(mailbox))).toEqual(['REPLY 02-09 → oskar']);
    expect((await call('POST /view', update)).body.views).toMatchObject([{ status: 'current', answer: 'DECLINED' }]);

    await mailbox.process(request({ ...on('02-09', '02-09 16:00'), ...revision(2) }));
    const both = mail('REQUEST', [component({ UID: 'a' }), component({ UID: 'b' })]);
    const statusOf = async (query, raw) => (await call(`POST /reply?answer=accept${query}`, raw, { key: '2' })).status;
    expect([await statusOf('', update), await statusOf('', 'Subject: Hi\r\n\r\n'), await statusOf('', both)]).toEqual([
      409, 404, 400,
    ]);
    expect(await statusOf('&uid=b', both)).toBe(200);
    expect((await sentBy(mailbox)).map(({ entries }) => entries[0].uid)).toEqual(['b']);
  });

  test("an answer to a series' mail leaves out a date that has moved since", async () => {
    const { mailbox, call } = mounted(mailboxOf(MIRA));
    await mailbox.processAll([request(WEEKLY), request({ ...on('02-09', '02-09 14:00'), ...revision(1) })]);
    await call('POST /reply?answer=accept', request(WEEKLY), { key: '1' });
    expect(described(await sentBy(mailbox))).toEqual(['REPLY series → oskar']);
  });

  test('held mail is listed, approved and dismissed', async () => {
    const { mailbox, call } = mounted();
    await call('POST /events', REVIEW);
    for (const [guest, hour] of [
      [MIRA, 14],
      [BEN, 16],
    ])
      await call(
        'POST /mail',
        fromAttendee('COUNTER', guest, 'TENTATIVE', { DTSTART: at(`02-02 ${hour}:00`), DTEND: at('02-02 17:00') }),
      );
    const { held } = (await call('GET /held')).body;
    const idOf = (guest) => encodeURIComponent(held.find(({ from }) => from.address === guest).id);
    expect((await call(`POST /held/${idOf(BEN)}/dismiss`, { comment: 'Too late' })).body.mails).toMatchObject([
      { method: 'DECLINECOUNTER' },
    ]);
    expect((await call(`POST /held/${idOf(MIRA)}/approve`)).body.outcome).toBe('updated');
    expect(await agendaOf(mailbox)).toEqual(['02-02 14:00']);
    expect((await call('GET /held')).body).toEqual({ held: [] });
  });

  test("every fixture gets the command's JSON", async () => {
    const [{ call }, twin] = [mounted(mailboxOf(MIRA)), mailboxOf(MIRA)];
    const names = readdirSync('fixtures/eml').filter((name) => name.endsWith('.eml'));
    expect(names.length).toBeGreaterThan(10);
    for (const name of names) {
      const bytes = readFileSync(`fixtures/eml/${name}`);
      expect((await call('POST /view', bytes)).status, name).toBe(200);
      const expected = plain((await twin.process(bytes, { automaticAnswers: false })).map(resultJson));
      expect((await call('POST /mail?automaticAnswers=false', bytes)).body.results, name).toEqual(expected);
    }
    expect((await call('GET /agenda?from=2020-01-01&to=2030-01-01')).body.occurrences.length).toBeGreaterThan(5);
    expect((await call('GET /held')).status).toBe(200);
  });

  test('any UID can stand in a path', async () => {
    const { mailbox, call } = mounted();
    const awkward = [
      'a/b',
      '/',
      '100%',
      '%2F',
      '%25',
      '%zz',
      'a/cancel',
      '../held',
      'a?b#c',
      'a b+c',
      '語'.repeat(500),
      '会議😀',
      ':uid',
      '.',
      '..',
      '...',
    ];
    const uids = new Set([
      ...awkward,
      ...fc.sample(fc.string({ unit: 'grapheme', minLength: 1 }), { seed: 16, numRuns: 30 }).map((text) => `<${text}>`),
    ]);
    for (const wanted of uids) {
      const { uid } = (await call('POST /events', { ...REVIEW, uid: wanted })).body;
      const path = `/events/${encodeURIComponent(uid).replace(/^\.+$/, '..$&')}`;
      expect((await call(`GET ${path}`)).body.uid).toBe(uid);
      await call(`POST ${path}/cancel`);
      expect((await mailbox.event(uid)).cancelled, uid).toBe(true);
      if (awkward.includes(wanted)) expect(uid).toBe(wanted);
    }
  });

  test("a stranger's crowded series neither swells the agenda nor hides the owner's event", async () => {
    const { call } = mounted();
    const ATTENDEE = [OSKAR, ...Array.from({ length: 2000 }, (_, index) => `${index}@example.net`)].map(
      (one) => `mailto:${one}`,
    );
    await call(
      'POST /mail',
      request({ UID: 'crowd', ORGANIZER: `mailto:${EVE}`, ATTENDEE, RRULE: 'FREQ=HOURLY' }, { From: EVE, To: OSKAR }),
    );
    await call('POST /events', { ...REVIEW, start: '2027-12-01T10:00' });
    const { body } = await call(`GET /agenda?${YEAR}`);
    expect(JSON.stringify(body).length).toBeLessThan(9_000_000);
    expect([body.occurrences[0].uid, body.occurrences.at(-1).uid]).toEqual(['crowd', UID]);
    expect(body.notices).toMatchObject([{ code: 'series-cut-short', uid: 'crowd' }]);
  });

  test('a mail of thousands of events, or with a huge change, gets a short response', async () => {
    const { mailbox, call } = mounted(mailboxOf(MIRA));
    const many = mail(
      'REQUEST',
      Array.from({ length: 2000 }, (_, UID) => component({ UID, DTSTAMP: null })),
    );
    const { body } = await call('POST /mail', many, { key: '1' });
    expect(JSON.stringify(body).length).toBeLessThan(260_000);
    expect([body.results[0].outcome, body.results.length + body.omitted]).toEqual(['created', 2000]);
    await mailbox.process(request());
    const { results } = (await call('POST /mail', request({ ...revision(1), DESCRIPTION: 'x'.repeat(300_000) }))).body;
    expect(results).toMatchObject([{ outcome: 'updated', changes: [], notices: [{ code: 'details-left-out' }] }]);
  });

  test('they are under any base path', async () => {
    const { handler, call } = mounted(undefined, { basePath: '/:team/kalender ü/' });
    const base = 'http://localhost/:team/kalender ü/api';
    expect((await clientOf(handler, OSKAR, base)('GET /held')).status).toBe(200);
    expect((await clientOf(handler, OSKAR, base.replace(':team', 'other'))('GET /held')).status).toBe(404);
    expect((await call('GET /held')).status).toBe(404);
    expect((await (await handler(new Request(`${base}/openapi.json`))).json()).servers).toEqual([
      { url: '/:team/kalender%20%C3%BC/api' },
    ]);
  });

  test('a mailbox that is elsewhere is passed the requests that have a token for it', async () => {
    const inner = mounted();
    const asked = [];
    const { call } = mounted(undefined, { mailbox: (id) => asked.push(id) && { fetch: inner.handler } });
    expect((await call('POST /events', REVIEW, { token: OTHER })).status).toBe(401);
    expect((await call('POST /events', REVIEW)).status).toBe(200);
    expect([asked, await agendaOf(inner.mailbox)]).toEqual([[OSKAR], ['02-02 10:00']]);
  });
});

describe('the description', () => {
  test('is valid OpenAPI 3.1', async () => {
    const validator = new Validator();
    expect(await validator.validate(plain(DESCRIPTION))).toEqual({ valid: true });
    expect(validator.version).toBe('3.1');
    expect(JSON.stringify(validator.resolveRefs().paths)).not.toContain('$ref');
  });

  test('has no operation whose response the tests above have not held to it', () => {
    const ids = Object.values(DESCRIPTION.paths).flatMap((item) =>
      Object.values(item).map(({ operationId }) => operationId),
    );
    expect([...exercised].sort()).toEqual(ids.sort());
  });
});

describe('tokens', () => {
  test.each([[undefined], [[]]])('with %j there is no API', async (tokens) => {
    const { handler, call } = mounted(undefined, { tokens });
    expect((await call('GET /held')).status).toBe(404);
    expect((await handler(new Request('http://localhost/api/openapi.json'))).status).toBe(404);
  });

  test('no route reaches a mailbox without the right one', async () => {
    const handler = webHandler({
      tokens: [TOKEN, { token: OTHER, mailbox: MIRA }],
      mailbox: () => expect.unreachable(),
    });
    const call = clientOf(handler);
    for (const [path, item] of Object.entries(DESCRIPTION.paths)) {
      for (const method of Object.keys(item)) {
        const route = `${method.toUpperCase()} ${path.replace('/mailboxes/{mailbox}', '').replace(/{\w+}/, 'x')}`;
        const answers = [];
        for (const token of ['', TOKEN.slice(0, -1), `${TOKEN}0`, OTHER])
          answers.push(await call(route, undefined, { token }));
        expect(answers.map(({ status }) => status)).toEqual([401, 401, 401, 403]);
        expect(answers[1].headers.get('WWW-Authenticate')).toBe('Bearer error="invalid_token"');
      }
    }
  });

  test('an address names its mailbox in any case, but never one that the token is not for', async () => {
    const [lower, upper] = [mailboxOf(MIRA), mailboxOf(MIRA, { id: 'MIRA@example.com' })];
    const mailbox = (id) => [lower, upper].find((one) => one.id === id);
    const { handler } = mounted(lower, { mailbox, tokens: [TOKEN, { token: OTHER, mailbox: MIRA }] });
    const invite = (id, uid, options) => clientOf(handler, id)('POST /events', { ...REVIEW, uid }, options);
    await invite('Mira@Example.com', 'a', { key: 'a' });
    expect((await invite(MIRA, 'a', { key: 'a' })).headers.get('Idempotent-Replayed')).toBe('true');
    await invite(upper.id, 'b', { token: OTHER });
    await invite(upper.id, 'c');
    const uidsIn = async (one) => (await one.agenda()).map(({ uid }) => uid).sort();
    expect([await uidsIn(lower), await uidsIn(upper)]).toEqual([['a', 'b'], ['c']]);
  });

  test('one for a mailbox opens that one, and no other that the host gives in its place', async () => {
    const tokens = [{ token: OTHER, mailbox: MIRA }];
    expect((await mounted(mailboxOf(MIRA), { tokens }).call('GET /held', undefined, { token: OTHER })).status).toBe(
      200,
    );
    const { handler } = mounted(mailboxOf(OSKAR), { tokens });
    expect((await clientOf(handler, MIRA)('GET /held', undefined, { token: OTHER })).status).toBe(404);
  });

  test.each([
    [{ tokens: ['secret'] }, /32 random/],
    [{ tokens: ['a'.repeat(64)] }, /32 random/],
    [{ tokens: ['changeme123-'.repeat(4).slice(0, 40)] }, /32 random/],
    [{ tokens: [`${TOKEN}\n`] }, /without blanks/],
    [{ tokens: [undefined] }, /API token/],
    [{ tokens: TOKEN }, /as a list/],
    [{ tokens: [{ token: TOKEN, mailbox: undefined }] }, /id of a mailbox/],
    [{ tokens: [{ token: TOKEN, mailboxes: [MIRA] }] }, /no field "mailboxes"/],
    [{ tokens: [RSVP.secret], rsvp: RSVP }, /differ from the RSVP secret/],
    [{ token: TOKEN }, /no field "token"/],
    [{ basePath: 'calendar' }, /basePath/],
    [{ mailbox: undefined }, /"mailbox"/],
  ])('the settings %j are refused, and no token is repeated', (options, message) => {
    expect(() => webHandler({ mailbox: () => null, ...options })).toThrow(
      expect.objectContaining({
        code: 'invalid-argument',
        message: expect.toSatisfy((text) => message.test(text) && !text.includes(TOKEN)),
      }),
    );
  });
});

describe('problems', () => {
  const asJson = { headers: { 'Content-Type': 'application/json' } };

  test.each([
    ['POST /events', { ...REVIEW, sumary: 'x' }, {}, 400, 'invalid-argument', /sumary/],
    ['POST /events', { ...REVIEW, start: 'tomorrow' }, {}, 400, 'invalid-argument', /start: Expected a time/],
    ['POST /events', { ...REVIEW, rule: 'FREQ=SOMETIMES' }, {}, 400, 'invalid-data', /SOMETIMES/],
    ['POST /events', { ...REVIEW, zone: 'Mars' }, {}, 400, 'invalid-argument', /Mars/],
    [
      'POST /events',
      { ...REVIEW, attendees: ['a@example.com\r\nBcc: b@example.com'] },
      {},
      400,
      'invalid-argument',
      /./,
    ],
    ['POST /events', '{"summary":', asJson, 400, 'invalid-argument', /not JSON/],
    ['POST /events', '['.repeat(500_000) + ']'.repeat(500_000), asJson, 400, 'invalid-argument', /not JSON/],
    ['POST /events', '{}', {}, 415, 'unsupported-media-type', /application\/json/],
    ['POST /mail', 'x', { headers: { 'Content-Encoding': 'gzip' } }, 415, 'unsupported-media-type', /Content-Encoding/],
    ['POST /mail', '', {}, 400, 'invalid-argument', /as the body/],
    ['POST /mail?dryRun=true', 'x', {}, 400, 'invalid-argument', /dryRun/],
    ['GET /agenda?from=2027-01-01', undefined, {}, 400, 'invalid-argument', /to:/],
    ['GET /events/none', undefined, {}, 404, 'not-found', /no event/],
    ['POST /held/none/approve', undefined, {}, 404, 'not-found', /./],
    ['GET /other', undefined, {}, 404, 'not-found', /nothing at this path/],
    [`DELETE ${EVENT}`, undefined, {}, 405, 'method-not-allowed', /GET, HEAD, PATCH/],
    [`POST ${EVENT}/reply`, { answer: 'accept' }, { key: '1' }, 409, 'not-allowed', /You organize/],
    [`POST ${EVENT}/cancel`, {}, { key: 'k'.repeat(256) }, 400, 'invalid-argument', /Idempotency-Key/],
  ])('%s, case %#', async (route, content, options, status, code, detail) => {
    const { call, errors } = mounted();
    await call('POST /events', REVIEW);
    expect((await call(route, content, options)).body).toMatchObject({
      status,
      code,
      detail: expect.stringMatching(detail),
    });
    expect(errors).toEqual([]);
  });

  test.each([
    [{ attendees: [MIRA, 'Ben <nobody>'] }, '#/attendees/1', /nobody/],
    [{ attendees: [{ address: 'nobody' }] }, '#/attendees/0/address', /nobody/],
    [{ attendees: [{ address: MIRA, language: 'xx' }] }, '#/attendees/0/language', /xx/],
    [{ attendees: [{ address: MIRA, zone: 'Mars' }] }, '#/attendees/0/zone', /Mars/],
    [{ organizer: 'nobody' }, '#/organizer', /nobody/],
    [{ organizer: null }, '#/organizer', /expected string or object/],
    [{ zone: 'Mars' }, '#/zone', /Mars/],
    [{ rule: 'FREQ=SOMETIMES' }, '#/rule', /SOMETIMES/],
    [{ duration: 'long' }, '#/duration', /long/],
    [{ reminders: ['PT5M', 'soon'] }, '#/reminders/1', /soon/],
    [{ attachments: [{ url: 'file:///a' }] }, '#/attachments/0', /https/],
    [{ uid: 'b-1 ' }, '#/uid', /blank/],
    [{ uid: 'b\0-1' }, '#/uid', /control/],
    [{ uid: 'b'.repeat(501) }, '#/uid', /500/],
    [{ end: '2027-02-02T12:00' }, '#', /not both/],
  ])('a wrong value is pointed at, case %#', async (fields, pointer, detail) => {
    const { body } = await mounted().call('POST /events', { ...REVIEW, ...fields });
    expect(body).toMatchObject({ status: 400, errors: [{ pointer, detail: expect.stringMatching(detail) }] });
  });

  test('each fault of a body is pointed at, up to twenty', async () => {
    const { call } = mounted();
    const { errors } = (
      await call('POST /events', { ...REVIEW, summary: 1, attendees: [MIRA, { address: BEN, role: 'optional' }] })
    ).body;
    expect(errors.map(({ pointer }) => pointer)).toEqual(['#/summary', '#/attendees/1/role']);
    expect((await call('POST /events', { attendees: Array(900).fill(1) })).body.errors).toHaveLength(20);
    expect((await call('POST /events', { attendees: Array(900_000).fill(1) })).status).toBe(413);
  });

  test.each([
    ['no length', {}],
    ['a length that is too small', { 'Content-Length': '10' }],
    ['its length', { 'Content-Length': '999999999999' }],
  ])('an endless body with %s is read no further than the limit', async (_, headers) => {
    const { call } = mounted(mailboxOf(OSKAR, { limits: { messageSize: 100_000 } }));
    for (const [route, type, most] of [
      ['POST /mail', 'message/rfc822', 100_000],
      ['POST /events', 'application/json', 2 ** 21],
    ]) {
      let read = 0;
      const pull = (stream) => {
        read += 10_000;
        stream.enqueue(new Uint8Array(10_000));
      };
      const { body } = await call(route, new ReadableStream({ pull }), {
        headers: { ...headers, 'Content-Type': type },
      });
      expect(body.code).toBe('too-large');
      expect(read).toBeLessThanOrEqual(most + 30_000);
    }
  });

  test('no value in any field fails inside the server', async () => {
    const { call, errors } = mounted(mailboxOf(OSKAR, { rsvp: RSVP }));
    const odd = [
      '',
      '\0',
      '\ud800',
      'a\r\nb',
      '__proto__',
      '0000-01-01',
      '9999-12-31T23:59:59-23:59',
      '2027-02-09',
      'P99999999999W',
      '-PT1H',
      'FREQ=SECONDLY',
      'UTC',
      MIRA,
    ];
    const text = fc.oneof({ weight: 4, arbitrary: fc.constantFrom(...odd) }, fc.string({ unit: 'binary' }));
    const someOf = (names) => fc.dictionary(fc.constantFrom(...names.split(' ')), text, { maxKeys: 2 });
    const person = someOf('address name language zone').map((fields) => ({ address: ZOE, ...fields }));
    const file = someOf('filename type').map((fields) => ({ filename: 'a', content: '', ...fields }));
    const change = fc.oneof(
      {
        weight: 3,
        arbitrary: someOf('summary url conference start end duration zone rule comment uid organizer occurrence'),
      },
      fc.record({ attendees: fc.array(fc.oneof(text, person), { maxLength: 2 }) }),
      fc.record({ attachments: fc.tuple(fc.oneof(file, someOf('url'))) }),
      fc.record({ reminders: fc.tuple(text) }),
    );
    for (const [index, fields] of fc.sample(change, { seed: 16, numRuns: 300 }).entries()) {
      await call('POST /events', { ...REVIEW, uid: `${index}`, rule: WEEKLY.RRULE });
      await call(`PATCH /events/${index}`, fields);
      await call('POST /events', { ...REVIEW, uid: `new ${index}`, ...fields });
      expect(errors, JSON.stringify(fields)).toEqual([]);
    }
  });

  const failing = (thrown) =>
    mailboxOf(OSKAR, { store: { ...memoryStore(), transaction: () => Promise.reject(thrown) } });

  test.each([
    ['a store that is away', 503, () => failing(new ImipError('unavailable', '/srv/private.db is locked'))],
    ['a store that cannot be opened', 503, () => mailboxOf(OSKAR, { store: sqliteStore('package.json/private.db') })],
    ['a fault in the code', 500, () => failing(new TypeError('private is undefined'))],
    ['a thrown text', 500, () => failing('private')],
    ["the host's wrong settings", 500, () => mailboxOf(OSKAR, { zone: 'private' })],
  ])('%s is told to the host alone', async (_, status, mailbox) => {
    const { call, errors } = mounted(undefined, { mailbox });
    const { body } = await call('POST /events', REVIEW, { key: '1' });
    expect(body.status).toBe(status);
    expect(JSON.stringify(body)).not.toContain('private');
    expect(errors.map(String)).toEqual([expect.stringContaining('private')]);
  });

  test('a failure after the commit does not pass for one of the request', async () => {
    const { call, errors } = mounted(undefined, { onCommit: () => Promise.reject(new Error('No SMTP')) });
    expect((await call('POST /events', REVIEW)).status).toBe(200);
    expect(errors).toMatchObject([{ message: 'No SMTP' }]);
  });
});
