import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { memoryStore } from '../../src/exports/imip.js';
import {
  agendaOf,
  at,
  BEN,
  calendar,
  cancellation,
  component,
  described,
  EVE,
  fromAttendee,
  MIRA,
  mail,
  mailboxOf,
  OSKAR,
  on,
  organizing,
  request,
  revision,
  sentBy,
  UID,
  WEEKLY,
} from './office.js';

const ANSWERS = ['accept', 'tentative', 'decline'];
const LINK = 'https://meet.google.com/abc-defg-hij';
const series = request({ ...WEEKLY, LOCATION: LINK });
const movedSeries = request({ ...WEEKLY, ...revision(2), DTSTART: at('02-02 12:00'), DTEND: at('02-02 13:00') });
const movedDate = request({ ...on('02-09', '02-09 14:00'), ...revision(1) });
const range = request({
  ...on('02-16', '02-16 15:00'),
  'RECURRENCE-ID': at('02-16 10:00', ';RANGE=THISANDFUTURE'),
  ...revision(1),
});
const cancelledDate = cancellation({ ...on('02-09'), ...revision(3) });
const forged = request({ ...WEEKLY, ...revision(9), LOCATION: 'https://zoom.us/j/666' }, { From: EVE });

async function miraWith(...mails) {
  const mira = mailboxOf(MIRA);
  await mira.processAll(mails);
  return mira;
}
const viewIn = async (mailbox, raw, options?) => (await mailbox.view(raw, options))[0];
const statusesIn = (mailbox, ...mails) => Promise.all(mails.map(async (raw) => (await viewIn(mailbox, raw)).status));

