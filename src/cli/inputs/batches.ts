import type { Input } from './inputs.js';

const MOST_MAILS = 500;
const MOST_BYTES = 4 * 1024 * 1024;

export interface Batch {
  readonly inputs: readonly Input[];
  /** True only where it is certain that no more will come. */
  readonly isLast: boolean;
}

/** Groups mails so that they share the cost of a commit, while memory and the time that a lock is held stay small. */
export async function* inBatches(source: AsyncIterable<Input>): AsyncGenerator<Batch> {
  let inputs: Input[] = [];
  let bytes = 0;
  for await (const input of source) {
    inputs.push(input);
    bytes += input.bytes?.length ?? 0;
    if (inputs.length < MOST_MAILS && bytes < MOST_BYTES) continue;
    yield { inputs, isLast: false };
    inputs = [];
    bytes = 0;
  }
  if (inputs.length > 0) yield { inputs, isLast: true };
}
