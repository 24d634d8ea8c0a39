import { expect, it } from 'vitest';
import { parseMessage, readMessage } from '../../src/exports/mime.js';
import { leaf, multipart } from './mails.js';

const nested = (depth) => 'Content-Type: message/rfc822\r\n\r\n'.repeat(depth);
const withParts = (count) => multipart('mixed', 'b', ...Array(count - 1).fill('\r\nx'));
const withHeader = (size) => `X: ${'a'.repeat(size - 5)}\r\n\r\n`;
const exceeding = (limit) => expect.objectContaining({ code: 'limit-exceeded', limit });

it.each([
  ['nesting', nested, 100],
  ['parts', withParts, 10_000],
  ['headerSize', withHeader, 1024 * 1024],
  ['messageSize', (size) => Buffer.alloc(size, 'a'), 64 * 1024 * 1024],
])('reads a mail at the limit %s, and refuses one past it by that name', (limit, make, most) => {
  expect(parseMessage(make(most)).id).toMatch(/^[01]$/);
  expect(() => parseMessage(make(most + 1))).toThrow(exceeding(limit));
});

it('counts what is inside encoded messages', () => {
  const mail = leaf('message/rfc822', btoa(withParts(10)), 'Content-Transfer-Encoding: base64');
  expect(() => parseMessage(mail, { limits: { parts: 10 } })).toThrow(exceeding('parts'));
  expect(() => parseMessage(mail, { limits: { nesting: 1 } })).toThrow(exceeding('nesting'));
});

it('bounds all the headers of a mail together', () => {
  const mail = multipart('mixed', 'b', ...Array(20).fill(withHeader(1000)));
  expect(() => parseMessage(mail, { limits: { headerSize: 1000 } })).toThrow(exceeding('headerSize'));
});

it('stops reading a stream at the size limit', async () => {
  let chunks = 0;
  async function* endless() {
    while (++chunks) yield Buffer.alloc(100);
  }
  await expect(readMessage(endless(), { limits: { messageSize: 1000 } })).rejects.toThrow(exceeding('messageSize'));
  expect(chunks).toBe(11);
});
