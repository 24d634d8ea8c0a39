import type { Notice, Notices } from '../../notices.js';
import { OUTLOOK_SEQUENCE } from '../entry-editor.js';
import type { Property } from '../property.js';
import { quote } from '../reading.js';
import { kindOf, type ValueKind } from '../vocabulary.js';
import { respellDuration } from './durations.js';
import { repairKeyword, repairKeywordParameters } from './keywords.js';
import { withoutControls } from './saved-text.js';
import { repairTimes } from './times.js';

const UNFILLED = new Set(['undefined', 'null', 'None', 'NaN', 'Z']);
const FILLED_IN = new Set<ValueKind>(['integer', 'rule', 'duration', 'time', 'times', 'periods']);

/** Gives a known property's value the spelling of RFC 5545. `null` if nothing is left of it. */
export function repairValue(property: Property, notices: Notices, line: number): Property | null {
  const { name } = property;
  const kind = name === OUTLOOK_SEQUENCE ? 'identifier' : kindOf(name);
  if (kind === undefined) return property;
  if (kind === 'text' || kind === 'texts') return repairEscapes(property, notices, line);

  const value = cleanValue(property, notices, line);
  if ((value === '' && name !== 'TZID') || isUnfilled(name, kind, value)) {
    notices.add('missing-value', `${name} has no value; the line was left out.`, line);
    return null;
  }
  const trimmed = value === property.value ? property : { ...property, value };
  if (kind === 'time' || kind === 'times' || kind === 'periods') return repairTimes(trimmed, notices, line);
  if (kind === 'keyword') return repairKeyword(trimmed, notices, line);

  // Counters start at -1, or overflow where they hold the clock.
  const respelled = name === 'SEQUENCE' && /^-\d+$/.test(value) ? '0' : respell(kind, value);
  if (respelled !== value) {
    notices.add(CODES[kind] ?? 'malformed-value', `${name} ${quote(value)} was read as ${quote(respelled)}.`, line);
  }
  const repaired = respelled === value ? trimmed : { ...trimmed, value: respelled };
  return kind === 'address' ? repairKeywordParameters(repaired, notices, line) : repaired;
}

/** What a template prints for a number, rule or time that it lacks. A RECURRENCE-ID may have been meant to name a date. */
function isUnfilled(name: string, kind: ValueKind, value: string): boolean {
  return FILLED_IN.has(kind) && UNFILLED.has(value) && name !== 'RECURRENCE-ID';
}

/** No control character can be written again, so one in a UID or an address would make two things look alike. */
function cleanValue({ name, value }: Property, notices: Notices, line: number): string {
  if (!/[^!-~]/.test(value)) return value;
  const trimmed = value.trim();
  if (trimmed !== value) notices.add('stray-space', `Spaces around the value of ${name} were removed.`, line);
  if (!/\p{Cc}/u.test(trimmed)) return trimmed;
  notices.add('control-character', `Control characters in ${name} were removed.`, line);
  return withoutControls(trimmed).trim();
}

const CODES: Partial<Record<ValueKind, Notice['code']>> = {
  rule: 'malformed-rule',
  offset: 'malformed-offset',
  address: 'malformed-address',
};

function respell(kind: ValueKind, value: string): string {
  switch (kind) {
    case 'rule':
      return respellRule(value);
    case 'offset':
      return respellOffset(value);
    case 'address':
      return respellAddress(value);
    case 'duration':
      return respellDuration(value);
    case 'integer':
      return /^\+?0*(\d{1,30})(?:\.0+)?$/.exec(value.slice(0, 99))?.[1] ?? value;
    default:
      return value;
  }
}

function respellRule(value: string): string {
  // vCalendar 1.0's rules, in which spaces count, have no FREQ.
  if (!/[^A-Z0-9=;,+-]|[;,=](?:;|$)|^;|UNTIL=\d{4}-|FREQ=3D/.test(value) || !/FREQ/i.test(value)) return value;
  return (value.includes('FREQ=3D') ? value.replaceAll('=3D', '=') : value)
    .toUpperCase()
    .replace(/[\s\\"]/g, '')
    .replace(/^RRULE:/, '')
    .split(';')
    .map((part) => (part.startsWith('UNTIL=') ? part.replace(/[-:]|\.\d+/g, '') : part.replace(/,$/, '')))
    .filter((part) => part !== '' && !part.endsWith('='))
    .join(';');
}

export function respellOffset(value: string): string {
  if (/^[+-]\d{4}(?:\d\d)?$/.test(value)) return value;
  const [, sign, hours, minutes] =
    /^([+-]?) ?(\d{1,2}?):?(\d\d)?(?::00)?$/.exec(value.replace(/^([+-]?)(\d\d)$/, '$1$2:')) ?? [];
  return hours === undefined ? value : `${sign || '+'}${hours.padStart(2, '0')}${minutes ?? '00'}`;
}

/** Nextcloud's Appointments writes `acct:`, and Exchange's directory `SMTP:`. A `sip:` address may take no mail. */
const OTHER_MAIL_SCHEME = /^(?:acct|smtp|e?mail):(?=[^:@]+@)/i;

function respellAddress(value: string): string {
  if (/^mailto:[^\s:<>"';%?]+$/i.test(value)) return value;
  const bare = value.replace(/^(?:mailto\s?:\s*){1,9}/i, '').replace(OTHER_MAIL_SCHEME, '');
  const address = /<(?:mailto:)?([^<>]+)>$/i.exec(bare)?.[1] ?? /^(["']?)(.*?)\1;?$/s.exec(bare)?.[2] ?? bare;
  const isOtherUri = bare === value && /^[a-z][a-z0-9+.-]*:|^\//i.test(address);
  if (isOtherUri || (bare === value && !address.includes('@'))) return value;
  const respelled = `mailto:${withAtSign(withoutHeaderFields(address.trim()))}`;
  return respelled.toLowerCase() === value.toLowerCase() ? value : respelled;
}

/** A mailto link may go on with `?subject=` and the like (RFC 6068 §2). No domain has a question mark. */
function withoutHeaderFields(address: string): string {
  return /^[^@]+(?:@|%40)[^@?]{1,255}(?=\?)/.exec(address.slice(0, 400))?.[0] ?? address;
}

/** URL encoders write `%40`. Runbox writes its users' login names, which have `%` in that place. */
function withAtSign(address: string): string {
  return address.replace(/^([^%@]{1,64})%(?:40|(?!20))((?:[a-z0-9-]{1,63}\.){1,9}[a-z]{2,63})$/i, '$1@$2');
}

/** Writers that escape as JSON or vCard 2.1 does. RFC 5545 §3.3.11 has no such escapes, so the backslash would show. */
function repairEscapes(property: Property, notices: Notices, line: number): Property {
  if (!property.value.includes('\\') || !/\\["':]/.test(property.value)) return property;
  const value = property.value.replace(/(\\\\)|\\(["':])/g, '$1$2');
  if (value === property.value) return property;
  notices.add('needless-escape', `${property.name} has a backslash before a quote or colon; it was removed.`, line);
  return { ...property, value };
}
