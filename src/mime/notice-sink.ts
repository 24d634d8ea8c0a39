import type { Notice } from '../notices.js';

/** Is told of each repair and guess, with a stable code and a sentence. */
export interface NoticeSink {
  add(code: Notice['code'], message: string): void;
}