describe('a view', () => {
  test('is new before the mail is processed, current after, and has the answer once there is one', async () => {
    const mira = mailboxOf(MIRA);
    const facts = { uid: UID, admitted: true, verified: true, role: 'attendee', answer: null, conference: LINK };
    expect(await mira.view(series)).toMatchObject([{ ...facts, status: 'new', actions: [...ANSWERS, 'process'] }]);
    await mira.process(series);
    expect(await viewIn(mira, series)).toMatchObject({
      ...facts,
      status: 'current',
      actions: [...ANSWERS, 'propose', 'remove'],
    });
    await mira.reply(UID, 'tentative');
    expect(await viewIn(mira, series)).toMatchObject({ status: 'current', answer: 'TENTATIVE' });
  });

  test('opens no transaction, asks no policy and emits nothing', async () => {
    const [store, policy, listener] = [memoryStore(), vi.fn(), vi.fn()];
    const transaction = vi.spyOn(store, 'transaction');
    const mira = mailboxOf(MIRA, { store, policy, acceptFrom: 'known', knownSenders: [OSKAR] }).on('result', listener);
    expect(await statusesIn(mira, series, forged, cancelledDate)).toEqual(['new', 'new', 'cancelled']);
    for (const spy of [transaction, policy, listener]) expect(spy).not.toHaveBeenCalled();
  });

  test('has one item for each UID, and none for a mail without one', async () => {
    const two = mail('REQUEST', [component(), component({ UID: 'other' })]);
    expect((await mailboxOf(MIRA).view(two)).map(({ uid }) => uid)).toEqual([UID, 'other']);
    expect(await mailboxOf(MIRA).view('From: a@example.org\r\n\r\nHello')).toEqual([]);
  });

  test('of an outdated mail has the event as it now is, what has changed, and no actions', async () => {
    for (const mira of [await miraWith(series, movedSeries), await miraWith(movedSeries)]) {
      const view = await viewIn(mira, series);
      expect(view).toMatchObject({ status: 'outdated', conference: null, actions: [] });
      expect(view.event.start.hour).toBe(12);
      expect(view.changes.map(({ kind }) => kind)).toEqual(['time', 'place']);
    }
  });

  test('is outdated by a change under the same SEQUENCE, and by a higher one, but not by a second copy', async () => {
    const again = (lines) => request({ ...WEEKLY, LOCATION: LINK, ...lines });
    expect(await statusesIn(await miraWith(series, again({ ...revision(0, 1), SUMMARY: 'New' })), series)).toEqual([
      'outdated',
    ]);
    expect(
      await statusesIn(await miraWith(series, again({ ...revision(0, 1), EXDATE: at('02-09 10:00') })), series),
    ).toEqual(['outdated']);
    expect(await statusesIn(await miraWith(series, again(revision(1))), series)).toEqual(['outdated']);
    expect(await statusesIn(await miraWith(series), again(revision(1)))).toEqual(['new']);
    expect(await statusesIn(await miraWith(series, again(revision(0, 1))), series)).toEqual(['current']);
  });

  test('of a series stays current when one date moves or is cancelled, and shows that', async () => {
    const view = await viewIn(await miraWith(series, movedDate), series);
    expect([view.status, view.overrides.map(({ start }) => start.hour)]).toEqual(['current', [14]]);
    const mira = await miraWith(series, movedDate, cancelledDate);
    expect(await statusesIn(mira, series, movedDate, cancelledDate)).toEqual(['current', 'cancelled', 'cancelled']);
  });

  test('of one occurrence has that occurrence, its changes and its own answer', async () => {
    const mira = await miraWith(series);
    await mira.reply(UID, 'accept');
    const view = await viewIn(mira, movedDate);
    expect(view).toMatchObject({ status: 'new', answer: null, overrides: [], changes: [{ kind: 'time' }, {}, {}] });
    expect(view.event.start.toString()).toBe('2027-02-09T14:00:00+01:00');
    await mira.process(movedSeries);
    expect(await statusesIn(mira, movedDate)).toEqual(['outdated']);
  });

  test('knows an occurrence that is added, or named by its midnight, and a series with a stray RECURRENCE-ID', async () => {
    const added = mail('ADD', component({ ...revision(1), DTSTART: at('03-03 10:00'), DTEND: at('03-03 11:00') }));
    const midnight = request({ ...on('02-09', '02-09 14:00'), 'RECURRENCE-ID': at('02-09 00:00'), ...revision(1) });
    expect(await statusesIn(await miraWith(series, added, midnight), added, midnight)).toEqual(['current', 'current']);
    const lone = request({ ...WEEKLY, ...on('02-02') });
    expect(await viewIn(await miraWith(lone), lone)).toMatchObject({
      status: 'current',
      event: { recurrenceId: null },
    });
  });

  test.each([
    ['event-cancelled', (mira) => mira.process(cancellation(revision(1)))],
    ['owner-removed', (mira) => mira.process(cancellation({ ...revision(1), STATUS: null }))],
    ['removed', (mira) => mira.remove(UID)],
  ])('is cancelled, with no link and no actions, after %s', async (code, end) => {
    const mira = await miraWith(series);
    await end(mira);
    const expected = { status: 'cancelled', reason: { code }, event: null, conference: null, actions: [] };
    expect(await viewIn(mira, series)).toMatchObject({ ...expected, summary: 'Review' });
  });

  test('of a cancellation is cancelled at once, and outdated once the event is back', async () => {
    const cancel = cancellation(revision(1));
    expect(await viewIn(await miraWith(series), cancel)).toMatchObject({ status: 'cancelled', actions: ['process'] });
    expect(await viewIn(await miraWith(cancel), cancel)).toMatchObject({ status: 'cancelled', actions: [] });
    expect(await statusesIn(await miraWith(series, cancel, movedSeries), cancel)).toEqual(['outdated']);
  });

  test('of a published event offers to add it, and then to remove it', async () => {
    const ticket = mail('PUBLISH', component({ ATTENDEE: null }));
    expect(await viewIn(mailboxOf(MIRA), ticket)).toMatchObject({ status: 'new', role: 'none', actions: ['process'] });
    expect(await viewIn(await miraWith(ticket), ticket)).toMatchObject({ status: 'current', actions: ['remove'] });
  });

  test('has the clashes of what the mail is about, also after it is processed', async () => {
    const other = (UID, day, hour) =>
      request({ UID, DTSTART: at(`${day} ${hour}:00`), DTEND: at(`${day} ${hour}:30`) });
    const mira = await miraWith(other('a', '02-02', 10), other('b', '02-09', 14), other('c', '02-23', 15), series);
    const clashes = async (raw, options?) => (await viewIn(mira, raw, options)).clashes.map(({ uid }) => uid);
    expect([await clashes(series), await clashes(movedDate), await clashes(range)]).toEqual([['a'], ['b'], ['c']]);
    await mira.processAll([movedDate, range]);
    expect([await clashes(series), await clashes(movedDate)]).toEqual([['a', 'b', 'c'], ['b']]);
    expect(await clashes(series, { clashes: false })).toEqual([]);
  });

  test('of one date of a series that is stored in sections is right, and can be answered', async () => {
    const days = Array.from({ length: 150 }, (_, index) =>
      new Date(Date.UTC(2027, 1, 3 + index)).toISOString().slice(5, 10),
    );
    const moves = days.map((day) =>
      request({ ...on(day, `${day} 12:00`), ...revision(1), DESCRIPTION: 'x'.repeat(500) }),
    );
    const daily = request({ RRULE: 'FREQ=DAILY' });
    const mira = await miraWith(daily, ...moves);
    expect(await statusesIn(mira, daily, moves[0], cancelledDate)).toEqual(['current', 'current', 'cancelled']);
    const again = request({ ...on(days[0], `${days[0]} 15:00`), ...revision(2) });
    await mira.reply(await viewIn(mira, again), 'accept');
    expect(await statusesIn(mira, moves[0], moves[1], again)).toEqual(['outdated', 'current', 'current']);
    expect(described(await sentBy(mira))).toEqual(['REPLY 02-03 → oskar']);
  });

  test('is refused past the budget of a mail', async () => {
    const many = mail(
      'REQUEST',
      Array.from({ length: 40 }, (_, index) => component({ UID: `u${index}` })),
    );
    const views = await mailboxOf(MIRA, { limits: { mailWork: 60_000 } }).view(many);
    expect(views).toHaveLength(40);
    expect(views[0].admitted).toBe(true);
    expect(views.at(-1)).toMatchObject({
      uid: 'u39',
      admitted: false,
      reason: { code: 'limit-exceeded' },
      actions: [],
    });
  });

  test('is the same after processing, in any order of delivery, but that new becomes current', async () => {
    const mails = [series, movedSeries, movedDate, range, cancelledDate, cancellation(revision(1, 5)), forged];
    const property = fc.asyncProperty(fc.shuffledSubarray(mails), async (order) => {
      const mira = mailboxOf(MIRA);
      for (const raw of order) {
        const before = await viewIn(mira, raw);
        await mira.process(raw);
        const after = await viewIn(mira, raw);
        expect(after.status).toBe(before.status === 'new' && before.admitted ? 'current' : before.status);
        expect([after.admitted, `${after.event?.component}`]).toEqual([before.admitted, `${before.event?.component}`]);
        expect(after.actions).not.toContain('process');
      }
    });
    await fc.assert(property, { seed: 5546, numRuns: 150 });
  });
});

