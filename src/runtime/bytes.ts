// The part of Node's Buffer that the core may use. On Node it is a Buffer, and elsewhere a class with just these members.

export type Encoding = 'utf8' | 'latin1' | 'utf16le' | 'base64' | 'base64url' | 'hex';

export interface Bytes extends Uint8Array {
  subarray(start?: number, end?: number): Bytes;
  toString(encoding?: Encoding, start?: number, end?: number): string;
  /** A string is looked for as its UTF-8. */
  indexOf(sought: number | string | Uint8Array, from?: number): number;
  includes(sought: number | string | Uint8Array, from?: number): boolean;
  equals(other: Uint8Array): boolean;
  /** Returns the number of bytes copied. */
  copy(target: Uint8Array, targetStart?: number, start?: number, end?: number): number;
  readUInt16LE(offset: number): number;
  readUInt32LE(offset: number): number;
  readInt32LE(offset: number): number;
  readBigUInt64LE(offset: number): bigint;
}

export interface BytesConstructor {
  from(text: string, encoding?: Exclude<Encoding, 'utf16le'>): Bytes;
  /** A copy. */
  from(bytes: Uint8Array): Bytes;
  /** A view. */
  from(buffer: ArrayBufferLike, offset?: number, length?: number): Bytes;
  alloc(length: number, fill?: number): Bytes;
  /** May hold anything. */
  allocUnsafe(length: number): Bytes;
  concat(pieces: readonly Uint8Array[], length?: number): Bytes;
  /** In UTF-8. */
  byteLength(text: string): number;
}
