/** A repair or a guess made while reading. `code` is stable; docs/notices.md lists them all. */
export interface Notice {
  readonly code: string;
  readonly message: string;
  /** The line of the calendar text, counted from 1, where one is known. */
  readonly line?: number;
}

const MOST_PER_CODE = 20;

/** Gathers the notices of one reading. Repeats are dropped, and a flood of one code is cut short. */
export class Notices {
  readonly all: Notice[] = [];
  #messagesByCode: Map<string, Set<string>> | undefined;

  add(code: string, message: string, line?: number): void {
    this.#messagesByCode ??= new Map();
    const messages = this.#messagesByCode.get(code) ?? new Set();
    if (messages.has(message) || messages.size > MOST_PER_CODE) return;
    this.#messagesByCode.set(code, messages.add(message));
    if (messages.size > MOST_PER_CODE) this.all.push({ code, message: 'More notices of this kind are left out.' });
    else this.all.push(line === undefined ? { code, message } : { code, message, line });
  }
}
