import { NO_PARAMETERS, type Property } from './property.js';
import { parseLine } from './syntax.js';

/** The usual parameters that hold one plain value, each with its name in lower case. */
const PLAIN = new Map(
  'tzid cn role partstat rsvp cutype email sent-by language related range x-num-guests'
    .split(' ')
    .map((name) => [name.toUpperCase(), name]),
);

/**
 * Reads a well-formed line whose name in upper case is `name`. Nearly every line is only cut up, which is several times
 * quicker than ical.js; that takes the rest: lists, value types, RFC 6868's escapes and unusual parameters.
 */
export function readLine(name: string, line: string): Property {
  let at = name.length;
  if (line[at] === ':') return { name, parameters: NO_PARAMETERS, value: line.slice(at + 1) };
  if (line.includes('^')) return parseLine(name, line);
  const parameters: Record<string, string> = {};
  while (line[at] === ';') {
    const start = line.indexOf('=', at) + 1;
    const parameter = PLAIN.get(line.slice(at + 1, start - 1));
    if (parameter === undefined) return parseLine(name, line);
    const isQuoted = line[start] === '"';
    at = isQuoted ? line.indexOf('"', start + 1) + 1 : endOfUnquoted(line, start);
    parameters[parameter] = isQuoted ? line.slice(start + 1, at - 1) : line.slice(start, at);
  }
  return { name, parameters, value: line.slice(at + 1) };
}

function endOfUnquoted(line: string, start: number): number {
  const semicolon = line.indexOf(';', start);
  const colon = line.indexOf(':', start);
  return semicolon >= 0 && semicolon < colon ? semicolon : colon;
}
