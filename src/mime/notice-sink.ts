/** Is told of each repair and guess, with a stable code and a sentence. */
export interface NoticeSink {
  add(code: string, message: string): void;
}
