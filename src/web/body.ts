import { Problem } from './problem.js';

/** Counts what arrives, since Content-Length may be missing or wrong. */
export async function readBody(request: Request, mediaTypes: readonly string[], most: number): Promise<Uint8Array> {
  const tooLarge = () => new Problem('too-large', `The body may have ${most.toLocaleString('en')} bytes at most.`);
  if (Number(request.headers.get('Content-Length')) > most) throw tooLarge();
  // One buffer that grows, since a list of chunks of one byte each would take a hundred times the limit.
  let bytes = new Uint8Array(0);
  let size = 0;
  const reader = request.body?.getReader();
  for (let chunk = await nextChunk(reader); chunk; chunk = await nextChunk(reader)) {
    if (size === 0 && chunk.length > 0) checkMediaType(request.headers, mediaTypes);
    if (size + chunk.length > most) throw tooLarge();
    if (size + chunk.length > bytes.length) {
      const larger = new Uint8Array(Math.min(most, Math.max(size + chunk.length, 2 * size)));
      larger.set(bytes);
      bytes = larger;
    }
    bytes.set(chunk, size);
    size += chunk.length;
  }
  return bytes.subarray(0, size);
}

async function nextChunk(reader: { read(): Promise<{ value?: Uint8Array }> } | undefined) {
  try {
    return (await reader?.read())?.value;
  } catch {
    throw new Problem('invalid-argument', 'The body broke off.');
  }
}

function checkMediaType(headers: Headers, mediaTypes: readonly string[]): void {
  const type = headers.get('Content-Type')?.split(';')[0]?.trim().toLowerCase() ?? '';
  if (!mediaTypes.includes(type))
    throw new Problem('unsupported-media-type', `Send the body with Content-Type: ${mediaTypes.join(' or ')}.`);
  if ((headers.get('Content-Encoding') ?? 'identity').toLowerCase() !== 'identity')
    throw new Problem('unsupported-media-type', 'Send the body without Content-Encoding.');
}
