const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;

export type Style = keyof typeof STYLES;

/** Text with or without a style. Escape sequences exist only after {@link render}, so no input can bring its own. */
export type Piece = string | { readonly style: Style; readonly text: string };

/** One line for people. */
export type Line = readonly Piece[];

/** Marks the column under which a line goes on when it is too long for the terminal. One without it is never broken. */
export const HANG: Piece = { style: 'dim', text: '' };

export const styled = (style: Style, text: string): Piece => ({ style, text });
export const bold = (text: string): Piece => styled('bold', text);
export const dim = (text: string): Piece => styled('dim', text);

const BREAKS = /[\t-\r\u0085\u2028\u2029]+/g;
// biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the point
const CONTROLS = /[\u0000-\u001f\u007f-\u009f]/g;
const BIDI_CONTROLS = /[\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]/g;
const UNESCAPED_IN_JSON = /[\u007f-\u009f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;

/** Whether it is all visible ASCII and spaces. */
export function isPlain(text: string): boolean {
  return !/[^ -~]/.test(text);
}

/** The text on one line, with nothing left that a terminal would obey or that would reorder what follows. */
export function printable(text: string): string {
  if (isPlain(text)) return text;
  return text.replace(BREAKS, ' ').replace(CONTROLS, '\ufffd').replace(BIDI_CONTROLS, '');
}

/** Like {@link printable}, but line breaks stay. */
export function printableLines(text: string): string {
  return text.split(/\r?\n/).map(printable).join('\n');
}

/** JSON on one line. What {@link printable} would remove is escaped, so the data is whole and still safe to look at. */
export function jsonLine(value: unknown): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(value).replace(UNESCAPED_IN_JSON, escaped)}\n`;
}

export function render(line: Line, colour: boolean): string {
  const pieces = line.map((piece) => {
    if (typeof piece === 'string') return printable(piece);
    return colour && piece.text !== ''
      ? `\u001b[${STYLES[piece.style]}m${printable(piece.text)}\u001b[0m`
      : printable(piece.text);
  });
  return `${pieces.join('').trimEnd()}\n`;
}

/** "1 mail", "2,500 mails". */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** Groups thousands without `Intl`, whose first use costs more than reading a mail. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}
