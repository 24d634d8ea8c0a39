import { decodeWords } from './encoded-words.js';
import { readQuoted, skipComment } from './tokens.js';

/** One mailbox of a field such as From or To. */
export interface Address {
  /** As written, without angle brackets. */
  readonly address: string;
  /** The decoded display name. */
  readonly name: string | null;
}

/** An address whose name may be left out. */
export type AddressInput = Pick<Address, 'address'> & Partial<Address>;

interface Token {
  readonly kind: 'word' | 'quoted' | 'comment' | 'angle' | ',' | ';' | ':';
  readonly text: string;
}

/**
 * The mailboxes of an address list, groups flattened (RFC 5322 §3.4). Encoded words are decoded after the list is
 * split, so that a display name can never become an address.
 */
export function parseAddresses(field: string): Address[] {
  return splitList(field).flatMap(toAddresses);
}

/** The same without the display names, which cost more to read than all the rest. */
export function parseBareAddresses(field: string): string[] {
  const addresses: string[] = [];
  for (const tokens of splitList(field))
    for (const { text } of addressTokens(tokens)) if (text !== '') addresses.push(text);
  return addresses;
}

function splitList(field: string): Token[][] {
  const found: Token[][] = [];
  let pending: Token[] = [];
  let hasAddress = false;
  for (const token of tokenize(field)) {
    const separates = token.kind === ',' || token.kind === ';';
    if (token.kind === ':' && !hasAddress) {
      pending = [];
    } else if (separates && hasAddress) {
      found.push(pending);
      pending = [];
      hasAddress = false;
    } else if (!separates || pending.length > 0) {
      // A comma before any address belongs to an unquoted name: Quill, Ada <ada@example.com>
      pending.push(token);
      hasAddress ||= token.kind === 'angle' || isBareAddress(token);
    }
  }
  found.push(pending);
  return found;
}

function tokenize(field: string): Token[] {
  const tokens: Token[] = [];
  const next = /["(<,;:]|=\?[^?\s]*\?[bq]\?[^?\s<>@]*\?=(?![^\s"(<,;:])|[^\s"(<,;:[]+(?:\[[^\]\s[]*\])?/gi;
  for (let match = next.exec(field); match !== null; match = next.exec(field)) {
    const [token, end] = readToken(field, match.index, match[0]);
    tokens.push(token);
    next.lastIndex = end;
  }
  return tokens;
}

function readToken(field: string, start: number, opening: string): [token: Token, end: number] {
  switch (opening) {
    case ',':
    case ';':
    case ':':
      return [{ kind: opening, text: opening }, start + 1];
    case '(': {
      const end = skipComment(field, start);
      return [{ kind: 'comment', text: field.slice(start + 1, end - 1) }, end];
    }
    case '<':
      return readAngleAddress(field, start);
    case '"': {
      const { text, end } = readQuoted(field, start);
      const domain = field[end] === '@' ? (/^[^\s"(<,;:]+/.exec(field.slice(end))?.[0] ?? '') : '';
      if (domain === '') return [{ kind: 'quoted', text }, end];
      return [{ kind: 'word', text: field.slice(start, end) + domain }, end + domain.length];
    }
    default:
      return [{ kind: 'word', text: opening }, start + opening.length];
  }
}

function readAngleAddress(field: string, start: number): [token: Token, end: number] {
  const plain = /[^>"(]*/y;
  plain.lastIndex = start + 1;
  let text = plain.exec(field)?.[0] ?? '';
  let index = plain.lastIndex;
  while (index < field.length && field[index] !== '>') {
    const character = field[index];
    const end =
      character === '"' ? readQuoted(field, index).end : character === '(' ? skipComment(field, index) : index + 1;
    if (character !== '(') text += field.slice(index, end);
    index = end;
  }
  // The obsolete source route: <@relay.example:ada@example.com>
  return [{ kind: 'angle', text: text.trim().replace(/^(?:@[^:]*|mailto):/i, '') }, index + 1];
}

function isBareAddress(token: Token): boolean {
  return token.kind === 'word' && token.text.includes('@');
}

/** Several addresses without a comma between them are all reported, so that none hides behind another. */
function addressTokens(tokens: readonly Token[]): Token[] {
  const lastAngle = tokens.findLastIndex((token) => token.kind === 'angle');
  return tokens.filter((token, index) => token.kind === 'angle' || (index > lastAngle && isBareAddress(token)));
}

function toAddresses(tokens: readonly Token[]): Address[] {
  const addresses = new Set(addressTokens(tokens));
  const others = tokens.filter((token) => !addresses.has(token));
  const name = displayName(others.filter(({ kind }) => kind !== 'comment')) ?? displayName(others);
  return [...addresses]
    .filter(({ text }) => text !== '')
    .map(({ text }, index) => ({ address: text, name: index === 0 ? name : null }));
}

function displayName(tokens: readonly Token[]): string | null {
  const words = tokens.map(({ kind, text }) => (kind.length === 1 ? text : ` ${text}`));
  return decodeWords(words.join('')).trim() || null;
}