describe('a mail that is not admitted', () => {
  test.each([
    ['an update from someone else', forged, {}],
    ['a cancellation from someone else', cancellation(revision(9), { From: EVE }), {}],
    ['an update that names another organizer', forged.replace(`mailto:${OSKAR}`, `mailto:${EVE}`), {}],
    ['an update that fails DMARC', forged.replace(EVE, OSKAR), { authentication: 'fail' }],
    ['an exact copy from someone else', series.replace(`From: ${OSKAR}`, `From: ${EVE}`), {}],
  ])('shows the real event and cannot be answered: %s', async (_, raw, options) => {
    const mira = await miraWith(series);
    const check = async () => {
      const view = await viewIn(mira, raw, options);
      expect(view).toMatchObject({ admitted: false, verified: false, conference: LINK });
      if (view.reason.code !== 'organizer-changed') expect(view.changes).toEqual([]);
      expect(['new', 'outdated']).toContain(view.status);
      expect(view.actions).not.toContain('accept');
      await expect(mira.reply(view, 'accept')).rejects.toMatchObject({ code: 'not-allowed' });
    };
    await check();
    const [result] = await mira.process(raw, options);
    await expect(mira.reply(result, 'accept')).rejects.toMatchObject({ code: 'not-allowed' });
    await check();
    if (result.heldId) await mira.dismiss(result.heldId);
    await check();
    expect(await sentBy(mira)).toEqual([]);
  });

  test('from a stranger has no event and no link until it is approved', async () => {
    const mira = mailboxOf(MIRA, { acceptFrom: 'known' });
    const held = { status: 'new', admitted: false, reason: { code: 'unknown-sender' }, event: null, conference: null };
    expect(await viewIn(mira, series)).toMatchObject({ ...held, heldId: null, actions: ['process'] });
    const [{ heldId }] = await mira.process(series);
    expect(await viewIn(mira, series)).toMatchObject({ ...held, heldId, actions: ['approve', 'dismiss'] });
    await mira.approve(heldId);
    expect(await viewIn(mira, series)).toMatchObject({ status: 'current', admitted: true, conference: LINK });
  });

  test('for lack of authentication is current once it is approved', async () => {
    const mira = mailboxOf(MIRA);
    await mira.process(series, { authentication: 'pass' });
    const [{ heldId }] = await mira.process(movedSeries, { authentication: 'none' });
    await mira.approve(heldId);
    expect(await viewIn(mira, movedSeries, { authentication: 'none' })).toMatchObject({
      status: 'current',
      admitted: true,
    });
  });

  test('from a blocked sender says so', async () => {
    const mira = await miraWith(series);
    await mira.block(EVE);
    expect(await viewIn(mira, forged)).toMatchObject({
      status: 'outdated',
      reason: { code: 'blocked-sender' },
      conference: LINK,
    });
  });

  test('is one that came first, once the organizer has written', async () => {
    const mira = mailboxOf(MIRA);
    const early = await viewIn(mira, forged);
    expect(early).toMatchObject({ admitted: true, verified: false });
    await mira.process(series);
    await expect(mira.reply(early, 'accept')).rejects.toMatchObject({ code: 'not-allowed' });
    expect(await viewIn(await miraWith(forged, series), forged)).toMatchObject({ admitted: false, conference: LINK });
  });
});

