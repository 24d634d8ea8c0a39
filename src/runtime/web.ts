// What the core asks of its runtime, from web standards alone. node.ts says what each member is for.
import * as luxon from 'luxon';
import { parse, stringify } from './ical-js.js';
import type * as Node from './node.js';
import { WebBytes } from './web-bytes.js';
import { sha256Digest } from './web-sha256.js';

export { WebEmitter as EventEmitter } from './web-emitter.js';

const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

export const Bytes: typeof Node.Bytes = WebBytes;

export const toBytes: typeof Node.toBytes = (input) => {
  if (typeof input === 'string') return WebBytes.from(input);
  return input instanceof WebBytes ? input : WebBytes.from(input.buffer, input.byteOffset, input.byteLength);
};

export function isAscii(bytes: Uint8Array): boolean {
  for (let index = 0; index < bytes.length; index++) if ((bytes[index] ?? 0) > 0x7f) return false;
  return true;
}

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    return isAscii(bytes) || typeof strictUtf8.decode(bytes) === 'string';
  } catch {
    return false;
  }
}

export const sha256: typeof Node.sha256 = (texts, encoding) =>
  toBytes(sha256Digest(WebBytes.concat(Array.from(texts, toBytes)))).toString(encoding);

export const libraries: typeof Node.libraries = { icalJs: () => ({ parse, stringify }), luxon: () => luxon };
/** The Encoding Standard's Big5 has these characters. */
export const big5Supplement: typeof Node.big5Supplement = '';
/** Intl is asked about those years, which saves 8 kB. */
export const earlyZones: typeof Node.earlyZones = '';
export const emitWarning: typeof Node.emitWarning = (message, code) => console.warn(`imip [${code}] ${message}`);
export const runtimeZoneVersion: typeof Node.runtimeZoneVersion = () => '';
export const zoneVariable: typeof Node.zoneVariable = () => undefined;
export const linkedZoneFile: typeof Node.linkedZoneFile = () => '';
