import { dim, HANG, isPlain, type Line, type Piece, printable, type Style, styled } from './text.js';

const LABEL_WIDTH = 11;
const NARROWEST_TEXT = 30;
const WIDEST_COLUMN = 48;
const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{1f300}-\u{1faff}\u{20000}-\u{3fffd}]/gu;
const COMBINING = /[\u0300-\u036f]|\u200d|\ufe0f/g;

/** A labelled fact under a heading. Each of its values takes a line, and one without values is left out. */
export type Detail = readonly [label: string, ...values: (Line | string | null | false)[]];

/** A heading with a word in the margin, such as an outcome, and aligned details under it. */
export function block(word: string, style: Style, heading: Line, details: readonly Detail[] = []): Line[] {
  const padding = ' '.repeat(Math.max(1, 10 - word.length));
  const indent = ' '.repeat(10);
  return [[styled(style, word), padding, HANG, ...heading], ...detailLines(details).map((line) => [indent, ...line])];
}

export function detailLines(details: readonly Detail[]): Line[] {
  const width = Math.max(LABEL_WIDTH, ...details.map(([label]) => widthOf(label) + 1));
  const lines: Line[] = [];
  for (const [label, ...values] of details) {
    const given = values.filter((value): value is Line | string => Boolean(value));
    for (const [index, value] of given.entries()) {
      const margin = padded(dim(index === 0 ? label : ''), width);
      lines.push(isCommand(value) ? margin.concat(value) : margin.concat(HANG, value));
    }
  }
  return lines;
}

/** Aligns cells in columns. One very long cell sticks out instead of widening every row. */
export function table(rows: readonly (readonly Piece[])[]): Line[] {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => {
      const width = widthOf(cell);
      widths[column] = Math.max(widths[column] ?? 0, width > WIDEST_COLUMN ? 1 : width);
    });
  }
  return rows.map((row) =>
    row.flatMap((cell, column) => (widths[column] ? [...padded(cell, widths[column]), '  '] : [])),
  );
}

/** At most `most` items, the last of which counts the rest. */
export function abridged<Item>(items: readonly Item[], most: number): (Item | string)[] {
  return items.length <= most ? [...items] : [...items.slice(0, most - 1), `and ${items.length - most + 1} more`];
}

/** Cuts text that would bury the lines around it. */
export function shortened(text: string, most = 200): string {
  return text.length <= most ? text : `${text.slice(0, most - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

/** Breaks a line between words, going on under its {@link HANG}. A word that is too long stays whole, to be copied. */
export function wrapped(line: Line, columns: number): Line[] {
  const at = line.indexOf(HANG);
  const margin = line.slice(0, at).reduce((sum, piece) => sum + widthOf(piece), 0);
  if (at < 0 || columns - margin < NARROWEST_TEXT) return [line];
  const lines = [line.slice(0, at)];
  let used = margin;
  for (const word of line.slice(at).flatMap(wordsOf)) {
    const width = widthOf(word);
    const text = typeof word === 'string' ? word : word.text;
    if (used > margin && text.trim() !== '' && used + widthOf(text.trimEnd()) > columns) {
      lines.push([' '.repeat(margin)]);
      used = margin;
    }
    lines.at(-1)?.push(word);
    used += width;
  }
  return lines;
}

function wordsOf(piece: Piece): Piece[] {
  if (typeof piece === 'string') return piece.split(/(?<= )/);
  return piece.text.split(/(?<= )/).map((text) => ({ ...piece, text }));
}

/** A command line is pasted, so only the terminal may break it. */
function isCommand(value: Line | string): value is string {
  return typeof value === 'string' && value.startsWith('imip ');
}

function padded(piece: Piece, width: number): Line {
  return [piece, ' '.repeat(Math.max(0, width - widthOf(piece)))];
}

/** Columns on a terminal: East Asian letters and emoji take two, combining marks none. */
function widthOf(piece: Piece): number {
  const text = typeof piece === 'string' ? piece : piece.text;
  return isPlain(text) ? text.length : printable(text).replace(COMBINING, '').replace(WIDE, '  ').length;
}