describe("on the organizer's side", () => {
  test('a reply is new, current, outdated by the next, and cancelled with the event', async () => {
    const oskar = await organizing();
    const accepted = fromAttendee('REPLY', MIRA, 'ACCEPTED');
    const expected = { status: 'new', role: 'organizer', answer: null, actions: ['process'] };
    expect(await viewIn(oskar, accepted)).toMatchObject({ ...expected, changes: [{ kind: 'answer' }] });
    await oskar.process(accepted);
    expect(await viewIn(oskar, accepted)).toMatchObject({ status: 'current', actions: [] });
    await oskar.process(fromAttendee('REPLY', MIRA, 'DECLINED', revision(0, 1)));
    expect(await statusesIn(oskar, accepted)).toEqual(['outdated']);
    await oskar.cancel(UID);
    expect(await statusesIn(oskar, accepted)).toEqual(['cancelled']);
  });

  test('a reply to a large event shows all attendees', async () => {
    const attendees = [MIRA, ...Array.from({ length: 300 }, (_, index) => `guest${index}@example.net`)];
    const view = await viewIn(await organizing({ attendees }), fromAttendee('REPLY', MIRA, 'ACCEPTED'));
    expect(view.event.attendees.length).toBeGreaterThan(300);
  });

  test('a proposal can be approved while it is held, and has the clashes of its time', async () => {
    const oskar = await organizing({ rule: undefined });
    await oskar.invite({ uid: 'lunch', summary: 'Lunch', start: '2027-02-02T12:00', end: '2027-02-02T13:00' });
    const counter = fromAttendee('COUNTER', MIRA, 'TENTATIVE', {
      DTSTART: at('02-02 12:00'),
      DTEND: at('02-02 13:00'),
    });
    const proposal = { admitted: true, changes: [{ kind: 'time' }], clashes: [{ uid: 'lunch' }] };
    expect(await viewIn(oskar, counter)).toMatchObject({ ...proposal, status: 'new', actions: ['process'] });
    const [{ heldId }] = await oskar.process(counter);
    expect(await viewIn(oskar, counter)).toMatchObject({
      ...proposal,
      status: 'current',
      heldId,
      actions: ['approve', 'dismiss'],
    });
    await oskar.approve(heldId);
    expect(await viewIn(oskar, counter)).toMatchObject({ status: 'outdated', actions: [] });
  });

  test("the owner's sent mail is current until they change what it says", async () => {
    const oskar = await organizing({ rule: 'FREQ=DAILY;BYDAY=TU,TH;COUNT=6' });
    const next = async (to = MIRA) => (await sentBy(oskar)).find((sent) => sent.to.includes(to)).raw;
    const invitation = await next();
    await oskar.update(UID, { start: '2027-02-04T14:00' }, { occurrence: '2027-02-04' });
    const move = await next();
    expect(await viewIn(oskar, invitation)).toMatchObject({ status: 'current', role: 'organizer', actions: [] });
    expect(await statusesIn(oskar, move)).toEqual(['current']);
    await oskar.update(UID, { attendees: [MIRA], location: 'Hall' });
    const uninvitation = await next(BEN);
    expect(await statusesIn(oskar, invitation, uninvitation)).toEqual(['outdated', 'current']);
  });

  test("an attendee's sent answer is current until they give another", async () => {
    const mira = await miraWith(series);
    await mira.reply(UID, 'accept');
    const [{ raw }] = await sentBy(mira);
    expect(await viewIn(mira, raw)).toMatchObject({ status: 'current', answer: 'ACCEPTED', actions: [] });
    await mira.reply(UID, 'decline');
    expect(await viewIn(mira, raw)).toMatchObject({ status: 'outdated', answer: 'DECLINED' });
  });
});

