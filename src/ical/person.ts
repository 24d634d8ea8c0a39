import { ImipError } from '../errors.js';
import { spend } from '../mail-budget.js';
import { type Time, utc } from '../time/index.js';
import type { CalendarUserType, ParticipationRole, ParticipationStatus } from './keywords.js';
import {
  escapeText,
  NO_PARAMETERS,
  type Property,
  parameterOf,
  parameterValues,
  unescapeText,
  withParameters,
} from './property.js';
import { readTime } from './time-values.js';

/** The line that a person was read from. A spread copies it and JSON leaves it out, so rewriting loses nothing. */
const SOURCE = Symbol('source');

/** An organizer or attendee. */
export interface Person {
  /** Without `mailto:`, in the case written. Where the value is no mail address, the EMAIL parameter if there is one. */
  readonly address: string;
  /** CN. */
  readonly name: string | null;
  /** The EMAIL parameter. */
  readonly email: string | null;
  /** SENT-BY, without `mailto:`. Anyone can write it. */
  readonly sentBy: string | null;
}

/** Someone invited, with their answer. */
export interface Attendee extends Person {
  /** In upper case; `NEEDS-ACTION` if not given. */
  readonly partstat: ParticipationStatus;
  /** `REQ-PARTICIPANT` if not given. */
  readonly role: ParticipationRole;
  /** `INDIVIDUAL` if not given. */
  readonly cutype: CalendarUserType;
  /** Whether an answer is asked for. */
  readonly rsvp: boolean;
  /** Addresses without `mailto:`. */
  readonly delegatedTo: readonly string[];
  /** Addresses without `mailto:`. */
  readonly delegatedFrom: readonly string[];
  /** RFC 6638's delivery status, such as `5.1`. */
  readonly scheduleStatus: string | null;
  /** What they wrote with their answer (X-RESPONSE-COMMENT, as Google has it). */
  readonly comment: string | null;
  /** The start that iOS proposes inside a REPLY. */
  readonly proposedStart: Time | null;
}

/** An address, or a person's fields. `{ ...attendee, partstat: 'ACCEPTED' }` keeps the parameters that are not named. */
export type PersonInput = string | ({ readonly address: string } & Partial<Attendee>);

interface Sourced {
  readonly [SOURCE]?: Property;
}

const PROPOSAL = 'to-all-proposed-new-time';
/** RFC 5321 §4.5.3.1: 64 for the local part and 255 for the domain. */
const LONGEST_ADDRESS = 320;
const NOBODY: readonly string[] = Object.freeze([]);

