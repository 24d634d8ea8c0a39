import { reportFailure } from './failure.js';
import { run } from './program.js';

run(process.argv.slice(2)).catch(reportFailure);
