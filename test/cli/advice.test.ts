import { expect, test } from 'vitest';
import { fileToReadAgain } from '../../src/cli/inputs/inputs.js';
import { fixture, MIRA, workplace } from './command.js';

test('a mistyped address does not pass for an empty calendar', async () => {
  const { imip } = workplace();
  await imip('process', fixture('google-request'), ...MIRA);
  expect((await imip('export', '--as', 'miar@example.com')).stderr).toContain('no events for miar@example.com');
  expect((await imip('agenda', '1 Jan 2020', ...MIRA)).stderr).toBe('');
});

test('a mail past a limit names the flag that raises it', async () => {
  const { stdout } = await workplace().imip('process', fixture('google-request'), '--max', 'parts=2', ...MIRA);
  expect(stdout).toMatch(/^rejected .*\n +to allow +--max parts=N\n$/);
});

test('a mistyped answer lists the right ones', async () => {
  const { stderr } = await workplace().imip('reply', 'acept', 'uid', ...MIRA);
  expect(stderr).toMatch(/^imip: 'acept' is no answer\. Use one of accept, decline/);
});

test('only a file that can be read again is suggested for the answer', () => {
  const once = [{ file: '-' }, { file: '/dev/stdin' }, { file: '/dev/fd/63' }, { file: 'inbox.mbox', position: 2 }];
  expect(once.filter(fileToReadAgain)).toEqual([]);
  expect(fileToReadAgain({ file: 'mail', path: 'mail/1.eml' })).toBe('mail/1.eml');
});
