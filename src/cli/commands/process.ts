import type { Command } from 'commander';
import type { Mailbox } from '../../mailbox/index.js';
import { EXIT, Failure, isClosedPipe } from '../failure.js';
import { examples } from '../help.js';
import { inBatches } from '../inputs/batches.js';
import { fileToReadAgain, type Input, isInCollection, nameOf, orStandardInput, readInputs } from '../inputs/inputs.js';
import { Progress } from '../inputs/progress.js';
import { type Decision, decide } from '../mailbox/decide.js';
import { awaitsAnswer, nextSteps } from '../mailbox/next-steps.js';
import { withMailbox } from '../mailbox/open.js';
import { whoseMail } from '../mailbox/owner.js';
import { addMailboxOptions, type MailboxFlags, ownerAddresses } from '../options/mailbox.js';
import { readingOf } from '../options/reading.js';
import { addChangeOptions, type SendingFlags } from '../options/sending.js';
import { destinationOf } from '../sending/destination.js';
import { Dispatcher } from '../sending/dispatcher.js';
import type { Detail } from '../terminal/layout.js';
import { Output } from '../terminal/output.js';
import { dim } from '../terminal/text.js';
import { OUTCOME_STYLES, resultJson, resultLines } from '../views/results.js';

interface Flags extends MailboxFlags, SendingFlags {
  readonly clashes: boolean;
  readonly oneMail?: boolean;
  readonly addressed?: boolean;
  readonly automaticAnswers: boolean;
}

export function define(command: Command): void {
  command
    .description('Apply mails to the calendar, and say what each one did. Their order does not matter.')
    .argument('[file...]', 'mail, calendar, mbox, Maildir or folder; by default standard input')
    .option('--one-mail', 'never split a file as an mbox')
    .option('--addressed', 'the envelope named you, whatever the header says')
    .option('--no-automatic-answers', 'for old mail: build the calendar, answer nothing')
    .option('--no-clashes', 'do not look for clashes, which is quicker')
    .addHelpText(
      'after',
      examples(
        'imip process invitation.eml --as mira@example.com',
        'imip process ~/Maildir --as mira@example.com --no-automatic-answers',
        'imip process --as room@example.com --room --smtp smtp://localhost < mail.eml',
      ),
    )
    .action(processFiles);
  addMailboxOptions(addChangeOptions(command), { takesMail: true });
}

async function processFiles(files: string[], flags: Flags): Promise<void> {
  const reading = readingOf(flags);
  const { oneMail, addressed, automaticAnswers, clashes } = flags;
  const progress = new Progress();
  const inputs = readInputs(orStandardInput(files), { sizeLimit: reading.limits.messageSize, oneMail, progress });
  if (ownerAddresses(flags).length === 0) throw whoseMail(await firstOf(inputs), reading);
  const output = new Output(flags);
  const destination = await destinationOf(flags);

  const processAll = async (mailbox: Mailbox): Promise<void> => {
    const dispatcher = new Dispatcher(mailbox, destination);
    for await (const batch of inBatches(inputs)) {
      for await (const decisions of decide(mailbox, batch.inputs, { addressed, automaticAnswers, clashes })) {
        const queued = decisions.flatMap(({ result }) => result.mails);
        const mails = await dispatcher.dispatch(queued, batch);
        for (const [index, { origin, result }] of decisions.entries()) {
          const isAlone = decisions[index - 1]?.origin !== origin && decisions[index + 1]?.origin !== origin;
          const report = { ...result, mails: mails.splice(0, result.mails.length) };
          const isNoise = result.outcome === 'none' && isInCollection(origin);
          progress.count(result.outcome);
          if (output.json) output.record(Object.assign({}, origin, resultJson(report)));
          else if (!isNoise)
            output.lines(resultLines(report, closing({ origin, result }, isAlone, files.length > 1, flags), reading));
        }
        await output.flush().catch((error: unknown) => Promise.reject(batch.isLast ? error : unfinished(error)));
      }
    }
    progress.close(Object.keys(OUTCOME_STYLES));
    dispatcher.advise(flags);
  };
  await withMailbox(flags, processAll);
}

/** A reader that leaves early, as `head` does, must not make it look as if every mail had been decided. */
function unfinished(error: unknown): unknown {
  if (!isClosedPipe(error)) return error;
  const advice = 'Run it again: what is already stored will be unchanged.';
  return new Failure(EXIT.tryLater, 'Standard output was closed before all mails were processed.', [advice]);
}

async function firstOf(inputs: AsyncIterable<Input>): Promise<Input | undefined> {
  for await (const input of inputs) return input;
  return undefined;
}

/** `isAlone` says that the mail has no other result, so that its file names this event. */
function closing({ origin, result }: Decision, isAlone: boolean, isOneOfMany: boolean, flags: Flags): Detail[] {
  const file = isAlone ? fileToReadAgain(origin) : undefined;
  const isNamedInAnswer = file !== undefined && awaitsAnswer(result);
  const needsName = (isOneOfMany || isInCollection(origin)) && !isNamedInAnswer;
  return [
    ...nextSteps(flags.dryRun ? { ...result, heldId: null } : result, flags, file),
    ['file', needsName && [dim(nameOf(origin))]],
  ];
}
