import { printable } from './text.js';

/**
 * The text as one word for bash, zsh and fish, so that a suggested command is safe to paste. Backslashes stand outside
 * the quotes, since fish obeys them inside.
 */
export function shellWord(text: string): string {
  if (/^[\w@+:,./-][\w@%+=:,./-]*$/.test(text)) return text;
  return `'${text.replace(/['\\]|[^ -~]/gu, outsideQuotes)}'`;
}

/** A character that is not shown is spelt in bytes, or what is pasted could name another event. Fish refuses that. */
function outsideQuotes(character: string): string {
  if (character === "'" || character === '\\') return `'\\${character}'`;
  // No argument can hold NUL, and bash would drop it.
  if (character === '\0' || printable(character) === character) return printable(character);
  return `'$'${Buffer.from(character).toString('hex').replace(/../g, '\\x$&')}''`;
}
