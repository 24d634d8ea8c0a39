import { readSync } from 'node:fs';

/** Bytes that are read mostly front to back. */
export interface Source {
  /** Known beforehand only for a regular file. */
  readonly size: number | null;
  /** The bytes in `[start, end)`, or fewer where the source ends. */
  read(start: number, end: number): Promise<Buffer>;
  /** Nothing before this position will be asked for again. */
  forget(position: number): void;
}

/** A regular file. It keeps nothing in memory, since any range can be read again. */
export function fileSource(descriptor: number, size: number): Source {
  return {
    size,
    async read(start, end) {
      const buffer = Buffer.allocUnsafe(Math.max(0, Math.min(end, size) - start));
      let filled = 0;
      while (filled < buffer.length) {
        const count = readSync(descriptor, buffer, filled, buffer.length - filled, start + filled);
        if (count === 0) break;
        filled += count;
      }
      return buffer.subarray(0, filled);
    },
    forget() {},
  };
}

/** A pipe. It keeps what it has read until told to forget it. */
export function streamSource(stream: AsyncIterable<Buffer>): Source {
  const incoming = stream[Symbol.asyncIterator]();
  let chunks: { readonly at: number; readonly bytes: Buffer }[] = [];
  let received = 0;
  return {
    size: null,
    async read(start, end) {
      while (received < end) {
        const { done, value } = await incoming.next();
        if (done) break;
        chunks.push({ at: received, bytes: value });
        received += value.length;
      }
      const touched = chunks.filter(({ at, bytes }) => at < end && at + bytes.length > start);
      return Buffer.concat(touched.map(({ at, bytes }) => bytes.subarray(Math.max(0, start - at), end - at)));
    },
    forget(position) {
      chunks = chunks.filter(({ at, bytes }) => at + bytes.length > position);
    },
  };
}
