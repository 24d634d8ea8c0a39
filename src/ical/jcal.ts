// By hand, because this is the stored format and must lose nothing: ical.js throws on a rule it does not know
// and garbles a malformed time. Here such a value keeps its spelling under the type "unknown" (RFC 7265 §5).
import {
  checkName,
  escapeText,
  isName,
  type Parameters,
  type Property,
  parameterOf,
  unescapeText,
} from './property.js';
import { kindOf, type ValueKind } from './vocabulary.js';

/** A property in jCal (RFC 7265): name, parameters, type and values. */
export type JCalProperty = [name: string, parameters: Parameters, type: string, ...values: unknown[]];

/** A component in jCal (RFC 7265). */
export type JCal = [name: string, properties: JCalProperty[], components: JCal[]];

interface Conversion {
  /** `undefined` for a value that does not have this type's form. */
  toJson(value: string): unknown;
  fromJson(value: unknown): string;
}

const DEFAULT_TYPES: Readonly<Record<ValueKind, string>> = {
  text: 'text',
  identifier: 'text',
  keyword: 'text',
  texts: 'text',
  time: 'date-time',
  times: 'date-time',
  periods: 'period',
  duration: 'duration',
  rule: 'recur',
  offset: 'utc-offset',
  integer: 'integer',
  address: 'cal-address',
  uri: 'uri',
  position: 'float',
};

const asWritten: Conversion = { toJson: (value) => value, fromJson: String };
const number: Conversion = {
  toJson: (value) => (/^-?\d{1,15}(\.\d+)?$/.test(value) ? Number(value) : undefined),
  fromJson: String,
};
const time: Conversion = { toJson: timeToJson, fromJson: timeFromJson };

const CONVERSIONS: Readonly<Record<string, Conversion>> = {
  text: { toJson: unescapeText, fromJson: (value) => escapeText(String(value)) },
  date: time,
  'date-time': time,
  period: { toJson: periodToJson, fromJson: periodFromJson },
  recur: { toJson: ruleToJson, fromJson: ruleFromJson },
  integer: number,
  float: number,
  boolean: { toJson: (value) => value.toUpperCase() === 'TRUE', fromJson: (value) => String(value).toUpperCase() },
  'utc-offset': {
    toJson: (value) => (/^[+-]\d{4}(\d\d)?$/.test(value) ? value.replace(/\d\d(?=\d)/g, '$&:') : undefined),
    fromJson: (value) => String(value).replaceAll(':', ''),
  },
};

export function propertyToJCal(property: Property): JCalProperty {
  const name = property.name.toLowerCase();
  const declared = parameterOf(property, 'value');
  const type = declared?.toLowerCase() ?? defaultType(property.name);
  const { toJson } = conversionOf(type);
  const separator = separatorOf(property.name);
  const values = (separator ? splitValues(property.value, separator) : [property.value]).map(toJson);
  if (values.includes(undefined)) return [name, property.parameters, 'unknown', property.value];
  const parameters = declared === null ? property.parameters : withoutType(property.parameters);
  return separator === ';' ? [name, parameters, type, values] : [name, parameters, type, ...values];
}

export function propertyFromJCal([lowerName, given, type, ...values]: JCalProperty): Property {
  const name = checkName(lowerName, 'property').toUpperCase();
  const { fromJson } = conversionOf(type);
  const [first] = values;
  const structured = Array.isArray(first) && type !== 'period';
  const value = structured ? first.map(fromJson).join(';') : values.map(fromJson).join(',');
  const parameters: Record<string, string | readonly string[]> = {};
  for (const key in given) {
    const one = given[key];
    if (isName(key)) parameters[key] = Array.isArray(one) ? one.map(String) : String(one);
  }
  // RFC 7986 gives CONFERENCE and IMAGE no default type.
  const implied = type === 'unknown' || (type === defaultType(name) && name !== 'CONFERENCE' && name !== 'IMAGE');
  if (!implied) parameters.value = type.toUpperCase();
  return { name, parameters, value };
}

function defaultType(name: string): string {
  const kind = kindOf(name);
  return kind ? DEFAULT_TYPES[kind] : 'unknown';
}

function conversionOf(type: string): Conversion {
  return (Object.hasOwn(CONVERSIONS, type) && CONVERSIONS[type]) || asWritten;
}

function withoutType({ value: _type, ...parameters }: Parameters): Parameters {
  return parameters;
}

function separatorOf(name: string): ',' | ';' | null {
  if (name === 'GEO' || name === 'REQUEST-STATUS') return ';';
  const kind = kindOf(name);
  return kind === 'texts' || kind === 'times' || kind === 'periods' ? ',' : null;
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

function timeToJson(value: string): string | undefined {
  if (!/^\d{8}(T\d{6}Z?)?$/.test(value)) return undefined;
  const date = `${value.slice(0, 4)}-${value.slice(4, 6)}-${value.slice(6, 8)}`;
  return value.length === 8 ? date : `${date}${value.slice(8, 11)}:${value.slice(11, 13)}:${value.slice(13)}`;
}

function timeFromJson(value: unknown): string {
  return String(value).replace(/[-:]/g, '');
}

function periodToJson(value: string): string[] | undefined {
  const [from = '', to = ''] = value.split('/');
  const start = timeToJson(from);
  const end = to.includes('P') ? to : timeToJson(to);
  return start && end ? [start, end] : undefined;
}

function periodFromJson(value: unknown): string {
  return (Array.isArray(value) ? value : [value]).map(timeFromJson).join('/');
}

function ruleToJson(value: string): object | undefined {
  const rule: Record<string, unknown> = {};
  for (const part of value.split(';')) {
    const [, name, text] = /^([A-Z-]+)=([^=]+)$/.exec(part) ?? [];
    if (name === undefined || text === undefined || Object.hasOwn(rule, name.toLowerCase())) return undefined;
    const items = text.split(',').map((item) => (/^-?\d{1,15}$/.test(item) ? Number(item) : item));
    rule[name.toLowerCase()] = name === 'UNTIL' ? (timeToJson(text) ?? text) : items.length > 1 ? items : items[0];
  }
  return rule;
}

function ruleFromJson(rule: unknown): string {
  if (typeof rule !== 'object' || rule === null) return String(rule);
  return Object.entries(rule)
    .map(([name, value]) => `${name.toUpperCase()}=${rulePartFromJson(name, value)}`)
    .join(';');
}

function rulePartFromJson(name: string, value: unknown): string {
  if (name === 'until') return timeFromJson(value);
  // ical.js counts WKST from 1 for Sunday.
  if (name === 'wkst' && typeof value === 'number') return 'SUMOTUWETHFRSA'.slice(value * 2 - 2, value * 2);
  return String(value);
}
