import { type Command, Option } from 'commander';
import { defaultLimits, type Limits, resolveLimits } from '../../limits.js';
import { findZone, systemZone, type Zone } from '../../time/index.js';
import { findLanguageTag, type LanguageTag, languages } from '../../wording/index.js';
import { addConfigOption } from '../config/option.js';
import { usageFailure } from '../failure.js';

const UNITS: Readonly<Record<string, number>> = { '': 1, kb: 2 ** 10, mb: 2 ** 20, gb: 2 ** 30 };

/** The flags of every command that reads or shows calendar data. */
export interface ReadingFlags {
  readonly json?: boolean;
  readonly zone?: string;
  readonly language?: LanguageTag;
  readonly zoneAlias?: readonly string[];
  readonly max?: readonly string[];
}

/** What those flags mean. */
export interface Reading {
  /** The reader's zone. */
  readonly zone: Zone;
  readonly language: LanguageTag;
  readonly zoneAliases: Record<string, string>;
  readonly limits: Limits;
}

export function addReadingOptions(command: Command): Command {
  command
    .optionsGroup('Reading and showing:')
    .option('--json', 'print JSON Lines')
    .addOption(new Option('--zone <zone>', "your time zone; by default the system's").env('IMIP_ZONE'))
    .addOption(
      new Option('--language <tag>', 'of dates, rules and mails, such as de or en-US')
        .argParser(languageNamed)
        .env('IMIP_LANGUAGE'),
    )
    .option('--zone-alias <name=zone>', "read a sender's own zone name as this zone", repeated)
    .option('--max <limit=number>', 'change a limit, as in messageSize=10MB', repeated)
    .optionsGroup('Options:');
  return addConfigOption(command);
}

export function readingOf(flags: ReadingFlags): Reading {
  const aliases = (flags.zoneAlias ?? []).map((text) => pairOf(text, '--zone-alias', 'Head Office=Europe/Oslo'));
  for (const [, zone] of aliases) zoneNamed(zone);
  let zone = flags.zone ? zoneNamed(flags.zone) : undefined;
  return {
    // Asking the system for its zone takes longer than reading a mail, and JSON output seldom needs it.
    get zone() {
      zone ??= systemZone();
      return zone;
    },
    language: flags.language || 'en',
    zoneAliases: Object.fromEntries(aliases),
    limits: flags.max ? resolveLimits(Object.fromEntries(flags.max.map(limitOf))) : defaultLimits,
  };
}

/** Gathers the values of an option that may be given several times. */
export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** Makes the parser of an option that takes a whole number. */
export function wholeNumber(flag: string, least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const range = most === Number.MAX_SAFE_INTEGER ? `of ${least} or more` : `from ${least} to ${most}`;
    throw usageFailure(`${flag} takes a whole number ${range}, not "${text}".`);
  };
}

/** An empty variable counts as not set. */
function languageNamed(name: string): LanguageTag {
  const tag = name && findLanguageTag(name);
  if (tag !== null) return tag;
  throw usageFailure(`There is no language "${name}".`, `Use ${languages.join(', ')}, or a tag such as en-US.`);
}

function zoneNamed(name: string): Zone {
  const zone = findZone(name);
  if (zone) return zone;
  throw usageFailure(`There is no time zone "${name}".`, 'Use a name such as Europe/Berlin, America/New_York or UTC.');
}

function limitOf(text: string): [string, number] {
  const [name, amount] = pairOf(text, '--max', 'messageSize=10MB');
  const [, digits, unit = ''] = /^(\d+) ?([kmg]b)?$/.exec(amount.toLowerCase()) ?? [];
  if (!digits) throw usageFailure(`--max ${name} takes a number such as 500 or 10MB, not "${amount}".`);
  return [name, Number(digits) * (UNITS[unit] ?? 1)];
}

function pairOf(text: string, flag: string, example: string): [string, string] {
  const at = text.lastIndexOf('=');
  if (at < 1) throw usageFailure(`${flag} takes a name and a value, as in "${example}", not "${text}".`);
  return [text.slice(0, at), text.slice(at + 1)];
}
