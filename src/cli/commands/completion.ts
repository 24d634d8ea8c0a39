import { Argument, type Command } from 'commander';
import { offerFor } from '../completion/offer.js';
import { type Offering, SHELLS } from '../completion/shells.js';
import { examples } from '../help.js';
import { programFor } from '../program.js';
import { printDocument } from '../terminal/output.js';

export function define(command: Command): void {
  command
    .description('Print the script that completes commands, flags, files, UIDs and ids in a shell.')
    .addArgument(new Argument('<shell>', 'yours').choices(Object.keys(SHELLS)))
    .argument('[request...]', 'for the script alone, which asks with it what can follow')
    .addHelpText(
      'after',
      examples(
        'echo \'eval "$(imip completion bash)"\' >> ~/.bashrc',
        'echo \'eval "$(imip completion zsh)"\' >> ~/.zshrc',
        "echo 'imip completion fish | source' >> ~/.config/fish/config.fish",
      ),
    )
    .action(complete);
}

async function complete(name: keyof typeof SHELLS, request: string[]): Promise<void> {
  if (request.length === 0) return printDocument(SHELLS[name].script);
  const offering: Offering = async (before, typed, after) => {
    const words = before[0] === 'help' ? before.slice(1) : before;
    return offerFor(await programFor(words[0]), words, typed, after);
  };
  await printDocument(`${(await SHELLS[name].answer(request, offering)).join('\n')}\n`);
}
