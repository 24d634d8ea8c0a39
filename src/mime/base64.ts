const LINE_LENGTH = 76;

/** Decodes base64, ignoring line breaks and stray characters (RFC 2045 §6.8). */
export function decodeBase64(bytes: Buffer): Buffer {
  const text = bytes.toString('latin1');
  const padding = text.indexOf('=');
  if (padding < 0 || !continuesAfter(text, padding)) return Buffer.from(text, 'base64');

  // Some senders encode block by block and pad each one, where Node would stop at the first.
  const decoded = Buffer.allocUnsafe(text.length);
  let length = 0;
  for (const [block] of text.matchAll(/[^=]{2,}/g)) length += decoded.write(block, length, 'base64');
  return decoded.subarray(0, length);
}

/** Whether more base64 follows the padding, rather than nothing or a mailing list's footer. */
function continuesAfter(text: string, padding: number): boolean {
  const rest = text.slice(padding).trimEnd();
  return rest.length > 2 && !/[^A-Za-z0-9+/=\r\n]/.test(rest);
}

export function encodeBase64(bytes: Buffer, lineBreak: string): Buffer {
  const text = Buffer.from(bytes.toString('base64'), 'latin1');
  const lines = Math.ceil(text.length / LINE_LENGTH);
  const encoded = Buffer.allocUnsafe(text.length + lines * lineBreak.length);
  for (let read = 0, written = 0; read < text.length; read += LINE_LENGTH) {
    written += text.copy(encoded, written, read, read + LINE_LENGTH);
    written += encoded.write(lineBreak, written, 'latin1');
  }
  return encoded;
}
