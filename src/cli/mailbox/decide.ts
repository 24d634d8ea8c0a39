import { ImipError } from '../../errors.js';
import type { Mailbox, ProcessOptions, Result } from '../../mailbox/index.js';
import { reportFailure } from '../failure.js';
import { type Input, nameOf, type Origin } from '../inputs/inputs.js';
import { oversized } from '../inputs/received.js';

/** One committed result, and the mail that it is about. */
export interface Decision {
  readonly origin: Origin;
  readonly result: Result;
}

/** Decides the mails in one commit. Should one of them break it, the others are still decided, one by one. */
export async function* decide(
  mailbox: Mailbox,
  inputs: readonly Input[],
  options: ProcessOptions,
): AsyncGenerator<Decision[]> {
  let decisions: Decision[];
  try {
    decisions = await decideTogether(mailbox, inputs, options);
  } catch (error) {
    if (error instanceof ImipError && (error.code === 'unavailable' || error.code === 'missing-package')) throw error;
    if (inputs.length > 1) for (const input of inputs) yield* decide(mailbox, [input], options);
    else reportFailure(error, inputs[0] && nameOf(inputs[0].origin));
    return;
  }
  yield decisions;
}

async function decideTogether(mailbox: Mailbox, inputs: readonly Input[], options: ProcessOptions) {
  const mails = inputs.flatMap(({ bytes }) => (bytes ? [bytes] : []));
  const results = (await mailbox.processAll(mails, options)).values();
  return inputs.flatMap(({ origin, bytes }) => {
    const ofMail: Result[] = bytes ? (results.next().value ?? []) : [tooLarge(mailbox)];
    return ofMail.map((result) => ({ origin, result }));
  });
}

/** A mail past the size limit is never loaded, so the mailbox cannot be asked. */
function tooLarge({ limits }: Mailbox): Result {
  const nothing = { uid: null, method: null, summary: null, from: null, heldId: null };
  const empty = { changes: [], clashes: [], mails: [], notices: [], entries: [] };
  return { outcome: 'rejected', reason: oversized(limits), needsAnswer: false, verified: false, ...nothing, ...empty };
}
