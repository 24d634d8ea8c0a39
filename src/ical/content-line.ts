import { createRequire } from 'node:module';
import type { Notices } from '../notices.js';
import { isName, NO_PARAMETERS, type Parameters, type Property } from './property.js';
import type { ContentLine } from './repair/lines.js';
import { splitLine } from './repair/parameters.js';

type ParseProperty = (line: string, design: object) => [string, Record<string, string | string[]>, string];

const ADDRESS_LIST = { valueType: 'cal-address', multiValue: ',', multiValueSeparateDQuote: true };

/** Tells ical.js the syntax and none of the value types, whose conversions throw on real mail or misread it. */
const SYNTAX_ONLY = {
  property: { __proto__: null },
  value: { __proto__: null },
  param: { __proto__: null, member: ADDRESS_LIST, 'delegated-to': ADDRESS_LIST, 'delegated-from': ADDRESS_LIST },
};

let parseProperty: ParseProperty | undefined;

/** One content line as a property, or `null` if it has no value. */
export function parseContentLine(line: ContentLine, notices: Notices): Property | null {
  const split = splitLine(line, notices);
  if (split === null) {
    notices.add('missing-value', `${line.name} has no value; the line was left out.`, line.number);
    return null;
  }
  const parameters = split.parameters === '' ? NO_PARAMETERS : parseParameters(split.parameters);
  return { name: validName(line, notices), parameters, value: split.value };
}

function parseParameters(text: string): Parameters {
  parseProperty ??= createRequire(import.meta.url)('ical.js').parse.property as ParseProperty;
  const [, parameters, type] = parseProperty(`X${text}:`, SYNTAX_ONLY);
  if (type !== 'unknown' && type !== '') parameters.value = type.toUpperCase();
  return parameters;
}

function validName({ name, number }: ContentLine, notices: Notices): string {
  if (isName(name)) return name;
  const valid = name.replace(/[_.]/g, '-');
  notices.add('malformed-name', `The property name ${name} is not allowed; it was read as ${valid}.`, number);
  return valid;
}
