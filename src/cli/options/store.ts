import { type Command, Option } from 'commander';
import { addConfigOption, type ConfigFlags } from '../config/option.js';

export interface StoreFlags extends ConfigFlags {
  readonly store?: string;
}

export function addStoreOption(command: Command): Command {
  const meaning = 'an SQLite file or a postgres:// URL; by default in your data folder';
  return addConfigOption(command.addOption(new Option('--store <path|url>', meaning).env('IMIP_STORE')));
}

export function isUrl(location: string): boolean {
  return /^[a-z][a-z\d+.-]+:\/\//i.test(location);
}
