import { ImipError } from '../errors.js';
import { checkName, isName, type Property, parameterOf, toParameters } from './property.js';
import { type JCalProperty, spelledValue, typedValue } from './syntax.js';

/** A component in jCal (RFC 7265). */
export type JCal = [name: string, properties: JCalProperty[], components: JCal[]];

export function isJCal(value: unknown): value is JCal {
  if (!Array.isArray(value) || typeof value[0] !== 'string') return false;
  return Array.isArray(value[1]) && Array.isArray(value[2]) && value[1].every(isJCalProperty);
}

function isJCalProperty(value: unknown): boolean {
  return Array.isArray(value) && typeof value[0] === 'string' && typeof value[2] === 'string' && isName(value[2]);
}

/** A value that does not survive the conversion keeps its spelling, under the type "unknown" (RFC 7265 §5). */
export function propertyToJCal(property: Property): JCalProperty {
  const name = property.name.toLowerCase();
  const typed = losslessValue(property);
  if (typed === null) return [name, { ...property.parameters }, 'unknown', property.value];
  return [name, toParameters({ ...property.parameters, value: null }), ...typed];
}

function losslessValue(property: Property): [string, ...unknown[]] | null {
  const { name, value } = property;
  try {
    const typed = typedValue(name, parameterOf(property, 'value'), value);
    const [type, ...values] = typed;
    if (!isName(type)) return null;
    const isMalformed =
      /^(?:date|date-time|period)$/.test(type) && !/^(?:\d{8}(?:T\d{6}Z?)?(?:\/[^,]+)?(?:,|$))+$/.test(value);
    return type === 'text' || (!isMalformed && spelledValue(name, type, values).value === value) ? typed : null;
  } catch {
    return null;
  }
}

export function propertyFromJCal([lowerName, given, type, ...values]: JCalProperty): Property {
  const name = checkName(lowerName, 'property').toUpperCase();
  if (type === 'unknown') return { name, parameters: toParameters(given ?? undefined), value: values.join() };
  try {
    const spelled = spelledValue(name, type, type === 'recur' ? values.map(withoutEmptyPart) : values);
    // RFC 7986 gives these two no default type.
    const declared = name === 'CONFERENCE' || name === 'IMAGE' ? type.toUpperCase() : spelled.type;
    return { name, parameters: toParameters({ ...given, value: declared }), value: spelled.value };
  } catch (cause) {
    throw new ImipError('invalid-data', `The jCal value of ${name} is not of its type, ${type}.`, { cause });
  }
}

/** From a rule that ends in a semicolon ical.js makes a part without a name, and writes that as `;=undefined`. */
function withoutEmptyPart(rule: unknown): unknown {
  return Object.fromEntries(Object.entries(rule ?? {}).filter(([name]) => name !== ''));
}
