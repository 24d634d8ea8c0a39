import { readFileSync } from 'node:fs';
import { filesUnder } from './installed.js';

export const PAGES = ['README.md', 'CONTRIBUTING.md', ...filesUnder('docs', '.md')];

/** The manual's fenced blocks of one language, as `[page, number, text]`. */
export function blocksIn(language) {
  const fenced = new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms');
  return PAGES.flatMap((page) =>
    Array.from(readFileSync(page, 'utf8').matchAll(fenced), ([, text], index) => [page, index + 1, text]),
  );
}

/** The manual's programs and the files of examples/, as `[name, source]`. */
export function programs() {
  const named = (ending) => (block) => [`${block[0]}.${block[1]}.${ending}`, block[2]];
  // Readers paste JavaScript into TypeScript too, unless it has types in comments, which TypeScript does not read.
  const pasted = blocksIn('js').filter(([, , source]) => !/@(?:type|param) \{/.test(source));
  return [
    ...blocksIn('js').map(named('js')),
    ...pasted.map(named('pasted.ts')),
    ...blocksIn('ts').map(named('ts')),
    ...filesUnder('examples', '.js').map((path) => [path, readFileSync(path, 'utf8')]),
  ];
}

/** Whose types a program needs. test/runtimes has those of Cloudflare and AWS. */
export function platformOf([, source]) {
  return source.includes("from 'cloudflare:") ? 'cloudflare' : source.includes("from '@aws-sdk/") ? 'aws' : 'node';
}
