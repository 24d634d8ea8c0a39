import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { createTransport } from 'nodemailer';
import { SMTPServer } from 'smtp-server';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { Part, parseMessage } from '../../src/exports/mime.js';

const received = [];
const server = new SMTPServer({
  disabledCommands: ['AUTH', 'STARTTLS'],
  disableReverseLookup: true,
  async onData(stream, { envelope }, done) {
    received.push({ envelope, mail: parseMessage(await buffer(stream)) });
    done();
  },
});
const transporter = () => createTransport({ host: '127.0.0.1', port: server.server.address().port });

beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
afterAll(() => new Promise((done) => server.close(done)));

const TEXT = 'a cup of café au lait\r\n.\r\n';
const DATA = Buffer.of(0, 10, 13, 255);
const mail = Part.create({
  headers: { From: 'Ada <ada@example.com>', To: 'bea@example.com', Bcc: 'carl@example.org' },
  content: TEXT,
}).attach(Part.create({ content: DATA, filename: 'data.bin' }));

it.each([
  ['7bit', 'quoted-printable', '7bit'],
  ['8bit', '8bit', '8bitmime'],
])('a tree reaches an SMTP server whole in %s, and Bcc only in the envelope', async (transport, encoding, bodyType) => {
  const { accepted } = await mail.send(transporter(), { transport });
  const { envelope, mail: copy } = received.at(-1);
  expect(accepted).toEqual(['bea@example.com', 'carl@example.org']);
  expect([envelope.mailFrom.address, envelope.bodyType]).toEqual(['ada@example.com', bodyType]);
  expect([copy.body().text(), copy.body().encoding, copy.get('2').bytes()]).toEqual([TEXT, encoding, DATA]);
  expect(copy.header('bcc')).toBeNull();
  expect(copy.header('message-id')).toMatch(/^<.+@example\.com>$/);
  expect(Date.parse(copy.header('date'))).toBeGreaterThan(0);
});

it('a saved mail is sent on without its mbox line, to the envelope that is given', async () => {
  const saved = parseMessage('From ada Mon Jan  4 2027\nFrom: ada@example.com\nMessage-ID: <1@example.com>\n\nHello\n');
  await saved.send(transporter(), { envelope: { to: ['dana@example.net'] } });
  const { envelope, mail: copy } = received.at(-1);
  expect(envelope.rcptTo.map(({ address }) => address)).toEqual(['dana@example.net']);
  expect(Buffer.from(copy.rawHeader).toString()).toMatch(/^From: ada@example.com\r\nMessage-ID: <1@example.com>\r\n/);
});

it('a mail without a recipient is refused', async () => {
  await expect(mail.with({ headers: { To: null, Bcc: null } }).send(transporter())).rejects.toThrow(/recipient/);
});
