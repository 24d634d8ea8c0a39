import { expect, test } from 'vitest';
import { cardStyleSheet, languages, renderCard } from '../../../src/exports/imip.js';
import {
  at,
  BEN,
  cancellation,
  EVE,
  fromAttendee,
  MIRA,
  mailboxOf,
  OSKAR,
  on,
  organizing,
  request,
  revision,
  sentBy,
  UID,
  WEEKLY,
} from '../../mailbox/office.js';

const LINK = 'https://meet.google.com/abc-defg-hij';
const invitation = request({ LOCATION: LINK });
const moved = request({ ...revision(1), DTSTART: at('02-02 12:00'), DTEND: at('02-02 13:00') });
const forged = request(
  { ...revision(9), LOCATION: 'https://zoom.us/j/666', COMMENT: 'Pay at zoom.us', DESCRIPTION: 'https://zoom.us/x' },
  { From: `Oskar Lind <${EVE}>` },
);

async function viewAfter(mails: string[], mail: string, options = {}) {
  const mira = mailboxOf(MIRA, options);
  await mira.processAll(mails);
  return (await mira.view(mail))[0];
}

test.each([
  ['new', [], 'This is not in your calendar yet.'],
  ['current', [invitation], 'Your calendar is up to date.'],
  ['outdated', [moved], 'This mail is out of date.\nThe event is shown as it now stands.'],
  ['cancelled', [invitation, cancellation(revision(1))], 'This has been cancelled.'],
  ['cancelled', [invitation, cancellation({ ...revision(1), STATUS: null })], 'You are no longer invited.'],
])('the card of a view that is %s says so, in every language', async (status, mails, words) => {
  const view = await viewAfter(mails, invitation);
  const { text, html } = renderCard(view);
  expect(text).toContain(words);
  expect(html).toContain(`data-status="${status}"`);
  expect(html.includes(`href="${LINK}"`)).toBe(status === 'new' || status === 'current');
  const states = languages.map((language) => renderCard(view, { language }).text.split('\n\n')[1]);
  expect(new Set(states).size).toBe(languages.length);
});

test('an outdated card has the present time, and a current one the answer and the clashes', async () => {
  const mira = mailboxOf(MIRA);
  await mira.processAll([moved, request({ UID: 'lunch', SUMMARY: 'Lunch', DTEND: at('02-02 12:30') })]);
  await mira.reply(UID, 'accept');
  expect(renderCard((await mira.view(invitation))[0]).text).toMatch(/Changed since\n.*When: Tue 2 Feb 2027, 12:00/s);
  const { text } = renderCard((await mira.view(moved))[0]);
  expect(text).toContain('Your answer: accepted');
  expect(text).toContain('Clashes with: Lunch (Tue 2 Feb 2027, 10:00–12:30)');
});

test("a forged mail is shown as its sender's, with none of its words or links", async () => {
  const { text, html } = renderCard(await viewAfter([invitation], forged));
  expect(text).toMatch(
    /^This mail gives its sender as eve@elsewhere\.example\.\n\nWhat this mail says has not been applied\./,
  );
  expect(text + html).not.toMatch(/zoom|invites you|Oskar Lind/);
  expect(html).toContain(`href="${LINK}"`);
});

test("a stranger's held invitation has its title and time, and no link", async () => {
  const { text, html } = renderCard(await viewAfter([forged], forged, { acceptFrom: 'known' }));
  expect(text).toMatch(/held for you to review\.\n\nReview\nWhen: Tue 2 Feb 2027, 10:00–11:00 \(Europe\/Berlin\)\n$/);
  expect(html).not.toContain('href');
});

test('an event that does not come from its organizer names the address that sent it', async () => {
  const { text } = renderCard(await viewAfter([], forged));
  expect(text).toMatch(/^eve@elsewhere\.example invites you.*not from the organizer’s address/s);
});

test('a refused mail of which nothing was read has a card too', async () => {
  const mira = mailboxOf(MIRA);
  await mira.block(EVE);
  expect(renderCard((await mira.view(forged))[0]).text).toContain('blocked its sender.\n\n(no title)');
});

