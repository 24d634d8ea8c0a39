import type { Bytes, Encoding } from './bytes.js';

/** Few enough for the arguments of one call. */
const CODES_AT_ONCE = 8192;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** `Bytes` for a runtime without Buffer. Each member gives what Buffer's does, for damaged input too. */
// @ts-expect-error: `from` takes other arguments than Uint8Array's, as Buffer's does.
export class WebBytes extends Uint8Array<ArrayBufferLike> implements Bytes {
  static override from(source: string | Uint8Array | ArrayBufferLike, second?: Encoding | number, length?: number) {
    if (typeof source === 'string') return bytesOfText(source, second as Encoding | undefined);
    if (ArrayBuffer.isView(source)) return WebBytes.concat([source]);
    return new WebBytes(source, second as number | undefined, length);
  }

  static alloc(length: number, fill = 0): WebBytes {
    const bytes = new WebBytes(new ArrayBuffer(length));
    return fill === 0 ? bytes : bytes.fill(fill);
  }

  static allocUnsafe(length: number): WebBytes {
    return WebBytes.alloc(length);
  }

  static concat(pieces: readonly Uint8Array[], length = pieces.reduce((sum, piece) => sum + piece.length, 0)) {
    const joined = WebBytes.alloc(length);
    let filled = 0;
    for (const piece of pieces) filled += copy(piece, joined, filled);
    return joined;
  }

  static byteLength(text: string): number {
    return /\P{ASCII}/u.test(text) ? encoder.encode(text).length : text.length;
  }

  override subarray(start?: number, end?: number): WebBytes {
    return super.subarray(start, end) as WebBytes;
  }

  override toString(encoding: Encoding = 'utf8', start = 0, end = this.length): string {
    const bytes = this.subarray(Math.max(start, 0), Math.max(end, 0));
    if (encoding === 'utf8') return decoder.decode(bytes);
    if (encoding === 'hex') return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
    // TextDecoder's Latin-1 is Windows-1252, and its UTF-16 replaces a lone surrogate.
    if (encoding === 'utf16le') return textOf(new Uint16Array(new Uint8Array(bytes).buffer, 0, bytes.length >> 1));
    if (encoding === 'base64url')
      return btoa(textOf(bytes)).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
    return encoding === 'base64' ? btoa(textOf(bytes)) : textOf(bytes);
  }

  override indexOf(sought: number | string | Uint8Array, from = 0): number {
    if (typeof sought === 'number') return super.indexOf(sought, from);
    const wanted = typeof sought === 'string' ? encoder.encode(sought) : sought;
    const [first] = wanted;
    if (first === undefined) return Math.min(from, this.length);
    let at = super.indexOf(first, from);
    while (at >= 0 && !startsAt(this, at, wanted)) at = super.indexOf(first, at + 1);
    return at;
  }

  override includes(sought: number | string | Uint8Array, from = 0): boolean {
    return this.indexOf(sought, from) >= 0;
  }

  equals(other: Uint8Array): boolean {
    return this.length === other.length && startsAt(this, 0, other);
  }

  copy(target: Uint8Array, targetStart = 0, start = 0, end = this.length): number {
    return copy(this.subarray(start, end), target, targetStart);
  }

  readUInt16LE(offset: number): number {
    return viewOf(this).getUint16(offset, true);
  }

  readUInt32LE(offset: number): number {
    return viewOf(this).getUint32(offset, true);
  }

  readInt32LE(offset: number): number {
    return viewOf(this).getInt32(offset, true);
  }

  readBigUInt64LE(offset: number): bigint {
    return viewOf(this).getBigUint64(offset, true);
  }
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function startsAt(bytes: Uint8Array, at: number, wanted: Uint8Array): boolean {
  for (let index = 0; index < wanted.length; index++) if (bytes[at + index] !== wanted[index]) return false;
  return true;
}

function copy(source: Uint8Array, target: Uint8Array, at: number): number {
  const length = Math.min(source.length, target.length - at);
  if (length <= 0) return 0;
  target.set(source.subarray(0, length), at);
  return length;
}

function textOf(codes: Uint8Array | Uint16Array): string {
  let text = '';
  for (let start = 0; start < codes.length; start += CODES_AT_ONCE)
    text += Reflect.apply(String.fromCharCode, null, codes.subarray(start, start + CODES_AT_ONCE));
  return text;
}

function bytesOfText(text: string, encoding: Encoding = 'utf8'): WebBytes {
  if (encoding === 'base64' || encoding === 'base64url') return bytesOfText(binaryOfBase64(text), 'latin1');
  if (encoding === 'utf8') {
    const { buffer, byteOffset, length } = encoder.encode(text);
    return new WebBytes(buffer, byteOffset, length);
  }
  const isHex = encoding === 'hex';
  const bytes = WebBytes.alloc(isHex ? text.search(/[^\da-f]|$/i) >> 1 : text.length);
  for (let index = 0; index < bytes.length; index++)
    bytes[index] = isHex ? Number.parseInt(text.slice(2 * index, 2 * index + 2), 16) : text.charCodeAt(index);
  return bytes;
}

/** It ends at the first padding, takes the URL alphabet too, and passes over all else. */
function binaryOfBase64(text: string): string {
  const [beforePadding = ''] = text.split('=', 1);
  const digits = beforePadding.replace(/[^\w+/-]+/g, '').replace(/[-_]/g, (digit) => (digit === '-' ? '+' : '/'));
  return atob(digits.length % 4 === 1 ? digits.slice(0, -1) : digits);
}
