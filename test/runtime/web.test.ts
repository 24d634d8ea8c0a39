import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as node from '../../src/runtime/node.js';
import * as web from '../../src/runtime/web.js';

const check = (...parts) => fc.assert(fc.property(...parts), { seed: 15, numRuns: 500 });
const both = (ask) => expect(ask(web)).toEqual(ask(node));

const bytes = fc.oneof(
  fc.uint8Array(),
  fc
    .array(fc.constantFrom(0, 10, 45, 0x80, 0xbb, 0xbf, 0xc3, 0xd8, 0xed, 0xef, 0xf0))
    .map((all) => Uint8Array.from(all)),
);
const text = fc.string({ unit: fc.constantFrom(...'Aa0f9+/-_ \r\n*é€', '\ud800', '😀') });
const place = fc.nat(14);

test('has all that the Node runtime has', () => {
  expect(Object.keys(web).sort()).toEqual(Object.keys(node).sort());
});

test('reads bytes as Node does, damaged ones too', () => {
  const encoding = fc.constantFrom('utf8', 'latin1', 'utf16le', 'base64', 'base64url', 'hex');
  check(bytes, encoding, place, place, (input, name, start, end) => {
    both(({ toBytes }) => [toBytes(input).toString(name), toBytes(input).toString(name, start, end)]);
    both(({ isUtf8, isAscii }) => [isUtf8(input), isAscii(input)]);
  });
});

test('makes bytes of text as Node does', () => {
  check(
    text,
    fc.constantFrom('utf8', 'latin1', 'base64', 'hex'),
    fc.constantFrom('', '=', '==\r\n'),
    (some, name, end) => {
      const input = (name === 'utf8' || name === 'latin1' ? some : some.replace(/[^\0-\xff]/g, '')) + end;
      both(({ Bytes }) => [[...Bytes.from(input, name)], Bytes.byteLength(input)]);
      both(({ sha256 }) => [sha256([input, end], 'hex'), sha256([input], 'base64url')]);
    },
  );
});

test('hashes texts of every length around the first blocks, and a long one, as Node does', () => {
  for (const length of [...Array(300).keys(), 1_000_000])
    both(({ sha256 }) => sha256(['é', 'a'.repeat(length)], 'hex'));
  both(({ sha256 }) => sha256([], 'hex'));
});

test('searches, copies and joins as Node does', () => {
  check(bytes, bytes, place, place, (one, other, start, end) => {
    both(({ Bytes, toBytes }) => {
      const [source, target] = [toBytes(one), Bytes.alloc(8, 1)];
      const copied = source.copy(target, Math.min(start, 8), 0, end);
      const found = [source.subarray(start, end), other, '\n-', 45].map((sought) => source.indexOf(sought, 1));
      return [copied, [...target], found, source.equals(other), [...Bytes.concat([one, other], end)]];
    });
  });
});

test('calls listeners as Node does', () => {
  both(({ EventEmitter }) => {
    const [emitter, heard] = [new EventEmitter(), []];
    const leaving = (value) => heard.push(`leaving ${value}`);
    emitter.on('result', leaving).once('result', (value) => heard.push(`once ${value}`));
    const told = [emitter.emit('result', 1), emitter.emit('other', 2), emitter.emit('result', 3)];
    return [heard, told, emitter.off('result', leaving).emit('result', 4)];
  });
});
