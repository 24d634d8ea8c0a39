import type { Notices } from '../../notices.js';
import { OUTLOOK_SEQUENCE } from '../entry-editor.js';
import { NO_PARAMETERS, type Property, parameterOf, withParameters } from '../property.js';
import { quote } from '../reading.js';
import { kindOf, type ValueKind } from '../vocabulary.js';
import { withoutControls } from './saved-text.js';
import { repairTimes } from './times.js';

/** Gives a known property's value the spelling of RFC 5545. `null` if nothing is left of it. */
export function repairValue(property: Property, notices: Notices, line: number): Property | null {
  const { name } = property;
  const kind = name === OUTLOOK_SEQUENCE ? 'identifier' : kindOf(name);
  if (kind === undefined || kind === 'text' || kind === 'texts') return property;

  const value = cleanValue(property, notices, line);
  if (value === '' && name !== 'TZID') {
    notices.add('missing-value', `${name} has no value; the line was left out.`, line);
    return null;
  }
  const trimmed = value === property.value ? property : { ...property, value };
  if (kind === 'time' || kind === 'times' || kind === 'periods') return repairTimes(trimmed, notices, line);

  const respelled = respell(kind, value);
  if (respelled !== value) {
    notices.add(CODES[kind] ?? 'malformed-value', `${name} ${quote(value)} was read as ${quote(respelled)}.`, line);
  }
  const repaired = respelled === value ? trimmed : { ...trimmed, value: respelled };
  return kind === 'address' ? repairKeywords(repaired, notices, line) : repaired;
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

const CODES: Partial<Record<ValueKind, string>> = {
  keyword: 'lower-case',
  rule: 'malformed-rule',
  offset: 'malformed-offset',
  address: 'malformed-address',
};

function respell(kind: ValueKind, value: string): string {
  switch (kind) {
    case 'keyword':
      return value.toUpperCase();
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
  if (!/[^A-Z0-9=;,+-]|[;,=](?:;|$)|^;|UNTIL=\d{4}-/.test(value) || !/FREQ/i.test(value)) return value;
  return value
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

function respellAddress(value: string): string {
  if (/^mailto:[^\s:<>"';]+$/i.test(value)) return value;
  const bare = value.replace(/^(?:mailto\s?:\s*){1,9}/i, '');
  const address = /<(?:mailto:)?([^<>]+)>$/i.exec(bare)?.[1] ?? /^(["']?)(.*?)\1;?$/s.exec(bare)?.[2] ?? bare;
  const isOtherUri = bare === value && /^[a-z][a-z0-9+.-]*:|^\//i.test(address);
  if (isOtherUri || (bare === value && !address.includes('@'))) return value;
  const respelled = `mailto:${address.trim()}`;
  return respelled.toLowerCase() === value.toLowerCase() ? value : respelled;
}

/** Hours without their T (`P1H`), and a T with nothing after it (`P1DT`). */
function respellDuration(value: string): string {
  const upper = value.toUpperCase();
  if (!upper.includes('T')) return upper.replace(/^([+-]?P(?:\d+D)?)(\d+[HS])/, '$1T$2');
  return upper.replace(/DT$/, 'D');
}

/** Yahoo writes `ROLE=REQ_PARTICIPANT`, and vCalendar's heirs `NEEDS ACTION`. */
function repairKeywords(property: Property, notices: Notices, line: number): Property {
  if (property.parameters === NO_PARAMETERS) return property;
  let repaired = property;
  for (const name of ['partstat', 'role', 'cutype', 'rsvp']) {
    const written = parameterOf(property, name);
    if (written === null || /^[A-Z0-9-]+$/.test(written)) continue;
    const keyword = written.trim().toUpperCase().replace(/[ _]/g, '-');
    notices.add('malformed-parameter', `${name.toUpperCase()} ${quote(written)} was read as ${quote(keyword)}.`, line);
    repaired = withParameters(repaired, { [name]: keyword || null });
  }
  return repaired;
}