describe('an answer to a mail counts only for the times that the mail shows', () => {
  const lettersOf = async (mira) => (await agendaOf(mira, MIRA)).map((line) => line[12]).join('');
  const added = (sequence) =>
    mail('ADD', component({ DTSTART: at('03-06 03:00'), DTEND: at('03-06 04:00'), ...revision(sequence) }));
  const withMove = mail('REQUEST', [component(WEEKLY), component(on('02-09', '02-09 12:00'))]);

  test.each([
    ['a moved date', movedDate, 'ANAA', ['series']],
    ['a moved range', range, 'AANN', ['series']],
    ['an added date', added(1), 'AAAAN', ['series']],
    [
      'a date with another title',
      request({ ...on('02-09'), SUMMARY: 'Other', ...revision(1) }),
      'AAAA',
      ['series', '02-09'],
    ],
  ])('with %s from a later mail, whenever the view was made', async (_, later, letters, subjects) => {
    for (const way of ['result', 'stale', 'fresh']) {
      const mira = mailboxOf(MIRA);
      const [[result], stale] = [await mira.process(series), await viewIn(mira, series)];
      await mira.process(later);
      await mira.reply({ result, stale, fresh: await viewIn(mira, series) }[way], 'accept');
      expect(await lettersOf(mira)).toBe(letters);
      expect(described(await sentBy(mira))).toEqual(subjects.map((subject) => `REPLY ${subject} → oskar`));
    }
  });

  test.each([
    ['as it has it', [], 'AAAA'],
    ['not once it has moved again', [movedDate], 'ANAA'],
    ['not once it has moved back', [request({ ...on('02-09'), ...revision(1) })], 'ANAA'],
  ])('a moved date in the same mail: %s', async (_, later, letters) => {
    const mira = await miraWith(withMove, ...later);
    await mira.reply(await viewIn(mira, withMove), 'accept');
    expect(await lettersOf(mira)).toBe(letters);
  });

  test('a UID still covers a moved date, which then keeps that answer', async () => {
    const mira = await miraWith(series, movedDate);
    await mira.reply(UID, 'accept');
    await mira.reply(await viewIn(mira, series), 'decline');
    expect(await lettersOf(mira)).toBe('DADD');
  });

  test.each([
    ['is named', movedDate, { occurrence: '2027-02-09' }],
    [
      "was added under the series' SEQUENCE",
      mail('ADD', component({ DTSTART: at('03-06 03:00'), DTEND: at('03-06 04:00') })),
      {},
    ],
  ])('it is refused where an unseen date %s', async (_, later, options) => {
    const mira = await miraWith(series, later);
    await expect(mira.reply(await viewIn(mira, series), 'accept', options)).rejects.toThrow(/lacks that date/);
    expect(await sentBy(mira)).toEqual([]);
  });
});

test('looking for clashes does not keep a view from reaching the 450 events that were processed', async () => {
  const raw = mail(
    'REQUEST',
    Array.from({ length: 450 }, (_, index) => component({ UID: `${index}`, RRULE: 'FREQ=DAILY' })),
  );
  const views = await (await miraWith(raw)).view(raw);
  expect(views.filter(({ status }) => status === 'current')).toHaveLength(450);
});

test('a view from before its sender was blocked stores and answers nothing', async () => {
  const mira = mailboxOf(MIRA);
  const view = await viewIn(mira, series);
  await mira.block(OSKAR);
  await expect(mira.reply(view, 'accept')).rejects.toMatchObject({ code: 'not-allowed', message: /blocked/ });
  expect([await mira.event(UID), await sentBy(mira)]).toEqual([null, []]);
});

