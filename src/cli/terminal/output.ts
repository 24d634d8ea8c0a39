import { jsonLine, type Line, printableLines, render, styled, usesColour } from './text.js';

const FLUSH_LENGTH = 64 * 1024;
const ERASE_LINE = '\r\u001b[K';

let statusShown = false;

/** Where a command's results go: JSON Lines, or lines for people. Nothing is written before {@link flush}. */
export class Output {
  readonly json: boolean;
  readonly #stream: NodeJS.WriteStream;
  readonly #colour: boolean;
  #pending = '';

  /** With `--out -` standard output belongs to the mail, and lines for people go to standard error. */
  constructor(options: { readonly json?: boolean; readonly out?: string }) {
    this.json = options.json === true;
    this.#stream = options.out === '-' && !this.json ? process.stderr : process.stdout;
    this.#colour = usesColour(this.#stream);
  }

  /** One result: `data` with `--json`, otherwise what `view` makes of it. */
  record(data: unknown, view?: () => readonly Line[]): void {
    if (this.json) this.#pending += jsonLine(data);
    else if (view) this.lines(view());
  }

  /** Lines for people only. */
  lines(lines: readonly Line[]): void {
    if (!this.json) for (const line of lines) this.#pending += render(line, this.#colour);
  }

  /** Resolves when the reader has taken everything, so that a slow one slows the command down. */
  async flush(): Promise<void> {
    const text = this.#pending;
    this.#pending = '';
    if (text !== '') await write(this.#stream, text);
  }

  /** For loops: a person sees each result at once, and a program gets them in large writes. */
  async keepUp(): Promise<void> {
    if (this.#stream.isTTY || this.#pending.length >= FLUSH_LENGTH) await this.flush();
  }
}

/** Prints a mail, calendar or page: byte for byte, except that a terminal gets only printable text. */
export function printDocument(document: string | Uint8Array): Promise<void> {
  return write(process.stdout, process.stdout.isTTY ? printableLines(Buffer.from(document).toString()) : document);
}

/** A remark on standard error. */
export function note(...lines: Line[]): void {
  clearStatus();
  process.stderr.write(lines.map((line) => render(line, usesColour(process.stderr))).join(''));
}

/** A problem on standard error, and under it the way out. */
export function warn(message: string, ...advice: readonly string[]): void {
  note([styled('red', 'imip:'), ' ', message], ...advice.map((line) => ['      ', line]));
}

/** Shows a passing line on the terminal, which the next output replaces. */
export function showStatus(line: Line): void {
  process.stderr.write(ERASE_LINE + render(line, usesColour(process.stderr)).trimEnd());
  statusShown = true;
}

export function clearStatus(): void {
  if (statusShown) process.stderr.write(ERASE_LINE);
  statusShown = false;
}

function write(stream: NodeJS.WriteStream, data: string | Uint8Array): Promise<void> {
  if (stream.isTTY) clearStatus();
  // After an error on standard output this never resolves: the stream's error handler ends the process.
  return new Promise((resolve) => {
    stream.write(data, (error) => {
      if (!error || stream === process.stderr) resolve();
    });
  });
}
