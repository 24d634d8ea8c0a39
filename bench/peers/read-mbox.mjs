// Prints the UID of each invitation in an mbox, and stores nothing.
import { readFileSync } from 'node:fs';
import { SEPARATOR } from '../inputs/mbox.mjs';
import { calendarByMailparser, propertiesOf, propertyOf } from './glue.mjs';

const mbox = readFileSync(process.argv[2]);
const uids = [];
for (let start = 0; start >= 0; ) {
  const next = mbox.indexOf(SEPARATOR, start + 1);
  const calendar = await calendarByMailparser(mbox.subarray(start + SEPARATOR.length, next < 0 ? undefined : next));
  uids.push(propertyOf(propertiesOf(calendar), 'uid')[3]);
  start = next;
}
console.log(uids.join('\n'));
