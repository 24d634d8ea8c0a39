import { simpleParser } from 'mailparser';
import { describe, expect, it } from 'vitest';
import { parseMessage } from '../../src/exports/mime.js';
import { readInvitations } from '../../src/imip/index.js';
import { fixtureMails, leaf, lines, multipart, NESTED } from './mails.js';

const CALENDAR = leaf(
  'text/calendar; method=REQUEST',
  lines(
    'BEGIN:VCALENDAR',
    'VERSION:2.0',
    'BEGIN:VEVENT',
    'UID:a',
    'DTSTART:20270202T100000Z',
    'END:VEVENT',
    'END:VCALENDAR',
  ),
);
const TEXT = leaf('text/plain', 'Hello');
const HTML = leaf('text/html', '<p>Hello</p>');
const forwarded = (content, disposition = 'inline') =>
  leaf('message/rfc822', lines('From: oskar@example.org', content), `Content-Disposition: ${disposition}`);

async function originsIn(content) {
  const { invitations } = readInvitations(await simpleParser(lines('From: eve@example.net', content)));
  return invitations.map(({ origin }) => origin);
}

describe('a ParsedMail', () => {
  it.each(fixtureMails())('of %s gives the invitations of its bytes', async (_, bytes) => {
    const asJson = (input) => JSON.stringify(readInvitations(input).invitations);
    expect(asJson(await simpleParser(bytes))).toBe(asJson(bytes));
  });

  it('keeps the header, the text and the charset of each attachment', async () => {
    const calendar = leaf('text/calendar; charset=koi8-r', '=C4=C1', 'Content-Transfer-Encoding: quoted-printable');
    const mail = parseMessage(await simpleParser(lines('Subject: Café 日本', multipart('mixed', 'b', TEXT, calendar))));
    expect([mail.header('subject'), mail.body().text(), mail.get('2').text()]).toEqual(['Café 日本', 'Hello', 'да']);
  });

  it.each([
    ['alone', CALENDAR],
    ['beside the text', multipart('alternative', 'a', TEXT, CALENDAR)],
    ['nested', multipart('mixed', 'a', multipart('alternative', 'b', TEXT, HTML, CALENDAR))],
    ['beside a forward', multipart('mixed', 'a', forwarded(TEXT), CALENDAR)],
  ])("shows the sender's own calendar as that: %s", async (_, content) => {
    expect(await originsIn(content)).toEqual(['mail']);
  });

  const contents = [CALENDAR, ...[[], [TEXT], [HTML]].map((bodies) => multipart('mixed', 'f', ...bodies, CALENDAR))];
  const forwards = contents.flatMap((content) => [forwarded(content), forwarded(content, 'attachment')]);
  const mails = forwards.flatMap((forward) => [
    forward,
    ...[[], [TEXT], [HTML]].map((bodies) => multipart('mixed', 'a', ...bodies, forward)),
    multipart('mixed', 'a', multipart('mixed', 'b', TEXT, forward)),
  ]);

  it("never shows a forwarded calendar as the sender's own", async () => {
    for (const mail of mails) expect(await originsIn(mail), mail).toEqual(['forward']);
  });

  it('is refused once JSON has spoiled it', async () => {
    const spoiled = JSON.parse(JSON.stringify(await simpleParser(NESTED)));
    expect(() => parseMessage(spoiled)).toThrow(/as simpleParser gave it/);
  });
});

describe('the readable view', () => {
  it('has the text, and the HTML with its images', async () => {
    const { text, html, images } = await parseMessage(NESTED).readable();
    expect([text, html]).toEqual(['Hello', '<p>Hello <img src="data:image/png;base64,iVBORw=="></p>']);
    expect(images).toMatchObject([{ contentId: 'logo@example.com', type: 'image/png', filename: 'logo.png' }]);
  });

  it('keeps cid: links on request', async () => {
    expect((await parseMessage(NESTED).readable({ keepCidLinks: true })).html).toContain('cid:logo@example.com');
  });

  it('makes text of a mail that has only HTML', async () => {
    expect((await parseMessage(HTML).readable()).text).toBe('Hello');
  });
});
