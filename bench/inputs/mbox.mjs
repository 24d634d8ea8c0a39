import { closeSync, openSync, writevSync } from 'node:fs';

export const SEPARATOR = Buffer.from('From sender@example.org Sat Jan  1 00:00:00 2022\n');
const EMPTY_LINE = Buffer.from('\n');

/** Writes the mails until they, or so many bytes, are used up. Gives their number. */
export function writeMbox(path, mails, size = Infinity) {
  const file = openSync(path, 'w');
  let [count, written] = [0, 0];
  for (const mail of mails) {
    written += writevSync(file, [SEPARATOR, mail, EMPTY_LINE]);
    count++;
    if (written >= size) break;
  }
  closeSync(file);
  return count;
}
