// Loaded with --require: ends standard error with the most kibibytes that the process ever had resident.
const { existsSync, readFileSync, writeSync } = require('node:fs');

const STATUS = '/proc/self/status';

process.on('exit', () => {
  // On Linux, maxRSS starts from the size of the parent process.
  const own = existsSync(STATUS) && /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, 'utf8'))?.[1];
  writeSync(2, `\n${own || process.resourceUsage().maxRSS}`);
});
