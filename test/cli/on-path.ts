import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BIN, workplace } from './command.js';

export const REAL_COMMAND = `exec '${process.execPath}' '${BIN}' "$@"`;

/** A workplace where shells and other programs find `imip`, and whatever else `program` adds. */
export function workplaceWithPath(variables = {}) {
  const place = workplace({ LANG: 'C.UTF-8', TERM: 'xterm', ...variables });
  const folder = join(place.folder, '.bin');
  mkdirSync(folder);
  place.env.PATH = `${folder}:${process.env.PATH}`;
  const program = (name, script) => writeFileSync(join(folder, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  program('imip', REAL_COMMAND);
  return { ...place, program };
}
