import { ImipError } from '../errors.js';

/** A property's parameters by lower-case name, as in jCal. Those that the RFCs define as lists may hold several values. */
export type Parameters = Readonly<Record<string, string | readonly string[]>>;

/** One content line. */
export interface Property {
  /** In upper case. */
  readonly name: string;
  /** By lower-case name. */
  readonly parameters: Parameters;
  /** As iCalendar spells it, so text is still escaped. */
  readonly value: string;
}

/** Parameters as a caller gives them: names in any case; `null` and `undefined` leave one out. */
export type ParameterInput = Readonly<Record<string, string | readonly string[] | null | undefined>>;

export const NO_PARAMETERS: Parameters = Object.freeze({});

const NAME = /^[A-Za-z0-9-]+$/;

/** Refuses a name that would not stay a name once written. */
export function checkName(name: string, what: 'component' | 'property' | 'parameter'): string {
  if (isName(name) && !(what === 'property' && /^(BEGIN|END)$/i.test(name))) return name;
  throw new ImipError(
    'invalid-argument',
    `${JSON.stringify(name)} cannot name a ${what}. Use letters, digits and hyphens, as in X-MY-NAME.`,
  );
}

export function isName(name: string): boolean {
  return NAME.test(name);
}

export function toParameters(input: ParameterInput | undefined): Parameters {
  if (input === undefined) return NO_PARAMETERS;
  const parameters: Record<string, string | readonly string[]> = {};
  for (const [name, value] of Object.entries(input)) {
    if (value !== null && value !== undefined) parameters[checkName(name, 'parameter').toLowerCase()] = value;
  }
  return parameters;
}

/** The first value of a parameter, by its lower-case name. */
export function parameterOf(property: Property, name: string): string | null {
  const value = property.parameters[name];
  return typeof value === 'string' ? value : (value?.[0] ?? null);
}

export function parameterValues(property: Property, name: string): readonly string[] {
  const value = property.parameters[name] ?? [];
  return typeof value === 'string' ? [value] : value;
}

export function withParameters(property: Property, changes: ParameterInput): Property {
  return { ...property, parameters: toParameters({ ...property.parameters, ...changes }) };
}

/** RFC 5545 §3.3.11. */
export function escapeText(text: string): string {
  return text.replace(/[\\;,]/g, '\\$&').replace(/\r\n?|\n/g, '\\n');
}

export function unescapeText(value: string): string {
  if (!value.includes('\\')) return value;
  return value.replace(/\\([\\;,nN])/g, (_, escaped: string) => (escaped === 'n' || escaped === 'N' ? '\n' : escaped));
}

/** Splits at the separators that no backslash escapes. */
export function splitValues(value: string, separator: string): string[] {
  const values: string[] = [];
  let start = 0;
  for (let at = 0; at < value.length; at++) {
    if (value[at] === '\\') at++;
    else if (value[at] === separator) {
      values.push(value.slice(start, at));
      start = at + 1;
    }
  }
  values.push(value.slice(start));
  return values;
}
