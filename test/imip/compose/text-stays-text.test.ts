import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isMailAddress, readCalendar } from '../../../src/ical/index.js';
import { renderCard } from '../../../src/imip/compose/index.js';
import { composed, MIRA, meeting, OSKAR } from './messages.js';

const PIECES = [
  ...['\r\n', '\n', '\r', '\0', '\u0085', '\u2028', '\u202e', '\u001b[31m', '\ud800', '"', "'", '\\', ',', ';', ' '],
  ...['Bcc: ben@example.net', '<ben@example.net>', '=?utf-8?q?=0D=0A?=', 'END:VEVENT', 'ATTENDEE:mailto:b@example.net'],
  ...['<script>', '</title>', '<img src=x>', ' onclick=', 'javascript:go()', 'https://example.net/', 'mailto:', '&lt;'],
];
const awkwardText = fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 8 }).map((some) => some.join(''));
const OWN_TAGS = /^<\/?(!DOCTYPE|html|head|meta|title|body|div|table|tr|td|span|bdi|s|br|a)\b/;
const OWN_ATTRIBUTES = / (class|lang|dir|style|role|aria-\w+|cell\w+|href|target|rel|charset|name|content)="[^"]*"/g;

const linksOf = (html) => [...html.matchAll(/href="([^"]*)"/g)].map(([, link]) => link);
const cardOf = (fields) => renderCard({ method: 'REQUEST', components: [meeting(fields)] });

test('no text adds a header, a recipient, a calendar line, markup or a control character', async () => {
  const names = (mail) => mail.headerLines.map(({ key }) => key);
  const ordinary = await composed();
  const property = fc.asyncProperty(awkwardText, async (text) => {
    const fields = { summary: text, location: text, description: text, comment: text, url: text };
    const mail = await composed({
      entries: [meeting({ ...fields, organizer: { ...OSKAR, name: text }, attendees: [{ ...MIRA, name: text }] })],
      from: { ...OSKAR, name: text },
      comment: text,
      changes: [{ kind: 'title', recurrenceId: null, before: text, after: text }],
      inReplyTo: `${text} ${text}x x`,
    });
    expect(names(mail)).toEqual(names(ordinary));
    expect(mail.from.value.map(({ address }) => address)).toEqual([OSKAR.address]);
    expect(mail.subject + mail.from.value[0].name).not.toMatch(/[\p{Cc}\u2028\u202e]/u);
    expect(mail.text).not.toMatch(/[^\P{Cc}\n]|[\u2028\u202e]/u);
    expect(readCalendar(mail.calendar).calendars).toMatchObject([
      { components: [{ attendees: [{ address: MIRA.address }] }] },
    ]);
    const tags = mail.html.replace(/<style>[^<]*<\/style>(?=<\/head>)/, '').match(/<[^>]*>/g);
    expect(tags.filter((tag) => !OWN_TAGS.test(tag) || /["=]/.test(tag.replace(OWN_ATTRIBUTES, '')))).toEqual([]);
    expect(linksOf(mail.html).filter((link) => !/^(https:\/\/|mailto:)/.test(link))).toEqual([]);
  });
  await fc.assert(property, { seed: 6047, numRuns: 150 });
});

test('only http, https and mailto addresses become links', () => {
  const description = [
    'See (https://example.org/a?b=1&c=2), http://example.org/x_(y). Or mailto:ben@example.net!',
    'javascript:go() data:text/html,x file:///notes.txt ftp://example.org/ https://example.org/案内。',
  ].join('\n');
  expect(linksOf(cardOf({ description, url: 'javascript:go()', organizer: null, attendees: [] }).html)).toEqual([
    'https://example.org/a?b=1&amp;c=2',
    'http://example.org/x_(y)',
    'mailto:ben@example.net',
    'https://example.org/案内',
  ]);
});

test('an address brings no parameters into its link', () => {
  const { html } = cardOf({ organizer: null, attendees: ['ben?subject=hello@example.net'] });
  expect(linksOf(html)).toEqual(['mailto:ben%3Fsubject%3Dhello@example.net']);
});

test('a comma in an address starts no second recipient', async () => {
  expect((await composed({ to: ['mira,ben@example.com'] })).to.value).toHaveLength(1);
});

test('whatever counts as a mail address can be written to, as one recipient', async () => {
  const piece = fc.string({ unit: fc.constantFrom(...'a.()[]=?ü\u00ad％-😀'), minLength: 1, maxLength: 6 });
  const address = fc.tuple(piece, piece).map((pieces) => pieces.join('@'));
  const property = fc.asyncProperty(address.filter(isMailAddress), async (to) => {
    expect((await composed({ to: [to] })).to.value).toHaveLength(1);
  });
  await fc.assert(property, { seed: 5, numRuns: 100 });
});
