// Labels to decoders that read alike in every runtime. TextDecoder's single-byte charsets differ between them, and
// iconv-lite needs Node and is larger than all the rest of the reader.
import { Bytes, big5Supplement } from '#runtime';
import { entriesIn } from '../../generated-table.js';
import { singleByteDecoder } from './single-byte.js';
import { charsetLabels } from './table.generated.js';
import { decodeUtf7, decodeUtf32 } from './unicode.js';

export type Decoder = (bytes: Bytes) => string;

const REPLACEMENT = '\ufffd';
const [FIRST_SYLLABLE, LAST_SYLLABLE] = [0xac00, 0xd7a3];

/** Labels in use that the table lacks, or does not read as their senders mean them. */
const ALIASES: readonly (readonly [RegExp, string])[] = [
  [/^(?:gb[-_]?2312|gbk|cp936|euc-cn)/, 'gb18030'],
  [/^(?:ks_?c[-_]?5601|euc-?kr)/, 'euc-kr'],
  [/^unicode$/, 'utf-16le'],
  [/^(?:(?:cs)?iso-?2022-?jp|cp5022[012])/, 'iso-2022-jp'],
  [/^(?:(?:cs)?iso-?2022-?kr|cp50225)$/, 'iso-2022-kr'],
  [/^hz(?:-gb-?2312)?$/, 'hz'],
  [/^iso-8859-8-[ei]$/, 'iso88598'],
];

// Each matches a run of pairs, a doubled tilde, or a sign that stands for nothing (RFC 1557, RFC 1843).
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are its shifts
const KOREAN_SHIFTS = /\x0e(?<pairs>[ -~]*)|\x0f|\x1b\$\)C/g;
const HZ_SHIFTS = /~\{(?<pairs>(?:[!-}][!-~])*)|~(?<tilde>~)|~\}|~\r?\n/g;

/** Holds only names that exist, which bounds it. */
const decoders = new Map<string, Decoder>();
let namesByLabel: Map<string, string> | undefined;

/** The name of the charset that a label in lower case means, or null. */
export function charsetOf(label: string): string | null {
  namesByLabel ??= new Map(
    entriesIn(charsetLabels).flatMap(([name, labels]) => labels.split(',').map((one) => [one, name])),
  );
  const key = label.replace(/^x-|:\d{4}$|[^a-z0-9]/g, '');
  const alias = ALIASES.find(([pattern]) => pattern.test(label))?.[1];
  return alias ?? namesByLabel.get(key) ?? namesByLabel.get(`x${key}`) ?? null;
}

export function decoderFor(charset: string): Decoder {
  const decoder = decoders.get(charset) ?? newDecoder(charset);
  decoders.set(charset, decoder);
  return decoder;
}

function newDecoder(charset: string): Decoder {
  const singleByte = singleByteDecoder(charset);
  if (singleByte) return singleByte;
  if (charset.startsWith('utf-7')) return (bytes) => decodeUtf7(bytes, charset === 'utf-7' ? '+' : '&');
  if (charset.startsWith('utf-32')) return (bytes) => decodeUtf32(bytes, charset);
  if (charset === 'iso-2022-kr') return shiftDecoder('euc-kr', KOREAN_SHIFTS);
  if (charset === 'hz') return shiftDecoder('gb18030', HZ_SHIFTS);
  // Chromium's keeps its shift state from one text to the next.
  if (charset === 'iso-2022-jp') return (bytes) => new TextDecoder(charset).decode(bytes);
  const decoder = new TextDecoder(charset);
  const decode = (bytes: Uint8Array) => decoder.decode(bytes);
  if (charset === 'euc-kr') return pairDecoder(decode, unifiedHangul(decode));
  return charset === 'big5' ? pairDecoder(decode, hongKongCharacters()) : decode;
}

/** For a charset that is another without the high bits of its pairs. */
function shiftDecoder(unshifted: string, shifts: RegExp): Decoder {
  return (bytes) => {
    const text = bytes.toString('latin1').replace(shifts, (...match) => {
      const { pairs = '', tilde = '' }: Record<string, string | undefined> = match.at(-1);
      return pairs.replace(/[!-~]/g, (half) => String.fromCharCode(half.charCodeAt(0) | 0x80)) + tilde;
    });
    return decoderFor(unshifted)(Bytes.from(text, 'latin1'));
  };
}

/** For a charset of one or two bytes a character. `known` has the pairs that not every TextDecoder has. */
function pairDecoder(decode: (bytes: Uint8Array) => string, known: Map<number, string>): Decoder {
  const characterOf = (lead: number, trail: number) => {
    const read = decode(Uint8Array.of(lead, trail));
    const character = /^[^\0-\x9f\ufffd]+$/.test(read) ? read : REPLACEMENT;
    known.set((lead << 8) | trail, character);
    return character;
  };
  return (bytes) => {
    const pieces: string[] = [];
    for (let start = 0, index = 0; start < bytes.length; start = index) {
      while ((bytes[index] ?? 0x80) < 0x80) index++;
      if (index > start) pieces.push(bytes.toString('latin1', start, index));
      if (index === bytes.length) break;
      const [lead = 0, trail = 0] = [bytes[index], bytes[index + 1]];
      const character = known.get((lead << 8) | trail) ?? characterOf(lead, trail);
      pieces.push(character);
      // A stray lead byte must not swallow the line break or the delimiter after it.
      index += character === REPLACEMENT && trail < 0x80 ? 1 : 2;
    }
    return pieces.join('');
  };
}

/** Windows' code page 949 gives the syllables that KS X 1001 lacks, in order, to the pairs that it leaves free. */
function unifiedHangul(decode: (bytes: Uint8Array) => string): Map<number, string> {
  const standard: number[] = [];
  for (let lead = 0xb0; lead <= 0xc8; lead++) for (let trail = 0xa1; trail <= 0xfe; trail++) standard.push(lead, trail);
  const taken = new Set(decode(Uint8Array.from(standard)));
  // KS X 1001:1998 added these two.
  const pairs = new Map([
    [0xa2e6, '€'],
    [0xa2e7, '®'],
  ]);
  for (let pair = 0x8141, code = FIRST_SYLLABLE; code <= LAST_SYLLABLE; code++) {
    const syllable = String.fromCharCode(code);
    if (taken.has(syllable)) continue;
    while (!isFreeInKorean(pair >> 8, pair & 0xff)) pair++;
    pairs.set(pair++, syllable);
  }
  return pairs;
}

function isFreeInKorean(lead: number, trail: number): boolean {
  return /[a-z]/i.test(String.fromCharCode(trail)) || (trail >= 0x81 && trail <= (lead < 0xa1 ? 0xfe : 0xa0));
}

function hongKongCharacters(): Map<number, string> {
  const pairs = new Map<number, string>();
  for (const [lead, row] of entriesIn(big5Supplement)) {
    for (const [index, character] of row.split(',').entries())
      if (character) pairs.set((Number(lead) << 8) | (0x40 + index), character);
  }
  return pairs;
}
