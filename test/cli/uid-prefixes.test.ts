import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isPrefixOf, mayStandFor, shortenerAmong } from '../../src/cli/mailbox/uid-prefixes.js';
import { invitation, MIRA, mbox, OSKAR, workplace } from './command.js';

const OUTLOOK = '040000008200E00074C5B7101A82E00800000000';
const outlookUid = (created) => `${OUTLOOK}${created}000000000000000010000000${'AB'.repeat(16)}`;
const TALK = '3f9c01d7-8a64-4b0e-b9d3-71e5a6c0f248';

async function calendarOf(summaries) {
  const place = workplace({ IMIP_AS: 'mira@example.com' });
  await place.pipe(mbox(Object.entries(summaries).map(([uid, summary]) => invitation({ uid, summary }))), 'process');
  return place;
}

test('a unique prefix does for every command that takes a UID, which says what it stands for', async () => {
  const { imip, json } = await calendarOf({ [TALK]: 'Talk', '3f9d-other': 'Other' });
  expect((await imip('show', '3f9c')).stderr).toMatch(/^"3f9c" stands for oskar@example.org · Talk · Tue 2 Feb 2027/);
  for (const words of [
    ['show', '3f9c'],
    ['reply', 'accept', '3f9c', '--dry-run'],
    ['propose', '3f9c', '--start', '3 Feb 2027 14:00'],
    ['refresh', '3f9c'],
    ['delegate', '3f9c', 'ben@example.net'],
    ['remove', '3f9c'],
  ])
    expect((await json(...words))[0].uid).toBe(TALK);
});

test("an organizer's update and cancellation take a prefix", async () => {
  const { imip, json } = workplace();
  await imip('invite', '--uid', TALK, '--title', 'Talk', '--start', '2027-02-02', '--attendee', MIRA[1], ...OSKAR);
  expect((await imip('update', '3f9c', '--location', 'Atlas', ...OSKAR)).stdout).toMatch(/^updated /);
  expect(await json('cancel', '3f9c', ...OSKAR)).toMatchObject([{ uid: TALK, method: 'CANCEL' }]);
});

test('an ambiguous prefix does nothing, and lists prefixes that work', async () => {
  const { imip, json } = await calendarOf({ [TALK]: 'Talk', [TALK.replace('8a64', '9000')]: 'Spam' });
  const { stderr, code } = await imip('reply', 'accept', '3f9c01d7');
  expect(code).toBe(64);
  expect(stderr).toMatch(/several UIDs.*\n.*\n +3f9c01d7-8 +oskar@example.org · Talk.*\n +3f9c01d7-9 .* Spam/);
  expect(await json('outbox')).toEqual([]);
});

test("a whole UID wins, but not in silence where it is another event's prefix", async () => {
  const { imip } = await calendarOf({ [TALK]: 'Talk', '3f9c01d7': 'Spam' });
  const { stdout, stderr, code } = await imip('show', '3f9c01d7', '--json');
  expect([JSON.parse(stdout).uid, code]).toEqual(['3f9c01d7', 0]);
  expect(stderr).toMatch(/whole UID of .* Spam.*\n.*\n +3f9c01d7- .* Talk/);
  expect((await imip('show', TALK)).stderr).toBe('');
});

test('the prefix of a removed event does not pass to another', async () => {
  const { imip, pipe } = await calendarOf({ [TALK]: 'Talk' });
  await imip('remove', TALK);
  await pipe(invitation({ uid: '3f9c01d7-spam' }), 'process');
  expect((await imip('reply', 'accept', '3f9c01d7')).code).toBe(64);
});

test('mail that is held as a stranger’s takes no prefix', async () => {
  const { json, pipe } = await calendarOf({ [TALK]: 'Talk' });
  const strangers = ['3f9c01d7', '3f9c01d7-spam'].map((uid) => invitation({ uid, from: 'eve@example.net' }));
  await pipe(mbox(strangers), 'process', '--accept-from', 'known');
  expect(await json('held')).toHaveLength(2);
  expect(await json('show', '3f9c01d7')).toMatchObject([{ uid: TALK }]);
});

test.each([
  ['', TALK],
  ['3f', TALK],
  ['booking-1', 'booking-12'],
  ['invitation.eml', 'invitation.eml@example.net'],
])('"%s" does not stand for %s', async (text, uid) => {
  const { imip } = await calendarOf({ [uid]: 'Talk' });
  expect((await imip('reply', 'accept', text)).code).toBe(66);
});

test("Outlook's UIDs go by what follows their common start, and JSON keeps them whole", async () => {
  const [one, other] = [outlookUid('A0B1C2D3E4F5DA01'), outlookUid('70B1C2D3E4F5DA01')];
  const { imip, json } = await calendarOf({ [one]: 'One', [other]: 'Other', 'talk@example.org': 'Talk' });
  const { stdout } = await imip('agenda', '2 Feb 2027', '--uids');
  expect(stdout.match(/(?<= {2})\S+$/gm).sort()).toEqual(['70B1C2D3', 'A0B1C2D3', 'talk@example.org']);
  expect((await json('agenda', '2 Feb 2027', '--uids')).map(({ uid }) => uid)).toContain(one);
  expect(await json('show', 'A0B1')).toMatchObject([{ uid: one }]);
  expect(await json('show', `${OUTLOOK}7`)).toMatchObject([{ uid: other }]);
  expect((await imip('show', '04000000')).code).toBe(64);
});

test('a UID that is longer than a key of the store has a prefix too', async () => {
  const uid = `long-${'x'.repeat(400)}`;
  expect(await (await calendarOf({ [uid]: 'Talk' })).json('show', uid.slice(0, 50))).toMatchObject([{ uid }]);
});

test('what is shown for a UID names it and no other', () => {
  const part = fc.constantFrom(OUTLOOK, '0000000000', 'A0B1C2D3E4F5', 'a', '1', '.eml', '😀');
  const uids = fc.uniqueArray(fc.string({ unit: part, minLength: 1, maxLength: 6 }), { maxLength: 12 });
  const property = fc.property(uids, (all) => {
    const shorten = shortenerAmong(all);
    for (const uid of all) {
      const shown = shorten(uid);
      if (shown === uid) continue;
      expect(all.filter((one) => isPrefixOf(shown, one))).toEqual([uid]);
      expect(mayStandFor(shown, uid)).toBe(true);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test('hex digits may be typed in the other case, unless a UID has them as typed', async () => {
  const uids = [outlookUid('AB12CD34EF567890'), TALK, 'cafe-one', 'CAFE-two'];
  const { json } = await calendarOf(Object.fromEntries(uids.map((uid) => [uid, 'Talk'])));
  for (const [index, prefix] of ['ab12cd34', '3F9C', 'cafe', 'CAFE'].entries())
    expect((await json('show', prefix))[0].uid).toBe(uids[index]);
});
