// Bash neither takes the quotes off a line nor puts them on a completion, and it breaks words at = : and @.
import { readdirSync, statSync } from 'node:fs';
import { printable } from '../terminal/text.js';
import type { Shell } from './shells.js';

const PIECE = /(\s+)|\\(.?)|'([^']*)('?)|"((?:\\.?|[^"\\])*)("?)|[^\s\\'"]+/gs;

interface Line {
  /** The last one is empty after a space. */
  readonly words: string[];
  readonly openQuote: string;
}

export const bash: Shell = {
  script: `_imip() {
  local lines
  mapfile -t lines < <(command imip completion bash -- "\${COMP_LINE:0:COMP_POINT}" "$2" "\${COMP_LINE:COMP_POINT}" 2>/dev/null)
  COMPREPLY=("\${lines[@]:1}")
  case \${lines[0]-} in
    files) compopt -o default ;;
    folders) compopt -o dirnames ;;
  esac
  if [[ \${COMPREPLY[0]-} == *[/=] && \${#COMPREPLY[@]} == 1 ]]; then compopt -o nospace; fi
}

complete -F _imip imip
`,
  /** `replaced` is the end of `head` in whose place bash puts the completion. */
  async answer([head = '', replaced = '', tail = ''], offering) {
    const [, ...before] = split(head).words;
    const typed = before.pop() ?? '';
    const after = split(head + tail).words.slice(before.length + 2);
    const { paths, candidates } = await offering(before, typed, after);
    const words = candidates.map(({ word }) => word);
    // Bash adds paths only where there is nothing else, and then a UID could take the place of the file that is meant.
    if (paths === 'files' && words.length > 0) words.push(...filesStartingWith(typed));
    const kept = split(head.slice(0, head.length - replaced.length));
    return [paths, ...words.map((word) => quoted(word.slice(kept.words.at(-1)?.length), kept.openQuote))];
  },
};

function split(text: string): Line {
  const words = [''];
  let openQuote = '';
  for (const [all, space, escaped, single, singleEnd, double, doubleEnd] of text.trimStart().matchAll(PIECE)) {
    if (space) words.push('');
    else words[words.length - 1] += escaped ?? single ?? double?.replace(/\\([$`"\\])/g, '$1') ?? all;
    openQuote = singleEnd === '' ? "'" : doubleEnd === '' ? '"' : '';
  }
  return { words, openQuote };
}

function quoted(text: string, openQuote: string): string {
  if (openQuote === '') return text.replace(/[^\w@%+=:,./\u0080-\uffff-]/g, '\\$&');
  // Inside double quotes nothing keeps ! from the history.
  const inside =
    openQuote === "'" ? text.replaceAll("'", "'\\''") : text.replace(/[$`"\\]/g, '\\$&').replaceAll('!', '"\\!"');
  // Readline takes a quote at either end for the open one and for its closing one.
  return `${inside.startsWith(openQuote) ? openQuote : ''}${inside}${inside.endsWith(openQuote) ? openQuote : ''}`;
}

function filesStartingWith(typed: string): string[] {
  const folder = typed.slice(0, typed.lastIndexOf('/') + 1);
  try {
    return readdirSync(folder || '.')
      .filter((name) => !name.startsWith('.') || typed.length > folder.length)
      .map((name) => folder + name)
      .filter((path) => path.startsWith(typed) && printable(path) === path)
      .map((path) => (statSync(path, { throwIfNoEntry: false })?.isDirectory() ? `${path}/` : path));
  } catch {
    return [];
  }
}
