/** Reads the quoted string that opens at `start` (RFC 5322 §3.2.4). One that is never closed runs to the end. */
export function readQuoted(field: string, start: number): { text: string; end: number } {
  let close = start + 1;
  while (close < field.length && field[close] !== '"') close += field[close] === '\\' ? 2 : 1;
  const text = field.slice(start + 1, close);
  return { text: text.includes('\\') ? text.replace(/\\(.)/gs, '$1') : text, end: Math.min(close + 1, field.length) };
}

/** Where the comment that opens at `start` ends. Comments nest (RFC 5322 §3.2.2). */
export function skipComment(field: string, start: number): number {
  let depth = 0;
  for (let index = start; index < field.length; index++) {
    const character = field[index];
    if (character === '\\') index++;
    else if (character === '(') depth++;
    else if (character === ')' && --depth === 0) return index + 1;
  }
  return field.length;
}

export function quote(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}
