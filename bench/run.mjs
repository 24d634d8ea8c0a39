// npm run bench [-- row…] [--postgres URL] [--scale 0.1]. docs/performance.md describes the rows.
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { agenda, busyBatches, busySingle } from './rows/busy-calendar.mjs';
import { inspect, mbox, processMany } from './rows/command.mjs';
import { costlyMail } from './rows/costly-mail.mjs';
import { growth } from './rows/growth.mjs';
import { largeReply, unrelated } from './rows/large-events.mjs';
import { lmtp } from './rows/lmtp.mjs';
import { mailBudget } from './rows/mail-budget.mjs';
import { attachment, invitation, ordinary } from './rows/reading.mjs';
import { expand, window } from './rows/rules.mjs';
import { storeSize } from './rows/store-size.mjs';
import { tenTimes } from './rows/ten-times.mjs';
import { upcomingRow } from './rows/upcoming.mjs';

const ROWS = {
  invitation,
  attachment,
  ordinary,
  expand,
  window,
  process: processMany,
  inspect,
  'store-size': storeSize,
  mbox,
  growth,
  'busy-batches': busyBatches,
  'busy-single': busySingle,
  agenda,
  upcoming: upcomingRow,
  'large-reply': largeReply,
  ...tenTimes,
  unrelated,
  lmtp,
  'mail-budget': mailBudget,
  'costly-mail': costlyMail,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { postgres: { type: 'string' }, scale: { type: 'string', default: '1' } },
});
const unknown = positionals.find((name) => !Object.hasOwn(ROWS, name));
if (unknown) {
  console.error(`There is no row "${unknown}". The rows are ${Object.keys(ROWS).join(', ')}.`);
  process.exit(2);
}

if (!(Number(values.scale) > 0)) {
  console.error(`--scale takes a positive number, not "${values.scale}".`);
  process.exit(2);
}
const scaled = (count) => Math.ceil(count * Number(values.scale));

const root = mkdtempSync(join(tmpdir(), 'imip-bench-'));
process.on('exit', () => rmSync(root, { recursive: true, force: true }));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}, load ${loadavg()[0].toFixed(2)}`);
for (const name of positionals.length > 0 ? positionals : Object.keys(ROWS)) {
  const folder = mkdtempSync(join(root, `${name}-`));
  await ROWS[name]({ folder, postgres: values.postgres, scaled });
  rmSync(folder, { recursive: true });
}
