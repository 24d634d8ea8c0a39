import { mkdirSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { Readable } from 'node:stream';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { filesUnder } from '../../src/cli/inputs/folders.js';
import { splitMbox } from '../../src/cli/inputs/mbox.js';
import { streamSource } from '../../src/cli/inputs/source.js';
import { mbox, workplace } from './command.js';

async function split(text, sizeLimit = 2 ** 24) {
  const chunks = text.match(/[\s\S]{1,60000}/g).map((chunk) => Buffer.from(chunk));
  const mails = [];
  for await (const { bytes } of splitMbox(streamSource(Readable.from(chunks)), sizeLimit)) {
    mails.push(bytes?.toString() ?? null);
  }
  return mails;
}

test('an mbox gives back its mails wherever a separator falls in the stream', async () => {
  const nearWindow = fc.integer({ min: 262_144 - 700, max: 262_144 + 700 });
  const sizes = fc.array(fc.oneof(fc.nat(300), nearWindow), { minLength: 2, maxLength: 4 });
  const property = fc.asyncProperty(sizes, async (lengths) => {
    const mails = lengths.map((length, index) => `Subject: ${index}\n\n${'x'.repeat(length)}\n`);
    expect(await split(mbox(mails))).toEqual(mails);
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test('a sentence that starts with "From" splits nothing, and quoted ones are restored', async () => {
  const mails = await split(mbox(['Subject: a\n\nFrom now on\n>From here\n>>From there\n', 'Subject: b\n\n']));
  expect(mails).toEqual(['Subject: a\n\nFrom now on\nFrom here\n>From there\n', 'Subject: b\n\n']);
});

test('a mail past the size limit is skipped without losing its neighbours', async () => {
  const mails = ['Subject: a\n\na\n', `Subject: b\n\n${'b'.repeat(900_000)}\n`, 'Subject: c\n\nc\n'];
  expect(await split(mbox(mails), 1000)).toEqual([mails[0], null, mails[2]]);
});

test("a Maildir's mails are found in its subfolders too, but not in tmp or among its index files", () => {
  const { folder, write } = workplace();
  const wanted = ['box/.Sent/cur/3', 'box/.Sent/new/4', 'box/cur/1:2,S', 'box/new/2'];
  for (const path of [...wanted, 'box/tmp/5', 'box/dovecot.index']) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    write(path, '');
  }
  const found = [...filesUnder(join(folder, 'box'), expect.unreachable)];
  expect(found.map(({ path }) => relative(folder, path))).toEqual(wanted.map((path) => join(path)));
});
