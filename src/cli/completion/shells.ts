import { shortened } from '../terminal/layout.js';
import { printable } from '../terminal/text.js';
import { bash } from './bash.js';
import type { Offer } from './offer.js';

/** The words of a command line, without quotes, around the one that the cursor ends. */
export type Offering = (before: readonly string[], typed: string, after: readonly string[]) => Promise<Offer>;

/**
 * A script knows no command and no flag: it hands the line to `imip completion SHELL --`, and takes each line of the
 * answer as data. The first of those says which paths the shell is to add.
 */
export interface Shell {
  readonly script: string;
  answer(request: readonly string[], offering: Offering): Promise<string[]>;
}

const LONGEST_MEANING = 120;

const zsh: Shell = {
  script: `#compdef imip

_imip() {
  local -a lines open
  local found=1
  lines=("\${(@f)$(command imip completion zsh -- $((CURRENT - 1)) "\${(@Q)words[1,CURRENT-1]}" \\
    "\${(Q)\${:-$QIPREFIX$PREFIX\${compstate[quote]}}}" "\${(@Q)words[CURRENT+1,-1]}" 2>/dev/null)}")
  local paths=$lines[1]
  shift lines
  open=(\${(M)lines:#*=})
  lines=(\${lines:#*=})
  _describe -t values value lines -- open -S '' && found=0
  case $paths in
    files) compset -P 1 '--*='; _files && found=0 ;;
    folders) compset -P 1 '--*='; _files -/ && found=0 ;;
  esac
  return found
}

if [[ $funcstack[1] == _imip ]]; then _imip "$@"; else compdef _imip imip; fi
`,
  answer: describing((word, meaning) => {
    const escaped = word.replace(/[\\:]/g, '\\$&');
    return meaning ? `${escaped}:${meaning.replaceAll('\\', '\\\\').replace(/=$/, '= ')}` : escaped;
  }),
};

const fish: Shell = {
  script: `function __imip_complete
    set -l before (commandline -opc)
    set -l token (commandline -ct)
    set -l typed (string unescape -- "$token")
    set -l lines (command imip completion fish -- (count $before) $before "$typed" 2>/dev/null)
    string join -- \\n $lines[2..]
    switch "$lines[1]"
        case files
            complete -C "__imip_any_file $token"
        case folders
            complete -C "__imip_any_file $token" | string match -- '*/'
    end
end

complete -c imip -e
complete -c imip -f -a '(__imip_complete)'
`,
  answer: describing((word, meaning) => (meaning ? `${word}\t${meaning}` : word)),
};

export const SHELLS = { bash, zsh, fish } as const;

/** For a shell that splits and quotes by itself. It sends how many words stand before the typed one, then all words. */
function describing(lineOf: (word: string, meaning: string) => string): Shell['answer'] {
  return async ([count, ...words], offering) => {
    const at = Number(count);
    const { paths, candidates } = await offering(words.slice(1, at), words[at] ?? '', words.slice(at + 1));
    const lines = candidates.map(({ word, meaning = '' }) =>
      lineOf(word, printable(shortened(meaning, LONGEST_MEANING))),
    );
    return [paths, ...lines];
  };
}
