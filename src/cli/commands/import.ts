import type { Command } from 'commander';
import { blamingFile, EXIT, reportFailure, setExitCode } from '../failure.js';
import { examples } from '../help.js';
import { nameOf, orStandardInput, readOneInput } from '../inputs/inputs.js';
import { Tally } from '../inputs/progress.js';
import { withMailbox } from '../mailbox/open.js';
import { addMailboxOptions, type MailboxFlags } from '../options/mailbox.js';
import { readingOf } from '../options/reading.js';
import { note, Output } from '../terminal/output.js';
import { counted } from '../terminal/text.js';
import { OUTCOME_STYLES, resultJson, resultLines } from '../views/results.js';

export function define(command: Command): void {
  command
    .description('Take calendar files in as your own: from imip export, or from another calendar. No mail is sent.')
    .argument('[file...]', 'iCalendar or vCalendar; by default standard input')
    .addHelpText('after', examples('imip import calendar.ics --as mira@example.com'))
    .action(importFiles);
  addMailboxOptions(command, { writes: true });
}

async function importFiles(files: string[], flags: MailboxFlags): Promise<void> {
  const reading = readingOf(flags);
  const output = new Output(flags);
  const tally = new Tally();
  await withMailbox(flags, async (mailbox) => {
    for (const file of orStandardInput(files)) {
      try {
        const { bytes } = await readOneInput(file, reading.limits);
        for (const result of await mailbox.import(bytes).catch(blamingFile(nameOf({ file })))) {
          const isLeftOut = result.outcome === 'rejected' || result.outcome === 'none';
          if (isLeftOut) setExitCode(EXIT.data);
          if (result.uid !== null) tally.count(result.outcome);
          output.record({ file, ...resultJson(result) }, () =>
            isLeftOut ? resultLines({ ...result, mails: [] }, [['file', nameOf({ file })]], reading) : [],
          );
        }
      } catch (error) {
        reportFailure(error);
      }
      await output.flush();
    }
  });
  if (tally.total > 0 || !process.exitCode) {
    note([counted(tally.total, 'event'), tally.inWords(Object.keys(OUTCOME_STYLES))]);
  }
}
