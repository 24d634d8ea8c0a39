import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { entriesIn } from '../../src/generated-table.js';
import { charsetOf } from '../../src/mime/charsets/decoders.js';
import { singleByteCharsets } from '../../src/mime/charsets/table.generated.js';
import { decodeText, Part } from '../../src/mime/index.js';

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);

test('every charset of one byte a character reads as in iconv-lite', () => {
  const bytes = Buffer.from([65, 66, ...range(1, 255)]);
  const names = entriesIn(singleByteCharsets).map(([name]) => name);
  expect(names.length).toBeGreaterThan(70);
  const differing = names.filter((name) => decodeText(bytes, name) !== iconv.decode(bytes, name));
  // These are taken for Windows-1252, whose unassigned bytes are kept.
  expect(differing.sort()).toEqual(['ascii', 'iso88591', 'windows1252']);
});

test('every label that iconv-lite has for such a charset names it here too', () => {
  iconv.encodingExists('utf8');
  const labels = Object.keys(iconv.encodings).filter((label) => /^[a-z\d]+$/.test(label));
  const tableOf = (label) => iconv.getCodec(label).decodeBuf;
  const singleByte = labels.filter(tableOf);
  expect(singleByte.length).toBeGreaterThan(300);
  expect(singleByte.filter((label) => !tableOf(label).equals(tableOf(charsetOf(label))))).toEqual([]);
});

test.each(['ks_c_5601-1987', 'big5-hkscs', 'euc-jp'])('every pair of %s reads as in iconv-lite', (charset) => {
  const pairs = range(0x81, 0xfe).flatMap((lead) => range(0x40, 0xfe).map((trail) => Buffer.of(lead, trail)));
  const bytes = Buffer.concat(pairs.filter((pair) => !iconv.decode(pair, charset).includes('\ufffd')));
  expect(decodeText(bytes, charset) === iconv.decode(bytes, charset)).toBe(true);
});

test('a stray lead byte leaves the line break after it', () => {
  expect(decodeText(Buffer.from('a\xb0\r\nb\xb0', 'latin1'), 'euc-kr')).toBe('a\ufffd\r\nb\ufffd');
});

test.each(['utf-7', 'utf-7-imap', 'utf-32', 'utf-32be'])('%s is read', (charset) => {
  const text = 'Café + 会議 & 😀?-';
  expect(decodeText(iconv.encode(text, charset, { addBOM: false }), charset)).toBe(text);
});

test.each([
  ['cp850', 'Grüße'],
  ['euc-kr', '회의 똠'],
  ['big5', '會議'],
  ['gb2312', '会议'],
  ['utf-16', 'a😀'],
  ['utf-16be', 'a😀'],
])('what is written in %s is read back by iconv-lite', (charset, content) => {
  expect(iconv.decode(Buffer.from(Part.create({ content, parameters: { charset } }).bytes()), charset)).toBe(content);
});
