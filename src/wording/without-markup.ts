// Google Calendar writes HTML into DESCRIPTION, which RFC 5545 defines as plain text.
import { paragraphs } from './plain-text.js';

const BLOCKS = 'p|div|ul|ol|li|h[1-6]|blockquote|pre|table|tr';
const NAMES = `${BLOCKS}|br|hr|a|b|i|u|s|em|strong|span|font|code|wbr|tbody|td|th|html-blob|html|body`;
/** Only known tags count, so that `<mira@example.com>` and `a <b` stay as they are. */
const SIGN_OF_HTML = new RegExp(`<br ?/?>|</(?:${NAMES})>`, 'i');
const TAG = new RegExp(`<(/?)(${NAMES})(?=[\\s/>])([^<>]*)>`, 'gi');
const BLOCK = new RegExp(`^(?:${BLOCKS}|hr)$`);
const REFERENCE = /&(?:#(\d{1,7}|x[\da-f]{1,6})|([a-z]{2,4}));/gi;
const CHARACTERS = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: ' ' }));

/** A description as plain text. Each link's address follows its words, so that none is lost or disguised. */
export function withoutMarkup(description: string): string {
  if (!SIGN_OF_HTML.test(description)) return description;
  const pieces: string[] = [];
  let link: { readonly address: string; readonly from: number } | null = null;
  let position = 0;
  for (const { 0: tag, 1: closes, 2: written = '', 3: attributes = '', index } of description.matchAll(TAG)) {
    if (index > position) pieces.push(decoded(description.slice(position, index)));
    position = index + tag.length;
    const name = written.toLowerCase();
    if (name === 'br' || (BLOCK.test(name) && !pieces.at(-1)?.endsWith('\n'))) pieces.push('\n');
    if (name === 'li' && !closes) pieces.push('- ');
    if ((name === 'td' || name === 'th') && closes) pieces.push(' ');
    if (name !== 'a') continue;
    if (link && pieces.slice(link.from).join('').trim() !== link.address) pieces.push(` <${link.address}>`);
    const address = /\shref=["']?(https?:[^\s"']+)/i.exec(attributes)?.[1];
    link = address ? { address: decoded(address), from: pieces.length } : null;
  }
  pieces.push(decoded(description.slice(position)), link ? ` <${link.address}>` : '');
  return paragraphs(pieces.join('')).replace(/\n{3,}/g, '\n\n');
}

function decoded(text: string): string {
  return text.replace(REFERENCE, (reference, number?: string, name = '') => {
    if (number === undefined) return CHARACTERS.get(name) ?? reference;
    const code = Number(`0${number}`);
    return code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff) ? '\ufffd' : String.fromCodePoint(code);
  });
}
