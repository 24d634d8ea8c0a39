import type { Argument, Command, Option } from 'commander';

/** What the words of a command line say about one of them. */
export interface Position {
  readonly command: Command;
  /** The flag whose value the word is. */
  readonly option: Option | undefined;
  /** The argument that it is otherwise. */
  readonly argument: Argument | undefined;
  /** After `--` nothing is a flag. */
  readonly takesFlags: boolean;
  /** Each flag with a value, as its long name and that value. */
  readonly values: readonly (readonly [string, string])[];
}

/** Reads words as commander will, but takes a line that is unfinished or wrong. */
export function positionAfter(words: readonly string[], program: Command): Position {
  let command = program;
  let option: Option | undefined;
  let takesFlags = true;
  let operands = 0;
  const values: [string, string][] = [];
  for (const word of words) {
    if (option) {
      values.push([option.long ?? '', word]);
      option = undefined;
    } else if (takesFlags && word === '--') {
      takesFlags = false;
    } else if (takesFlags && /^-./.test(word)) {
      command = flagsOwner(command);
      const [flag = '', ...value] = word.split('=');
      if (value.length > 0) values.push([flag, value.join('=')]);
      else option = optionWithValue(flag, command);
    } else {
      const subcommand = command.commands.find((one) => one.name() === word);
      if (subcommand) command = subcommand;
      else operands++;
    }
  }
  const last = command.registeredArguments.at(-1);
  const argument = command.registeredArguments[operands] ?? (last?.variadic ? last : undefined);
  return { command, option, argument, takesFlags, values };
}

/** `imip held --json` stands for `imip held list --json`. */
export function flagsOwner(command: Command): Command {
  return command.commands.find((one) => one.name() === 'list') ?? command;
}

export function optionWithValue(flag: string, command: Command): Option | undefined {
  return command.options.find(({ long, required }) => long === flag && required);
}
