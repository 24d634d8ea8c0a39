import type { Part } from './part.js';

const SIGNATURE = /^application\/(?:pgp-signature|(?:x-)?pkcs7-signature)$/;

/** Whether a reader would list the part as a file. `parent` is the multipart that it is in. */
export function isAttachment(part: Part, parent: Part | null): boolean {
  const { type, disposition } = part;
  if (type.startsWith('multipart/') || SIGNATURE.test(type) || type === 'application/pgp-encrypted') return false;
  // A disposition that is not known counts as attachment (RFC 2183 §2.8).
  if (disposition !== null && disposition !== 'inline') return true;
  if (parent?.type === 'multipart/related' && part.contentId !== null) return false;
  if (parent?.type === 'multipart/alternative' && type.startsWith('text/')) return false;
  return part.filename !== null || (type !== 'text/plain' && type !== 'text/html');
}

/** The first part of that type that a reader would show as the text of the mail, not looking into attached ones. */
export function findBody(part: Part, type: string): Part | null {
  if (!part.type.startsWith('multipart/')) return part.type === type && !part.isAttachment ? part : null;
  if (part.disposition === 'attachment') return null;
  for (const child of candidatesIn(part)) {
    const body = findBody(child, type);
    if (body !== null) return body;
  }
  return null;
}

function candidatesIn({ type, children, parameters }: Part): readonly Part[] {
  // The best alternative comes last (RFC 2046 §5.1.4), and `start` names the root of related parts (RFC 2387 §3.2).
  if (type === 'multipart/alternative') return children.toReversed();
  const root = type === 'multipart/related' && children.find(({ contentId }) => `<${contentId}>` === parameters.start);
  return root ? [root] : children;
}
