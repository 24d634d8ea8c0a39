import { simpleParser } from 'mailparser';
import { expect, test } from 'vitest';
import { smtpSink } from '../transport/peers.js';
import { fixture, linesOf, MIRA, workplace } from './command.js';

test.each([
  ['outlook-request', '040000008200E00074C5B7101A82E008'],
  ['google-request', 'design-sync@example.org'],
])('reply to %s prints a REPLY that another mail reader understands', async (name, uid) => {
  const { stdout, stderr, code } = await workplace().imip('reply', 'accept', fixture(name), ...MIRA, '--out', '-');
  const mail = await simpleParser(stdout);
  const calendar = mail.attachments[0].content.toString().replaceAll('\r\n ', '');
  expect(mail.to.value).toMatchObject([{ address: 'oskar@example.org' }]);
  expect(calendar).toContain('METHOD:REPLY');
  expect(calendar).toContain(`UID:${uid}`);
  expect(calendar.match(/^ATTENDEE.*/gm)).toEqual([
    expect.stringMatching(/PARTSTAT=ACCEPTED.*:mailto:mira@example.com/),
  ]);
  expect(stderr).toMatch(/^accepted /);
  expect(code).toBe(0);
});

test('reply delivers to an SMTP server', async () => {
  const { mails, url } = await smtpSink();
  const { json } = workplace({ IMIP_SMTP: url });
  const [line] = await json('reply', 'decline', fixture('google-request'), ...MIRA, '--comment', 'On holiday');
  expect(line).toMatchObject({ to: ['oskar@example.org'], status: 'sent' });
  expect(mails).toMatchObject([{ from: 'mira@example.com', to: ['oskar@example.org'] }]);
  expect(await simpleParser(mails[0].source)).toMatchObject({
    messageId: line.messageId,
    text: expect.stringContaining('On holiday'),
  });
});

test('mail waits in the outbox, outlives a failing server, and is sent once', async () => {
  let refusal = [451, 'Not now'];
  const { mails, url } = await smtpSink({ refuse: () => refusal });
  const { imip, json } = workplace();
  const queued = await imip('reply', 'accept', fixture('google-request'), ...MIRA);
  expect(queued.stderr).toContain('imip outbox send --smtp URL --as mira@example.com');
  expect(await imip('outbox', '--smtp', url)).toMatchObject({ code: 75 });
  const [item] = await json('outbox');
  expect(item).toMatchObject({ status: 'waiting', attempts: 1, error: expect.stringContaining('Not now') });

  refusal = null;
  expect(await json('outbox', 'retry', item.id, '--smtp', url)).toMatchObject([{ id: item.id, status: 'sent' }]);
  expect(mails.map(({ source }) => source)).toEqual([(await imip('outbox', 'show', item.id)).stdout]);
  expect(await json('prune', '--older-than', '0d')).toEqual([{ tombstones: 0, sent: 1 }]);
});

test('with --json, --out - keeps standard output to JSON Lines', async () => {
  const args = ['reply', 'tentative', fixture('google-request'), ...MIRA, '--out', '-', '--json'];
  const { stdout } = await workplace().imip(...args);
  expect(linesOf(stdout)).toMatchObject([{ status: 'printed', raw: expect.stringContaining('method=REPLY') }]);
});

test.each([
  [['reply', 'accept', 'gone.eml'], 66, 'There is no such file'],
  [['reply', 'accept', fixture('no-calendar')], 65, 'no calendar data'],
  [['reply', 'accept', fixture('google-request'), '--smtp', 'mail.example.com'], 64, 'smtp://'],
  [['reply', 'accept', fixture('google-request'), '--out', fixture('no-calendar')], 73, 'in the way'],
])('%j ends with %i and names the cause', async (args, code, cause) => {
  const run = await workplace().imip(...args, ...MIRA);
  expect(run).toMatchObject({ stdout: '', code, stderr: expect.stringContaining(cause) });
  expect(run.stderr).not.toMatch(/^ +at /m);
});
