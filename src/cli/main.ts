#!/usr/bin/env node
import { reportFailure } from './failure.js';
import { run } from './program.js';

// A reader such as `head` may leave early. Whatever was printed is already committed, so there is nothing to undo.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') reportFailure(error);
  process.exit();
});
process.stderr.on('error', () => {});

run(process.argv.slice(2)).catch(reportFailure);
