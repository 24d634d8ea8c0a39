import type { NoticeCode, UnreadableCode } from './notice-codes.js';
import type { Code } from './open-union.js';

/** A repair or a guess made while reading. `code` is stable; docs/notices.md lists them all. */
export interface Notice {
  readonly code: Code<NoticeCode>;
  readonly message: string;
  /** The line of the calendar text, counted from 1, where one is known. */
  readonly line?: number;
}

/** The notice that says why an input cannot be read at all. */
export interface UnreadableNotice extends Notice {
  readonly code: Code<UnreadableCode>;
}

const MOST_PER_CODE = 20;

/** Gathers the notices of one reading. Repeats are dropped, and a flood of one code is cut short. */
export class Notices {
  readonly all: Notice[] = [];
  #messagesByCode: Map<string, Set<string>> | undefined;

  add(code: Notice['code'], message: string, line?: number): void {
    this.#messagesByCode ??= new Map();
    const messages = this.#messagesByCode.get(code) ?? new Set();
    if (messages.has(message) || messages.size > MOST_PER_CODE) return;
    this.#messagesByCode.set(code, messages.add(message));
    if (messages.size > MOST_PER_CODE) this.all.push({ code, message: 'More notices of this kind are left out.' });
    else this.all.push(line === undefined ? { code, message } : { code, message, line });
  }
}