test('a copy of a new view, and a view in the place of a UID, are refused with what to give instead', async () => {
  const mira = mailboxOf(MIRA);
  const view = await viewIn(mira, series);
  await expect(mira.reply({ ...view }, 'accept')).rejects.toThrow(/not a copy/);
  await expect(mira.propose(view, { start: '2027-02-03T10:00' })).rejects.toThrow(/view\.uid/);
});

describe('a reply to a result or a view', () => {
  const twoDates = mail(
    'REQUEST',
    ['02-09', '02-23'].map((day) => component({ ...on(day, `${day} 14:00`), ...revision(1) })),
  );
  const ways = {
    result: async (mira, raw) => (await mira.process(raw))[0],
    view: async (mira, raw) => (await mira.process(raw)) && viewIn(mira, raw),
    'view of a mail that was never processed': viewIn,
  };

  describe.each(Object.entries(ways))('given a %s', (_, read) => {
    test.each([
      ['the series', movedSeries, ['series'], 'DDDD'],
      ['one occurrence', movedDate, ['02-09'], 'ADAA'],
      ['two occurrences', twoDates, ['02-09', '02-23'], 'ADAD'],
      ['a range', range, ['02-16'], 'AADD'],
    ])('answers just %s', async (_, raw, subjects, answers) => {
      const mira = await miraWith(series);
      await mira.reply(UID, 'accept');
      await sentBy(mira);
      await mira.reply(await read(mira, raw), 'decline');
      const sent = await sentBy(mira);
      expect(described(sent)).toEqual(subjects.map((subject) => `REPLY ${subject} → oskar`));
      expect(sent[0].entries[0].thisAndFuture).toBe(raw === range);
      expect((await agendaOf(mira, MIRA)).map((line) => line[12]).join('')).toBe(answers);
      expect(await viewIn(mira, raw)).toMatchObject({ status: 'current', answer: 'DECLINED' });
    });

    test.each([
      ['moved again', request({ ...on('02-09', '02-09 16:00'), ...revision(2) }), /differs from the calendar/],
      ['cancelled', cancelledDate, /cancelled/],
      ['gone with its series', movedSeries, /differs from the calendar/],
    ])('refuses an occurrence that has since been %s', async (_, later, message) => {
      const mira = await miraWith(series);
      const stale = await read(mira, movedDate);
      await mira.process(later);
      await expect(mira.reply(stale, 'accept')).rejects.toThrow(message);
      expect(await sentBy(mira)).toEqual([]);
    });
  });

  test('leaves out a date that a later mail has replaced', async () => {
    const mira = await miraWith(series, twoDates, request({ ...on('02-09', '02-09 16:00'), ...revision(2) }));
    const view = await viewIn(mira, twoDates);
    expect([view.status, view.event.start.day, view.overrides]).toEqual(['current', 23, []]);
    await mira.reply(view, 'accept');
    expect(described(await sentBy(mira))).toEqual(['REPLY 02-23 → oskar']);
  });

  test('takes in a new mail with its answer or not at all, and emits its result', async () => {
    const listener = vi.fn();
    const mira = mailboxOf(MIRA).on('result', listener);
    const view = await viewIn(mira, calendar('REQUEST', component()));
    await expect(mira.reply(view, 'completed')).rejects.toMatchObject({ code: 'invalid-argument' });
    expect(await mira.event(UID)).toBeNull();
    await mira.reply(view, 'accept', { comment: 'Gladly' });
    expect((await sentBy(mira))[0].entries[0].comment).toBe('Gladly');
    expect(listener.mock.calls).toMatchObject([[{ outcome: 'created' }]]);
  });

  test('can be narrowed to an occurrence that the mail is about, and to no other', async () => {
    const mira = await miraWith(series, range);
    const view = await viewIn(mira, range);
    await expect(mira.reply(view, 'accept', { occurrence: '2027-02-09' })).rejects.toThrow(/lacks that date/);
    await mira.reply(view, 'accept', { occurrence: '2027-02-23' });
    expect(described(await sentBy(mira))).toEqual(['REPLY 02-23 → oskar']);
  });

  test('refuses a cancellation of one date, and what is neither a result nor a view', async () => {
    const mira = await miraWith(series);
    const results = await mira.process(cancelledDate);
    await expect(mira.reply(results[0], 'decline')).rejects.toThrow(/no invitation/);
    for (const wrong of [results, null, { uid: UID }, JSON.parse(JSON.stringify(results[0]))])
      await expect(mira.reply(wrong, 'decline')).rejects.toMatchObject({ code: 'invalid-argument' });
  });
});
