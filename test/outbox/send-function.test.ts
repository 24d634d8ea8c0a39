import { expect, test } from 'vitest';
import { DeliveryError, readInvitations } from '../../src/exports/imip.js';
import { BEN, MIRA, NOW, OSKAR, organizing, UID } from '../mailbox/office.js';

const guests = (count) => Array.from({ length: count }, (_, index) => `guest${index}@example.net`);

test('a function gets the mail both raw and in parts', async () => {
  const [oskar, mails] = [await organizing({ summary: 'Prüfung' }, { name: 'Oskar Lind' }), []];
  expect(await oskar.send((mail) => mails.push(mail))).toMatchObject([{ item: { status: 'sent' }, error: null }]);
  const [{ raw, calendar, headers, messageId, ...rest }] = mails;
  expect(rest).toEqual({
    attachments: [],
    from: { address: OSKAR, name: 'Oskar Lind' },
    to: [MIRA, BEN],
    subject: expect.stringContaining('Prüfung'),
    text: expect.stringContaining('Prüfung'),
    html: expect.stringMatching(/^<!DOCTYPE html>.*Prüfung/s),
  });
  expect(calendar).toMatchObject({ method: 'REQUEST', type: 'text/calendar; charset=utf-8; method=REQUEST' });
  expect(headers).toEqual({ 'Message-ID': messageId, 'X-Imip-Message-ID': messageId, 'Content-Language': 'en' });
  expect([raw, calendar.content].map((input) => readInvitations(input).invitations[0].components[0].uid)).toEqual([
    UID,
    UID,
  ]);
});

test('those whom one call has reached get no second mail', async () => {
  const [oskar, calls] = [await organizing({ attendees: guests(120) }), []];
  const [{ item }] = await oskar.send(({ to }) => calls.push(to.length) < 2 || { error: 'Slow down' });
  expect([calls, item.status, item.to.toSorted()]).toEqual([[50, 50], 'waiting', guests(120).slice(50).sort()]);
});

const throwing = (error) => () => Promise.reject(error);
const giving = (result) => () => result;

test.each([
  [throwing(new TypeError('fetch failed')), 'waiting', 'fetch failed'],
  [throwing(new DeliveryError('Later')), 'waiting', 'Later'],
  [throwing(new DeliveryError('Never', { permanent: true })), 'failed', 'Never'],
  [giving(new Response('No such key', { status: 401 })), 'waiting', '401: No such key'],
  [giving(new Response('Bad address', { status: 422 })), 'failed', '422: Bad address'],
  [giving({ data: null, error: { statusCode: 500, message: 'Down' } }), 'waiting', '500: Down'],
  [giving({ ErrorCode: 406, Message: 'Inactive' }), 'waiting', 'Inactive'],
  [giving({ success: false }), 'waiting', 'refused'],
  [giving({ errors: [{ message: 'No' }] }), 'waiting', 'No'],
  [giving([{ statusCode: 403 }, {}]), 'waiting', '403'],
  [giving(new Error('Given')), 'waiting', 'Given'],
  [giving(false), 'waiting', 'refused'],
  [giving({ status: 'error', message: 'No key' }), 'waiting', 'No key'],
  [giving({ status: '500' }), 'waiting', '500'],
  [giving({ status: 75 }), 'waiting', '75'],
  [giving({ Messages: [{ Status: 'error' }] }), 'waiting', 'Status'],
  [giving({ $metadata: { httpStatusCode: 500 } }), 'waiting', '500'],
])('a failure never counts as sent (%#)', async (send, status, words) => {
  expect(await (await organizing()).send(send)).toMatchObject([
    { item: { status }, error: expect.stringContaining(words) },
  ]);
});

test('nor does one that a transport reports in its result', async () => {
  const [{ item }] = await (await organizing()).send({ sendMail: async () => ({ error: 'Down' }) });
  expect(item.status).toBe('waiting');
});

test.each([
  undefined,
  'id',
  new Response(null, { status: 202 }),
  { data: { id: 1 }, error: null },
  { ErrorCode: 0 },
  { errors: [] },
])('%o counts as sent', async (result) =>
  expect(await (await organizing()).send(giving(result))).toMatchObject([{ item: { status: 'sent' } }]),
);

test('Retry-After puts the next attempt off', async () => {
  const [{ item }] = await (await organizing()).send(
    giving(new Response('', { status: 429, headers: { 'Retry-After': '900' } })),
  );
  expect(item.dueAt - NOW.getTime()).toBeGreaterThanOrEqual(900_000);
});

test.each([
  [{ accepted: [MIRA], rejected: [BEN] }],
  [
    [
      { email: MIRA, status: 'sent' },
      { email: BEN, status: 'rejected' },
    ],
  ],
])('after %j only the refused recipient is left', async (result) => {
  expect(await (await organizing()).send(giving(result))).toMatchObject([{ item: { status: 'waiting', to: [BEN] } }]);
});
