// Chooses the signatures and fields that mailauth is to verify. Only Node gets this file; others get no-dkim-check.ts.

import { Bytes } from '#runtime';
import type { Part } from '../../../mime/index.js';
import type { DkimOptions } from './dkim.js';
import { fetchKeys, requireWorkingDns } from './dkim-keys.js';
import { isAllowedByKey, readSignature, type Signature } from './dkim-signature.js';
import { domainOf } from './domains.js';
import { loadVerifier, systemResolver } from './mailauth.js';
import type { Authentication } from './results.js';

const MOST_SIGNATURES = 5;
/** The time that mailauth takes grows with the square of a header's lines, and of the length of a body's line. */
const MOST_SIGNED_LINES = 2000;
const LONGEST_LINE = 256 * 1024;
const LINE_FEED = 0x0a;
/** A signature covers the last field of a name and a reader takes the first, so a second one could be anyone's. */
const SINGLE_FIELDS = ['from', 'content-type', 'content-transfer-encoding'];

/** `author` is the domain of the mail's From. */
export async function verifySignatures(
  root: Part | null,
  author: string,
  options: DkimOptions,
): Promise<Authentication> {
  const verify = await loadVerifier();
  if (root === null || SINGLE_FIELDS.some((name) => root.rawHeaders(name).length > 1)) return 'none';
  const fields = fieldsOf(root);
  const signatures = signaturesIn(fields, author);
  if (signatures.length === 0) return 'none';

  const resolver = options.resolver ?? (await systemResolver());
  const { records, isComplete } = await fetchKeys(
    signatures.map(({ keyName }) => keyName),
    resolver,
  );
  const allowed = signatures.filter((signature) => {
    const record = records.get(signature.keyName);
    return record && isAllowedByKey(signature, record);
  });
  const header = signedHeader(allowed, fields);
  if (header !== null && !hasOverlongLine(header) && !hasOverlongLine(root.rawBody)) {
    if (await verify([header, root.rawBody], (name) => records.get(domainOf(name)) ?? '')) return 'pass';
  }
  if (!isComplete) await requireWorkingDns(resolver);
  return 'none';
}

/** As written, with one character a byte. */
function fieldsOf({ rawHeader }: Part): string[] {
  return Bytes.from(rawHeader)
    .toString('latin1')
    .split(/(?<=\n)(?![ \t])/);
}

function nameOf(field: string): string {
  return field
    .slice(0, Math.max(field.indexOf(':'), 0))
    .trimEnd()
    .toLowerCase();
}

function signaturesIn(fields: readonly string[], author: string): Signature[] {
  return fields
    .filter((field) => nameOf(field) === 'dkim-signature')
    .flatMap((field) => readSignature(field, author) ?? [])
    .slice(0, MOST_SIGNATURES);
}

/** The header with only these signatures and the fields that they cover, or `null` if there is nothing to verify. */
function signedHeader(signatures: readonly Signature[], fields: readonly string[]): Bytes | null {
  if (signatures.length === 0) return null;
  const names = new Set(signatures.flatMap(({ signedNames }) => signedNames));
  const own = new Set(signatures.map(({ field }) => field));
  const kept = fields.filter((field) => {
    const name = nameOf(field);
    return name === 'dkim-signature' ? own.delete(field) : name !== '' && names.has(name);
  });
  const header = kept.join('');
  if (header.split(/\r\n?|\n/, MOST_SIGNED_LINES).length === MOST_SIGNED_LINES) return null;
  return Bytes.from(`${header}\r\n`, 'latin1');
}

function hasOverlongLine(bytes: Uint8Array): boolean {
  for (let start = 0; start + LONGEST_LINE < bytes.length; ) {
    const next = bytes.lastIndexOf(LINE_FEED, start + LONGEST_LINE) + 1;
    if (next <= start) return true;
    start = next;
  }
  return false;
}
