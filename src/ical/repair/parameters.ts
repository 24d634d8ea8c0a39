import type { Notices } from '../../notices.js';
import { kindOf } from '../vocabulary.js';
import type { ContentLine } from './lines.js';

/** A content line cut at the colon. `parameters` is empty or begins with a semicolon. */
export interface SplitLine {
  readonly parameters: string;
  readonly value: string;
}

const MOST_PARAMETERS = 200;
const LISTS = /^(?:DELEGATED-(?:TO|FROM)|MEMBER)$/i;
const WELL_FORMED = /(?:;[A-Za-z0-9-]+=(?:"[^"]*"|[^";:\\]*)){0,200}:/y;
/** What the value of these kinds begins with. Anything else after the colon shows that it was the wrong colon. */
const TIME_START = /:\s{0,9}\d{4}-?\d\d-?\d\d/y;
const MAILTO_START = /:\s{0,9}mailto:/iy;
const NEXT_PARAMETER = /;\s{0,9}[\w-]{1,99}\s{0,9}=/y;

/** Finds where the value begins, and respells the parameters if ical.js would throw on them or misread them. */
export function splitLine(line: ContentLine, notices: Notices): SplitLine | null {
  const { name, text } = line;
  if (text[name.length] === ':') return { parameters: '', value: text.slice(name.length + 1) };
  WELL_FORMED.lastIndex = name.length;
  if (WELL_FORMED.test(text)) {
    const colon = WELL_FORMED.lastIndex - 1;
    if (beginsValue(line, colon)) return { parameters: text.slice(name.length, colon), value: text.slice(colon + 1) };
  }
  return respell(line, notices);
}

function beginsValue({ name, text }: ContentLine, colon: number): boolean {
  const kind = kindOf(name);
  if (kind === 'time' || kind === 'times') return matchesAt(TIME_START, text, colon) || !text.includes(':', colon + 1);
  if (kind === 'address') return matchesAt(MAILTO_START, text, colon) || lastMailto(text) < colon;
  return !text.startsWith('//', colon + 1) || !/=\w+$/.test(text.slice(Math.max(0, colon - 9), colon));
}

function matchesAt(pattern: RegExp, text: string, at: number): boolean {
  pattern.lastIndex = at;
  return pattern.test(text);
}

/** The separator before the last `mailto:`, which is the value's unless it is doubled or belongs to a parameter. */
function lastMailto(text: string): number {
  let separator = -1;
  for (const { index, 0: found } of text.matchAll(/[:;](?:\s{0,9}mailto:){1,3}/gi)) {
    if (!text.includes('"', index + found.length)) separator = index;
  }
  return separator;
}

function respell(line: ContentLine, notices: Notices): SplitLine | null {
  const { name } = line;
  const text = withoutEncodingResidue(line, notices);
  const colon = findValue(name, text);
  if (colon < 0) return null;
  const written = text.slice(name.length, colon);
  const parameters = splitParameters(written).map(respellParameter).join('');
  const harmless = /^(?:;[A-Z-]+=(?:"[^"]*"(?:,"[^"]*")*|[^";:]*))*$/i;
  if (text[colon] !== ':' || written.length > 10_000 || !harmless.test(written)) {
    notices.add('malformed-parameter', `The parameters of ${name} are malformed; they were repaired.`, line.number);
  }
  return { parameters, value: text.slice(colon + 1) };
}

/** A calendar that was copied out of a quoted-printable mail without decoding it. */
function withoutEncodingResidue({ name, text, number }: ContentLine, notices: Notices): string {
  if (!/^;[\w-]+=3D/.test(text.slice(name.length))) return text;
  notices.add('encoding-residue', `The parameters of ${name} still had "=3D" for "="; it was decoded.`, number);
  return text.replaceAll('=3D', '=');
}

function findValue(name: string, text: string): number {
  const kind = kindOf(name);
  if (kind === 'address' && lastMailto(text) >= 0) return lastMailto(text);
  if (kind === 'time' || kind === 'times') {
    const time = text.search(TIME_START.source);
    if (time >= 0) return time;
  }
  let quoted = false;
  for (let at = name.length; at < text.length; at++) {
    if (text[at] === '"') quoted = !quoted;
    else if (text[at] === ':' && !quoted && beginsPlainValue(text, at)) return at;
  }
  return quoted ? text.indexOf(':') : -1;
}

function beginsPlainValue(text: string, colon: number): boolean {
  return !/=(?:https?|cid|mailto)$/i.test(text.slice(Math.max(0, colon - 9), colon));
}

/** A semicolon separates if it is outside quotes and not escaped, or if a name and "=" follow a closing quote. */
function splitParameters(written: string): string[] {
  const parts: string[] = [];
  const balanced = written.split('"').length % 2 === 1;
  let quoted = false;
  let start = written.indexOf(';') + 1;
  for (let at = start; at < written.length && parts.length < MOST_PARAMETERS; at++) {
    if (written[at] === '"' && balanced) quoted = !quoted;
    if (written[at] !== ';' || quoted) continue;
    const insideName = /^\s*CN=[^"]/i.test(written.slice(start, start + 9)) || written[at - 1] === '\\';
    if (insideName && at + 1 < written.length && !matchesAt(NEXT_PARAMETER, written, at)) continue;
    parts.push(written.slice(start, at));
    start = at + 1;
  }
  return [...parts, written.slice(start)];
}

function respellParameter(part: string): string {
  const equals = part.indexOf('=');
  if (equals < 0) return nameBareValue(part.trim());
  const name = part.slice(0, equals).trim().replaceAll('_', '-');
  if (!/^[A-Za-z0-9-]+$/.test(name)) return '';
  const value = part.slice(equals + 1).trim();
  const values = LISTS.test(name) ? value.split(',') : [value];
  return `;${name}=${values.map(quoteValue).join(',')}`;
}

function quoteValue(written: string): string {
  const value = written.trim();
  const bare = value.startsWith('"') ? value.slice(1, value.endsWith('"') ? -1 : undefined) : value;
  return `"${bare.replace(/\\([,;:"])/g, '$1').replaceAll('"', "^'")}"`;
}

/** vCalendar 1.0 lets a parameter go without its name. */
function nameBareValue(value: string): string {
  if (/^(?:QUOTED-PRINTABLE|BASE64|[78]-?BIT)$/i.test(value)) return `;ENCODING=${value}`;
  return /^RSVP$/i.test(value) ? ';RSVP=TRUE' : '';
}