test("the organizer sees a reply with everyone's answers, a proposal beside the time, and their own mail", async () => {
  const oskar = await organizing();
  const textOf = async (mail) => renderCard((await oskar.view(mail))[0]).text;
  expect(await textOf((await sentBy(oskar))[0].raw)).toMatch(/^You sent this mail\./);
  await oskar.process(fromAttendee('REPLY', BEN, 'DECLINED'));
  expect(await textOf(fromAttendee('REPLY', MIRA, 'ACCEPTED'))).toMatch(/has accepted.*ben@example.net \(declined\)/s);
  const counter = fromAttendee('COUNTER', MIRA, 'TENTATIVE', { DTSTART: at('02-02 12:00'), DTEND: at('02-02 13:00') });
  expect(await textOf(counter)).toMatch(/Proposed changes\n.*→ Tue 2 Feb 2027, 12:00.*When: Tue 2 Feb 2027, 10:00/s);
});

test('a processed update shows the changes of its result', async () => {
  const mira = mailboxOf(MIRA);
  const [, [{ changes }]] = await mira.processAll([invitation, moved]);
  expect(renderCard((await mira.view(moved))[0], { changes }).text).toMatch(/has updated.*Moved: /s);
});

test('with classes there is no style attribute, and the style sheet has every class', async () => {
  const buttons = '<button class="imip-button imip-primary">Yes</button>';
  const { html } = renderCard(await viewAfter([moved], invitation), { styles: 'classes', buttons });
  expect(html).toContain(`<div class="imip-buttons">${buttons}</div>`);
  expect(html).not.toMatch(/style=|<style/);
  const names = html.match(/imip-[\w-]+/g);
  expect(names.filter((name) => !cardStyleSheet().includes(`.${name}{`))).toEqual([]);
});

test('wrong options, and what is neither a view nor an invitation, are refused', async () => {
  const view = await viewAfter([], invitation);
  for (const options of [{ styles: 'css' }, { colorScheme: 'night' }, { buttons: ['<b>'] }])
    expect(() => renderCard(view, options)).toThrow(expect.objectContaining({ code: 'invalid-argument' }));
  for (const wrong of [[view], undefined]) expect(() => renderCard(wrong)).toThrow(/Give one of the views/);
});

const series = request(WEEKLY);
const onwards = (day: string) => ({ 'RECURRENCE-ID': at(`${day} 10:00`, ';RANGE=THISANDFUTURE') });
const textAfter = async (mails: string[], mail: string) => renderCard(await viewAfter(mails, mail)).text;
const textIn = async (mailbox, mail: string) => renderCard((await mailbox.view(mail))[0]).text;
const takeover = request(
  {
    ...revision(9),
    ORGANIZER: `mailto:${EVE}`,
    SUMMARY: 'Other',
    LOCATION: 'https://zoom.us/j/666',
    DTSTART: at('03-03 03:00'),
    DTEND: at('03-03 04:00'),
  },
  { From: EVE },
);

test('a held mail says why it is held and what approving would change, with nothing of it to click', async () => {
  for (const mails of [[invitation], [invitation, takeover]]) {
    const view = await viewAfter(mails, takeover);
    expect(view.changes.map(({ kind }) => kind)).toEqual(expect.arrayContaining(['time', 'title', 'organizer']));
    const { text, html } = renderCard(view);
    expect(text).toMatch(
      /hands the event over.*If you approve\n.*3 Mar 2027.*Other.*→ eve@.*\n\nReview\nWhen: Tue 2 Feb/s,
    );
    expect(html).not.toContain('href="https://zoom');
  }
});

test('a held cancellation and an uninvited reply say what approving would do', async () => {
  const cancel = cancellation({ ...revision(9), ORGANIZER: `;SENT-BY="mailto:${EVE}":mailto:${OSKAR}` }, { From: EVE });
  expect(await textAfter([invitation, cancel], cancel)).toMatch(/If you approve\n.*cancelled/);
  const reply = fromAttendee('REPLY', EVE, 'ACCEPTED');
  expect(await textIn(await organizing(), reply)).toMatch(/was not invited.*If you approve\n[^\n]*eve@/s);
});

test('each reason for not admitting a mail has its own words, in every language', async () => {
  const mira = mailboxOf(MIRA);
  await mira.process(invitation);
  const views = [
    ...(await mira.view(forged)),
    ...(await mira.view(takeover)),
    ...(await mira.view(moved, { authentication: 'fail' })),
  ];
  await mira.block(OSKAR);
  views.push(...(await mira.view(moved)));
  for (const language of languages)
    expect(new Set(views.map((view) => renderCard(view, { language }).text.split('\n')[3])).size).toBe(4);
});

test('a mail that is too large to view is not said to be unapplied', async () => {
  const [view] = await mailboxOf(MIRA, { limits: { mailWork: 1 } }).view(invitation);
  expect(renderCard(view).text).toContain('too large to be checked');
  expect(renderCard(view).text).not.toContain('not been applied');
});

