import { Option } from 'commander';
import { isMailAddress } from '../../ical/index.js';
import { usageFailure } from '../failure.js';

/** An option that may be repeated, and whose variable in the environment holds its values with commas between. */
export function listOption(flags: string, description: string, variable: string): Option {
  return new Option(flags, description).env(variable).argParser((text: string, earlier: readonly string[] = []) => [
    ...earlier,
    ...text
      .split(',')
      .map((value) => value.trim())
      .filter((value) => value !== ''),
  ]);
}

/** The bare address in `ben@example.net`, `mailto:ben@example.net` or `Ben Okafor <ben@example.net>`. */
export function bareAddress(text: string): string {
  return (/<([^<>]*)>\s*$/.exec(text)?.[1] ?? text).trim().replace(/^mailto:/i, '');
}

/** Like {@link bareAddress}, and fails in the name of `flag` if that is no address. */
export function addressIn(text: string, flag: string): string {
  const address = bareAddress(text);
  if (isMailAddress(address)) return address;
  throw usageFailure(`${flag} takes a mail address such as mira@example.com, not "${text}".`);
}
