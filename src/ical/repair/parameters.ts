import type { Notices } from '../../notices.js';
import { holdsList } from '../syntax.js';
import { kindOf } from '../vocabulary.js';
import type { ContentLine } from './lines.js';

const MOST_PARAMETERS = 200;
const WELL_FORMED = /(?:;[A-Za-z0-9-]+=(?!3D)(?:"[^"]*"|[^";:\\]*)){0,200}:/y;
/** What the value of these kinds begins with. Anything else after the colon shows that it was the wrong colon. */
const TIME_START = /:\s{0,9}\d{4}-?\d\d-?\d\d/y;
const MAILTO_START = /:\s{0,9}mailto:/iy;
const NEXT_PARAMETER = /;\s{0,9}[\w-]{1,99}\s{0,9}=/y;

/** The line, respelled if ical.js would throw on it or misread it. `null` if it has no value. */
export function wellFormedLine(line: ContentLine, notices: Notices): string | null {
  const { name, text } = line;
  if (text[name.length] === ':') return text;
  WELL_FORMED.lastIndex = name.length;
  return WELL_FORMED.test(text) && beginsValue(line, WELL_FORMED.lastIndex - 1) ? text : respell(line, notices);
}

function beginsValue({ name, text }: ContentLine, colon: number): boolean {
  const kind = kindOf(name);
  if (kind === 'time' || kind === 'times') return matchesAt(TIME_START, text, colon) || !text.includes(':', colon + 1);
  if (kind === 'address') return matchesAt(MAILTO_START, text, colon) || lastMailto(text) < colon;
  if (!beginsPlainValue(text, colon) && text.includes(':', colon + 1)) return false;
  return !text.startsWith('//', colon + 1) || !/=\w+$/.test(text.slice(Math.max(0, colon - 9), colon));
}

function matchesAt(pattern: RegExp, text: string, at: number): boolean {
  pattern.lastIndex = at;
  return pattern.test(text);
}

/** The separator before the last `mailto:`, which is the value's unless it is doubled or belongs to a parameter. */
function lastMailto(text: string): number {
  let separator = -1;
  const lastQuote = text.lastIndexOf('"');
  for (const { index } of text.matchAll(/[:;](?:\s{0,9}mailto:){1,3}/gi)) if (index > lastQuote) separator = index;
  return separator;
}

function respell(line: ContentLine, notices: Notices): string | null {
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
  return `${name}${parameters}:${text.slice(colon + 1)}`;
}

/** A calendar that was copied out of a quoted-printable mail without decoding it. */
function withoutEncodingResidue({ name, text, number }: ContentLine, notices: Notices): string {
  // A name may begin with "3D" by itself.
  if (!/^;(?!CN=3D[ -])[\w-]+=3D/.test(text.slice(name.length)) || /;[A-Z-]+=(?!3D)/.test(text)) return text;
  notices.add('encoding-residue', `The parameters of ${name} still had "=3D" for "="; it was decoded.`, number);
  return text.replaceAll('=3D', '=');
}

function findValue(name: string, text: string): number {
  const kind = kindOf(name);
  const mailto = kind === 'address' ? lastMailto(text) : -1;
  if (mailto >= 0) return mailto;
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
  // After a long quoted list ical.js loses the place of the colon, but it gathers a repeated parameter into one list.
  const values = holdsList(name) ? value.split(',', MOST_PARAMETERS) : [value.replaceAll('","', ',')];
  return values.map((one) => `;${name}=${quoteValue(one)}`).join('');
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
