import { fstatSync, writeSync } from 'node:fs';

/**
 * Standard output or standard error. Setting up Node's stream for a pipe takes longer than reading a mail, so it is
 * used only for a terminal, and for a pipe that cannot take everything at once.
 */
class StandardStream {
  readonly #descriptor: number;
  readonly #name: 'stdout' | 'stderr';
  #stream: NodeJS.WriteStream | undefined;
  #isTerminal: boolean | undefined;

  constructor(descriptor: number, name: 'stdout' | 'stderr') {
    this.#descriptor = descriptor;
    this.#name = name;
  }

  get isTerminal(): boolean {
    this.#isTerminal ??= fstatSync(this.#descriptor).isCharacterDevice() && process[this.#name].isTTY === true;
    return this.#isTerminal;
  }

  /** Undefined where lines may be of any length. */
  get columns(): number | undefined {
    return (this.isTerminal && process[this.#name].columns) || undefined;
  }

  /** Follows no-color.org and force-color.org. */
  get usesColour(): boolean {
    const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
    if (NO_COLOR) return false;
    if (FORCE_COLOR) return FORCE_COLOR !== '0';
    return this.isTerminal && TERM !== 'dumb';
  }

  /** Resolves when the system has taken all of it. */
  async write(data: string | Uint8Array): Promise<void> {
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    const rest = this.#stream || this.isTerminal ? bytes : this.#writeAtOnce(bytes);
    if (rest.length === 0) return;
    this.#stream ??= process[this.#name].on('error', () => {});
    await new Promise<void>((resolve, reject) => {
      this.#stream?.write(rest, (error) => (error ? reject(error) : resolve()));
    });
  }

  /** Gives what is left when the pipe is full. */
  #writeAtOnce(bytes: Uint8Array): Uint8Array {
    let written = 0;
    try {
      while (written < bytes.length) written += writeSync(this.#descriptor, bytes, written);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
    }
    return bytes.subarray(written);
  }
}

export type { StandardStream };
export const standardOutput = new StandardStream(1, 'stdout');
export const standardError = new StandardStream(2, 'stderr');
