// Many rows as one value. A driver spends more on a row than SQLite does, and libsql aborts the process on text that
// damage has made invalid, but not on bytes. JSON and keys never hold these separators.
import { Bytes } from '#runtime';
import type { Dialect } from './database.js';

const [BETWEEN_ROWS, BETWEEN_COLUMNS] = ['\u001e', '\u001f'];

export type Packed = Uint8Array | string | null | undefined;

const decoder = new TextDecoder();

/** An aggregate for {@link unpackRows}. No column may be NULL. */
export function packRows({ asBytes }: Dialect, ...columns: string[]): string {
  return asBytes(`string_agg(${joined(columns)}, '${BETWEEN_ROWS}')`);
}

/** {@link packRows} for each row by itself. */
export function packRow({ asBytes }: Dialect, ...columns: string[]): string {
  return asBytes(joined(columns));
}

function joined(columns: readonly string[]): string {
  return columns.join(` || '${BETWEEN_COLUMNS}' || `);
}

export function joinPacked(pieces: readonly Uint8Array[]): Uint8Array {
  return Bytes.concat(pieces.flatMap((piece) => [piece, Bytes.from(BETWEEN_ROWS)]));
}

export function unpackRows(packed: Packed): string[][] {
  if (!packed) return [];
  const rows = (typeof packed === 'string' ? packed : textOf(packed)).split(BETWEEN_ROWS);
  return rows.map((row) => row.split(BETWEEN_COLUMNS)).filter((columns) => columns.length > 1);
}

/** For each row of one packed column a function that decodes it, or nothing if it is empty. */
export function unpackLazily(bytes: Packed): ((() => string) | undefined)[] {
  if (typeof bytes === 'string')
    return bytes.split(BETWEEN_ROWS).map((text) => (text.length > 1 ? () => text : undefined));
  const texts: ((() => string) | undefined)[] = [];
  for (let next = 0; bytes && next <= bytes.length; ) {
    const [start, found] = [next, bytes.indexOf(BETWEEN_ROWS.charCodeAt(0), next)];
    const end = found < 0 ? bytes.length : found;
    texts.push(end - start > 1 ? () => textOf(bytes.subarray(start, end)) : undefined);
    next = end + 1;
  }
  return texts;
}

export function textOf(bytes: Uint8Array): string {
  return decoder.decode(bytes);
}
