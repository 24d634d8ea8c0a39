import { dim, type Line, type Piece, printable, type Style, styled } from './text.js';

const LABEL_WIDTH = 11;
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
  return [[styled(style, word), padding, ...heading], ...detailLines(details).map((line) => [indent, ...line])];
}

export function detailLines(details: readonly Detail[]): Line[] {
  const width = Math.max(LABEL_WIDTH, ...details.map(([label]) => widthOf(label) + 1));
  return details.flatMap(([label, ...values]) =>
    values
      .filter((value): value is Line | string => Boolean(value))
      .map((value, index) => [
        ...padded(dim(index === 0 ? label : ''), width),
        ...(typeof value === 'string' ? [value] : value),
      ]),
  );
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

function padded(piece: Piece, width: number): Line {
  return [piece, ' '.repeat(Math.max(0, width - widthOf(piece)))];
}

/** Columns on a terminal: East Asian letters and emoji take two, combining marks none. */
function widthOf(piece: Piece): number {
  return printable(typeof piece === 'string' ? piece : piece.text)
    .replace(COMBINING, '')
    .replace(WIDE, '  ').length;
}
