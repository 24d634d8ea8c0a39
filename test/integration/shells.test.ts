import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { shellWord } from '../../src/cli/terminal/shell-word.js';
import { invitation, mbox } from '../cli/command.js';
import { REAL_COMMAND, workplaceWithPath } from '../cli/on-path.js';
import { onTerminal } from './terminal.js';

const STARTS = { bash: 'bash --norc -i', zsh: 'zsh -f -i', fish: 'fish --no-config -i' };
const AWKWARD = [
  'a1$(touch made)`touch made`',
  "a2';touch made;'",
  'a3\\\';touch made;"!! $HOME',
  'a4 *{b,c}[d]?~#&|<>(e)%',
  'a5:b=c@d\\:e',
  'a6 Büro 会議',
];
const OUTLOOK = `040000008200E00074C5B7101A82E00800000000B0C1D2E3F4A5DA01${'0'.repeat(56)}`;

/** The shell, set up by the manual's line. Its `imip` completes as the real one, and otherwise prints its arguments. */
async function session(shell) {
  const place = workplaceWithPath({ IMIP_AS: 'mira@example.com', HISTFILE: '', fish_history: '' });
  const uids = [...AWKWARD, OUTLOOK, 'talk@example.org', 'minutes.eml@example.net'];
  const escaped = (uid) => uid.replace(/[\\;,]/g, '\\$&');
  const mails = uids.map((uid) => invitation({ uid: escaped(uid), summary: 'Talk: $(touch made) %F{red}' }));
  await place.pipe(mbox(mails), 'process');
  await place.pipe(invitation({ uid: 'elsewhere@example.org' }), 'process', '--store', 'other.db');
  const [{ heldId }] = await place.json(
    'process',
    place.write('new mail.eml', invitation({ uid: 'new' })),
    '--accept-from',
    'known',
  );
  place.write('minutes.eml', '');
  place.write('sent.txt', '');
  mkdirSync(join(place.folder, 'sent-mail'));
  place.program('imip', `[ "$1" = completion ] && ${REAL_COMMAND}\nprintf '⟦%s⟧' "$@"; echo ' RAN'`);

  const terminal = onTerminal(STARTS[shell], place, onTestFinished);
  const setUp = new RegExp(`(?:^|&& )echo '(.*imip completion ${shell}.*)' >>`, 'm').exec(
    readFileSync('docs/command.md', 'utf8'),
  )[1];
  await terminal.shows(/[#$%>] /);
  terminal.type(`${shell === 'zsh' ? 'autoload -U compinit; compinit -u; ' : ''}${setUp}; imip ready\n`);
  await terminal.shows(/ RAN/);
  async function wordsOf(keys) {
    terminal.type(`imip ${keys}\n`);
    return Array.from((await terminal.shows(/ RAN/)).matchAll(/⟦(.*?)⟧/g), ([, word]) => word);
  }
  return { ...place, terminal, wordsOf, heldId };
}

describe.each(Object.keys(STARTS))('%s', (shell) => {
  test('completes commands, flags, choices, paths, UIDs and ids', async () => {
    const { wordsOf, heldId } = await session(shell);
    for (const [keys, ...words] of [
      ['age\t', 'agenda'],
      ['held ap\t', 'held', 'approve'],
      ['held approve \t', 'held', 'approve', heldId],
      ['reply dec\t--occ\t', 'reply', 'decline', '--occurrence'],
      ['invite --show-as f\t', 'invite', '--show-as', 'free'],
      ['invite --show-as=f\t', 'invite', '--show-as=free'],
      ['inspect --zone Europe/Osl\t', 'inspect', '--zone', 'Europe/Oslo'],
      ['inspect --max messageS\t1MB', 'inspect', '--max', 'messageSize=1MB'],
      ['inspect new\t', 'inspect', 'new mail.eml'],
      ['reply accept new\\ \t', 'reply', 'accept', 'new mail.eml'],
      ['agenda --store=oth\t', 'agenda', '--store=other.db'],
      ['outbox send --out sen\tx', 'outbox', 'send', '--out', 'sent-mail/x'],
      ['show ta\t', 'show', 'talk@example.org'],
      ['show talk@e\t', 'show', 'talk@example.org'],
      ['show B0\t', 'show', 'B0C1D2E3'],
      ['show --store other.db \t', 'show', '--store', 'other.db', 'elsewhere@example.org'],
      ['show new\t', 'show', 'new'],
    ])
      expect.soft(await wordsOf(keys), keys).toEqual(words);
    // Fish hides what stands after the cursor.
    if (shell === 'fish') return;
    expect(await wordsOf(`show el --store other.db${'\x02'.repeat(17)}\t`)).toContain('elsewhere@example.org');
  });

  test("keeps a sender's text as text, also inside quotes", async () => {
    const { wordsOf, folder } = await session(shell);
    for (const uid of AWKWARD)
      for (const quote of ['', "'", '"'])
        expect.soft(await wordsOf(`show ${quote}${uid.slice(0, 2)}\t`), quote).toEqual(['show', uid]);
    expect(await wordsOf('show a5:b=\t')).toEqual(['show', AWKWARD[4]]);
    expect(await wordsOf('show a4\\ \t')).toEqual(['show', AWKWARD[3]]);
    expect(existsSync(join(folder, 'made'))).toBe(false);
  });

  test('lists a file beside a UID that begins like it, and what an event is where the shell can', async () => {
    const { terminal, folder } = await session(shell);
    terminal.type('imip reply accept minutes.eml\t\t');
    const listing = await terminal.shows(/nutes.eml@example.net/);
    if (shell !== 'bash') await terminal.shows(/oskar@example.org · Talk: \$\(touch made\) %F\{red\}/);
    expect(listing).toMatch(/nutes.eml\s/);
    expect(existsSync(join(folder, 'made'))).toBe(false);
  });

  test('takes each word of a hint as it was meant', () => {
    const words = [...AWKWARD, '=ls', '%self', '~', '\\', '', ...(shell === 'fish' ? [] : ['a\u200eb\tc'])];
    const { folder, env } = workplaceWithPath();
    const line = `printf '%s\\n' ${words.map(shellWord).join(' ')}`;
    expect(execFileSync(shell, ['-c', line], { cwd: folder, env, encoding: 'utf8' })).toBe(`${words.join('\n')}\n`);
  });
});
