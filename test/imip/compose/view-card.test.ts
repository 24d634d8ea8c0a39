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
  organizing,
  request,
  revision,
  sentBy,
  UID,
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
  expect(renderCard((await mira.view(forged))[0]).text).toContain('has not been applied.\n\n(no title)');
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
