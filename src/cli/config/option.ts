import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { type Command, Option } from 'commander';
import type { MailboxFlags } from '../options/mailbox.js';
import { flagsOfSettings } from './flags.js';
import { readSettings } from './settings.js';

export interface ConfigFlags {
  readonly config?: string;
  /** The flags that stood on the command line itself. */
  readonly typed?: MailboxFlags;
}

/** The pairs of these flags add to the file's. */
const ADDITIVE = ['max', 'zoneAlias'];

/** Lets the config file give what neither a flag nor the environment does. `serve` has a `--config` of its own. */
export function addConfigOption(command: Command): Command {
  if (command.options.some(({ long }) => long === '--config')) return command;
  const meaning = 'settings as JSON; by default ~/.config/imip/config.json';
  return command.addOption(new Option('--config <file>', meaning).env('IMIP_CONFIG')).hook('preAction', applyConfig);
}

function applyConfig(command: Command): void {
  const isTyped = (name: string): boolean => command.getOptionValueSource(name) === 'cli';
  const flags = command.opts<MailboxFlags>();
  command.setOptionValue('typed', Object.fromEntries(Object.entries(flags).filter(([name]) => isTyped(name))));
  const path = flags.config || defaultConfigPath();
  if (!flags.config && !existsSync(path)) return;
  for (const [name, value] of Object.entries(flagsOfSettings(readSettings(path), path, flags))) {
    const given = command.getOptionValue(name);
    // An empty variable counts as not set.
    const isOpen = !isTyped(name) && (given === undefined || given.length === 0);
    if (value === undefined) continue;
    if (isOpen) command.setOptionValueWithSource(name, value, 'config');
    else if (ADDITIVE.includes(name)) command.setOptionValue(name, [value, given].flat());
  }
}

function defaultConfigPath(): string {
  const { XDG_CONFIG_HOME, APPDATA } = process.env;
  if (XDG_CONFIG_HOME && isAbsolute(XDG_CONFIG_HOME)) return join(XDG_CONFIG_HOME, 'imip', 'config.json');
  return join((process.platform === 'win32' && APPDATA) || join(homeFolder(), '.config'), 'imip', 'config.json');
}

/** A container's user may have no home, and so no file there. */
function homeFolder(): string {
  try {
    return homedir() || '/';
  } catch {
    return '/';
  }
}
