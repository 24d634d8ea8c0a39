// A room behind Postmark: its inbound webhook brings mail in parts, and its HTTP API sends the answers.
// Give Postmark the URL https://imip:WEBHOOK_PASSWORD@your.host/, behind a proxy that does TLS.
// Postmark tells no DMARC verdict, so From is believed: see docs/security.md.
import { createHash, timingSafeEqual } from 'node:crypto';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { acceptWhenFree, Mailbox } from 'imip';
import { sqliteStore } from 'imip/sqlite';

const {
  ROOM = '',
  WEBHOOK_PASSWORD,
  POSTMARK_TOKEN = '',
  POSTMARK_URL = 'https://api.postmarkapp.com',
  PORT = 8025,
} = process.env;
if (!WEBHOOK_PASSWORD) throw new Error('Set WEBHOOK_PASSWORD, or anyone could post mail in any name.');
const room = new Mailbox({ addresses: [ROOM], store: sqliteStore('room.db'), policy: acceptWhenFree() });

const digest = (text = '') => createHash('sha256').update(text).digest();
const expected = digest(`Basic ${btoa(`imip:${WEBHOOK_PASSWORD}`)}`);

/**
 * @typedef {Record<'From' | 'To' | 'Cc' | 'Subject' | 'Date' | 'OriginalRecipient', string> & {
 *   RawEmail?: string,
 *   Headers: { Name: string, Value: string }[],
 *   Attachments: { Name: string, ContentType: string, Content: string }[],
 * }} Inbound
 */

const server = createServer(async (request, response) => {
  if (!timingSafeEqual(digest(request.headers.authorization), expected)) return response.writeHead(401).end();
  try {
    const mail = /** @type {Inbound} */ (await json(request));
    // RawEmail is there if the server is set to include it, and is the better input.
    const results = await room.process(mail.RawEmail ?? partsOf(mail), {
      addressed: room.isOwner(mail.OriginalRecipient),
    });
    for (const { outcome, reason } of results) console.log(outcome, reason.code);
    response.end();
    await room.send(sendByPostmark);
  } catch (error) {
    console.error(error);
    // Postmark tries again after any status but 200 and 403.
    if (!response.headersSent) response.writeHead(500).end();
  }
});
server.listen(Number(PORT), '127.0.0.1', () => {
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
  console.log(`Listening on port ${port}`);
});
setInterval(() => room.send(sendByPostmark).catch(console.error), 60_000);

/** @param {Inbound} mail @returns {import('imip').MailParts} */
function partsOf(mail) {
  return {
    from: mail.From,
    to: mail.To,
    cc: mail.Cc,
    subject: mail.Subject,
    headers: [{ Name: 'Date', Value: mail.Date }, ...mail.Headers].map(
      ({ Name, Value }) => /** @type {const} */ ([Name, Value]),
    ),
    attachments: mail.Attachments.map(({ Name, ContentType, Content }) => ({
      filename: Name,
      type: ContentType,
      content: Content,
      encoding: 'base64',
    })),
  };
}

/**
 * A Response that is not `ok` counts as a failure, and the mail stays in the outbox.
 * @param {import('imip').OutgoingMail} mail
 */
function sendByPostmark({ from, to, subject, text, html, headers, calendar }) {
  const Content = Buffer.from(calendar.content).toString('base64');
  return fetch(`${POSTMARK_URL}/email`, {
    method: 'POST',
    headers: {
      'X-Postmark-Server-Token': POSTMARK_TOKEN,
      'Content-Type': 'application/json',
      Accept: 'application/json',
    },
    signal: AbortSignal.timeout(30_000),
    body: JSON.stringify({
      From: from.address,
      To: to.join(','),
      Subject: subject,
      TextBody: text,
      HtmlBody: html,
      Headers: Object.entries(headers).map(([Name, Value]) => ({ Name, Value })),
      Attachments: [{ Name: calendar.filename, ContentType: calendar.type, Content }],
    }),
  });
}
