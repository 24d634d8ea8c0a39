import { wrapped } from './layout.js';
import { type StandardStream, standardError, standardOutput } from './streams.js';
import { HANG, jsonLine, type Line, printableLines, render, styled } from './text.js';

const FLUSH_LENGTH = 64 * 1024;
const ERASE_LINE = '\r\u001b[K';

let statusShown = false;

/** Where a command's results go: JSON Lines, or lines for people. Nothing is written before {@link flush}. */
export class Output {
  readonly json: boolean;
  readonly #stream: StandardStream;
  #pending = '';

  /** With `--out -` standard output belongs to the mail, and lines for people go to standard error. */
  constructor(options: { readonly json?: boolean; readonly out?: string }) {
    this.json = options.json === true;
    this.#stream = options.out === '-' && !this.json ? standardError : standardOutput;
  }

  /** One result: `data` with `--json`, otherwise what `view` makes of it. */
  record(data: unknown, view?: () => readonly Line[]): void {
    if (this.json) this.#pending += jsonLine(data);
    else if (view) this.lines(view());
  }

  /** Lines for people only. */
  lines(lines: readonly Line[]): void {
    if (!this.json) this.#pending += rendered(lines, this.#stream);
  }

  /** Resolves when the reader has taken everything, so that a slow one slows the command down. */
  async flush(): Promise<void> {
    const text = this.#pending;
    this.#pending = '';
    if (text !== '') await write(this.#stream, text);
  }

  /** For loops: a person sees each result at once, and a program gets them in large writes. */
  async keepUp(): Promise<void> {
    if (this.#stream.isTerminal || this.#pending.length >= FLUSH_LENGTH) await this.flush();
  }
}

/** Prints a mail, calendar or page: byte for byte, except that a terminal gets only printable text. */
export function printDocument(document: string | Uint8Array): Promise<void> {
  return write(standardOutput, standardOutput.isTerminal ? printableLines(Buffer.from(document).toString()) : document);
}

/** A remark on standard error. */
export function note(...lines: Line[]): void {
  clearStatus();
  remark(rendered(lines, standardError));
}

/** A problem on standard error, and under it the way out. */
export function warn(message: string, ...advice: readonly string[]): void {
  note([styled('red', 'imip:'), ' ', HANG, message], ...advice.map((line) => ['      ', line]));
}

/** Shows a passing line on the terminal, which the next output replaces. */
export function showStatus(line: Line): void {
  remark(ERASE_LINE + render(line, standardError.usesColour).trimEnd());
  statusShown = true;
}

export function clearStatus(): void {
  if (statusShown) remark(ERASE_LINE);
  statusShown = false;
}

function rendered(lines: readonly Line[], { columns, usesColour }: StandardStream): string {
  const fitted = columns === undefined ? lines : lines.flatMap((line) => wrapped(line, columns));
  return fitted.map((line) => render(line, usesColour)).join('');
}

function write(stream: StandardStream, data: string | Uint8Array): Promise<void> {
  if (stream.isTerminal) clearStatus();
  return stream.write(data);
}

/** There is nowhere left to report that standard error is closed. */
function remark(text: string): void {
  standardError.write(text).catch(() => {});
}
