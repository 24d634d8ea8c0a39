import type { ConfigFlags } from '../config/option.js';
import { isUrl } from '../options/store.js';
import { shellWord } from '../terminal/shell-word.js';

/**
 * A command line to paste, for the same mailbox. It repeats nothing that the environment or the config file gives, and
 * no URL.
 */
export function suggestion({ typed = {} }: ConfigFlags, ...words: string[]): string {
  const { as = [], store, plusAddresses, catchAll = [], config } = typed;
  const options = [
    ...as.flatMap((address) => ['--as', address]),
    ...(plusAddresses ? ['--plus-addresses'] : []),
    ...catchAll.flatMap((domain) => ['--catch-all', domain]),
    ...(store ? ['--store', isUrl(store) ? 'URL' : store] : []),
    ...(config ? ['--config', config] : []),
  ];
  return ['imip', ...words, ...options].map(shellWord).join(' ');
}

/** Like {@link suggestion}, with an operand that a sender chose and that must not be taken for a flag. */
export function suggestionFor(
  flags: ConfigFlags,
  words: readonly string[],
  operand: string,
  options: readonly string[] = [],
): string {
  const { caldav, caldavAllowHttp } = flags.typed ?? {};
  const more = [
    ...options,
    ...(caldav ? ['--caldav', 'URL'] : []),
    ...(caldavAllowHttp ? ['--caldav-allow-http'] : []),
  ];
  if (!/^-./s.test(operand)) return suggestion(flags, ...words, operand, ...more);
  return `${suggestion(flags, ...words, ...more)} -- ${shellWord(operand)}`;
}