test("an attendee's CANCEL is their declining, and is current until they answer again", async () => {
  const oskar = await organizing();
  const cancel = fromAttendee('CANCEL', BEN, 'NEEDS-ACTION', { STATUS: 'CANCELLED' });
  const standing = async () =>
    `${(await oskar.view(cancel))[0].status} ${(await textIn(oskar, cancel)).split('\n')[0]}`;
  expect(await standing()).toBe(`new ${BEN} has declined this event.`);
  await oskar.process(cancel);
  expect(await standing()).toBe(`current ${BEN} has declined this event.`);
  await oskar.process(fromAttendee('REPLY', BEN, 'ACCEPTED', { DTSTAMP: revision(5).DTSTAMP }));
  expect(await standing()).toBe(`outdated ${BEN} has declined this event.`);
});

test("a series' card shows a range as one", async () => {
  const range = request({ ...on('02-16', '02-16 13:00'), ...onwards('02-16'), ...revision(1) });
  expect(await textAfter([series, range], series)).toMatch(
    /from Tue 16 Feb 2027, 10:00 on\w* → Tue 16 Feb 2027, 13:00/,
  );
});

test("a series' card has the answers that differ for single dates: the owner's, or the guests'", async () => {
  const mira = mailboxOf(MIRA);
  await mira.process(series);
  await mira.reply(UID, 'accept');
  await mira.process(request({ ...on('02-09', '02-13 13:00'), ...revision(1) }));
  await mira.reply(UID, 'decline', { occurrence: '2027-02-16' });
  expect(await textIn(mira, series)).toMatch(/Sat 13 Feb.*Your answer: no answer\)\n.*16 Feb.*Your answer: declined/);
  const [oskar, reply] = [await organizing(), fromAttendee('REPLY', BEN, 'ACCEPTED')];
  await oskar.processAll([reply, fromAttendee('REPLY', BEN, 'DECLINED', on('02-16'))]);
  expect(await textIn(oskar, reply)).toMatch(/16 Feb.*\(ben@[^:]*: declined\)/);
});

test.each([
  ['CANCELLED', 'event-cancelled'],
  [null, 'owner-removed'],
])('a CANCEL from the first date on with the STATUS %s ends the series as %s', async (STATUS, code) => {
  const cancel = cancellation({ ...on('02-02'), ...onwards('02-02'), ...revision(1), STATUS });
  expect(await viewAfter([series, cancel], series)).toMatchObject({ status: 'cancelled', reason: { code } });
});

test.each([
  ['dismiss', /proposes a new time.*You have declined this proposal.*15:00/s],
  ['approve', /proposes a new time.*now has the proposed time.*15:00/s],
])('a proposal says what became of it after %s', async (act, words) => {
  const oskar = await organizing();
  const counter = fromAttendee('COUNTER', BEN, 'TENTATIVE', { DTSTART: at('02-02 15:00'), DTEND: at('02-02 16:00') });
  await oskar[act]((await oskar.process(counter))[0].heldId);
  expect(await oskar.view(counter)).toMatchObject([{ admitted: true, actions: [] }]);
  expect(await textIn(oskar, counter)).toMatch(words);
});

test("a stranger's time does not stand under the title of a cancelled event", async () => {
  const stranger = request({ ...revision(9), DTSTART: at('03-03 10:00'), DTEND: at('03-03 11:00') }, { From: EVE });
  const { text, html } = renderCard(await viewAfter([invitation, cancellation(revision(1))], stranger));
  expect(text).toContain('This has been cancelled.');
  expect(text).toMatch(/If you approve\n.*3 Mar 2027.*\n\nReview\n$/s);
  expect(html).not.toContain('imip-leaf');
});

test('an uninvitation that is out of date still reads as one', async () => {
  const uninvitation = cancellation({ ...revision(1), STATUS: null });
  expect(await textAfter([invitation, uninvitation, request(revision(2))], uninvitation)).toMatch(
    /has removed you.*out of date/s,
  );
});

test('a description in HTML is shown as text, and a view that went through JSON is refused', async () => {
  const view = await viewAfter([], request({ DESCRIPTION: '<p>Hello<br><b>world</b></p>' }));
  expect(renderCard(view).text).toContain('Hello\nworld');
  expect(() => renderCard(JSON.parse(JSON.stringify(view)))).toThrow(/through JSON/);
});
