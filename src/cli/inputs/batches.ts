import type { Input } from './inputs.js';

const MOST_MAILS = 500;
const MOST_BYTES = 4 * 1024 * 1024;

export interface Batch {
  readonly inputs: readonly Input[];
  /** True only where it is certain that no more will come. */
  readonly isLast: boolean;
}

/**
 * Groups mails so that they share the cost of a commit, while memory and the time that a lock is held stay small.
 * A batch's bytes are valid until the next is asked for: all batches share one buffer, since V8 lets some 64 MB of
 * long-lived ones pile up before it frees them.
 */
export async function* inBatches(source: AsyncIterable<Input>): AsyncGenerator<Batch> {
  const shared = Buffer.allocUnsafeSlow(MOST_BYTES);
  let inputs: Input[] = [];
  let used = 0;
  for await (const { origin, bytes } of source) {
    const end = used + (bytes?.length ?? 0);
    const fits = bytes !== null && end <= MOST_BYTES;
    if (fits) bytes.copy(shared, used);
    inputs.push({ origin, bytes: fits ? shared.subarray(used, end) : bytes });
    used = end;
    if (inputs.length < MOST_MAILS && used < MOST_BYTES) continue;
    await keepHeapSmall();
    yield { inputs, isLast: false };
    inputs = [];
    used = 0;
  }
  if (inputs.length > 0) yield { inputs, isLast: true };
}

/** Left alone, V8 lets the heap of a long run grow to four times what is in use. */
async function keepHeapSmall(): Promise<void> {
  const { setFlagsFromString } = await import('node:v8');
  setFlagsFromString('--heap-growing-percent=50');
}