/** Whether mail can be sent there, unlike to `invalid:nomail`, `urn:uuid:…` or a principal's path. */
export function isMailAddress(address: string): boolean {
  return (
    address.length <= LONGEST_ADDRESS &&
    /^[^\s\p{Cc}@<>:;,"\\/][^\s\p{Cc}@<>:;,"\\]*@[^\s\p{Cc}@<>():;,"\\/]+$/u.test(address)
  );
}

export function readPerson(property: Property): Person & Sourced {
  const email = optionalAddress(property, 'email');
  return {
    address: addressOf(property, email),
    name: parameterOf(property, 'cn') || null,
    email,
    sentBy: optionalAddress(property, 'sent-by'),
    [SOURCE]: property,
  };
}

/** An attendee whose line is where it was is not read again. */
export function readAttendees(lines: readonly Property[], known?: readonly (Attendee & Sourced)[]): Attendee[] {
  return lines.map((line, index) => (known?.[index]?.[SOURCE] === line ? known[index] : readAttendee(line)));
}

export function readAttendee(property: Property): Attendee & Sourced {
  spend(15);
  const { address, name, email, sentBy } = readPerson(property);
  return {
    address,
    name,
    email,
    sentBy,
    partstat: parameterOf(property, 'partstat')?.toUpperCase() ?? 'NEEDS-ACTION',
    role: parameterOf(property, 'role')?.toUpperCase() ?? 'REQ-PARTICIPANT',
    cutype: parameterOf(property, 'cutype')?.toUpperCase() ?? 'INDIVIDUAL',
    rsvp: parameterOf(property, 'rsvp')?.toUpperCase() === 'TRUE',
    delegatedTo: addressList(property, 'delegated-to'),
    delegatedFrom: addressList(property, 'delegated-from'),
    scheduleStatus: parameterOf(property, 'schedule-status'),
    comment: unescapeText(parameterOf(property, 'x-response-comment') ?? '') || null,
    proposedStart: readProposal(parameterOf(property, PROPOSAL)),
    [SOURCE]: property,
  };
}

function addressOf({ value }: Property, email: string | null): string {
  const address = withoutMailto(value);
  return email !== null && !isMailAddress(address) ? email : address;
}

function withoutMailto(uri: string): string {
  return /^mailto:/i.test(uri) ? uri.slice(7) : uri;
}

function optionalAddress(property: Property, name: string): string | null {
  const uri = parameterOf(property, name);
  return uri === null ? null : withoutMailto(uri.trim()).trim() || null;
}

function addressList(property: Property, name: string): readonly string[] {
  if (property.parameters[name] === undefined) return NOBODY;
  return parameterValues(property, name)
    .flatMap((uris) => uris.split(','))
    .map((uri) => withoutMailto(uri.trim()))
    .filter((address) => address !== '');
}

function readProposal(text: string | null): Time | null {
  const start = text && /DTSTART:(\d{8}(?:T\d{6}Z?)?)/.exec(text)?.[1];
  return start ? readTime(start, null) : null;
}

/** Writes only the fields that differ from what the person was read from. */
export function writePerson(name: 'ORGANIZER' | 'ATTENDEE', input: PersonInput): Property {
  const person: Exclude<PersonInput, string> & Sourced = typeof input === 'string' ? splitName(input) : input;
  const source = person[SOURCE] ?? { name, parameters: NO_PARAMETERS, value: '' };
  const before = readAttendee(source);
  const value = person[SOURCE] && person.address === before.address ? source.value : toUri(person.address);
  const changes = changedParameters(person, person[SOURCE] ? before : {});
  if (name === 'ORGANIZER') Object.assign(changes, NOT_FOR_ORGANIZERS);
  const property = { name, parameters: source.parameters, value };
  return Object.keys(changes).length === 0 ? property : withParameters(property, changes);
}

const NOT_FOR_ORGANIZERS = { partstat: null, role: null, cutype: null, rsvp: null };

function changedParameters(person: Partial<Attendee>, before: Partial<Attendee>) {
  const changes: Record<string, string | readonly string[] | null> = {};
  const set = <Field extends keyof Attendee>(
    field: Field,
    parameter: string,
    spell: (value: NonNullable<Attendee[Field]>) => string | readonly string[] | null,
  ) => {
    const value = person[field];
    if (value !== undefined && String(value) !== String(before[field])) {
      changes[parameter] = value === null ? null : spell(value);
    }
  };
  const uris = (addresses: readonly string[]) => (addresses.length > 0 ? addresses.map(toUri) : null);
  const keyword = (word: string) => word.toUpperCase();
  set('name', 'cn', String);
  set('email', 'email', String);
  set('sentBy', 'sent-by', toUri);
  set('cutype', 'cutype', keyword);
  set('role', 'role', keyword);
  set('partstat', 'partstat', keyword);
  set('rsvp', 'rsvp', (rsvp) => (rsvp ? 'TRUE' : null));
  set('delegatedTo', 'delegated-to', uris);
  set('delegatedFrom', 'delegated-from', uris);
  set('scheduleStatus', 'schedule-status', String);
  set('comment', 'x-response-comment', (comment) => escapeText(comment) || null);
  set('proposedStart', PROPOSAL, (start) => {
    return `DTSTART:${(start.kind === 'zoned' ? start.inZone(utc) : start).toICalendar()};STATUS:;`;
  });
  return changes;
}

/** `Ben Okafor <ben@example.net>`, or the bare address. */
function splitName(text: string): { address: string; name?: string } {
  const [, written, address] = /^([^<>]*)<([^<>]+)>$/.exec(text.trim()) ?? [];
  const name = written?.trim().replace(/^"(.*)"$/, '$1');
  return { address: address ?? text.trim(), name: name || undefined };
}

function toUri(address: string): string {
  if (typeof address !== 'string' || address === '' || /[\p{Cc}\u2028\u2029]/u.test(address)) {
    throw new ImipError('invalid-argument', `${JSON.stringify(address)} is no address. Give one like ben@example.net.`);
  }
  return /^[a-z][a-z0-9+.-]*:|^\//i.test(address) ? address : `mailto:${address}`;
}
