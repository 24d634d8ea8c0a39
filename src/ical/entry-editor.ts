import { ImipError } from '../errors.js';
import { formatRuleFor, type Period, type Recurrence, type Rule } from '../recurrence/index.js';
import { type Duration, formatDuration, type Time, utc, type Zone, ZonedTime } from '../time/index.js';
import { type Component, createProperty } from './component.js';
import { VENDOR_CONFERENCES } from './conference.js';
import type { EntryStatus } from './keywords.js';
import { type Attendee, type PersonInput, writePerson } from './person.js';
import { NO_PARAMETERS, type Parameters, type Property, withParameters } from './property.js';
import { startOf, withConformingUntil } from './until.js';
import { freeName, type ZoneTable } from './zones/zone-table.js';

/** The fields of an {@link Entry} to set. `null` removes one; one that is left out stays as it is. */
export interface EntryFields {
  readonly uid?: string | null;
  readonly sequence?: number | null;
  readonly recurrenceId?: Time | null;
  readonly thisAndFuture?: boolean | null;
  /** DTSTAMP, in milliseconds since 1970. */
  readonly stamp?: number | null;
  readonly summary?: string | null;
  readonly start?: Time | null;
  /** Takes the place of DURATION. */
  readonly end?: Time | null;
  /** Takes the place of DTEND or DUE. */
  readonly duration?: Duration | null;
  /** Rewrites RRULE, RDATE, EXDATE and EXRULE, but not DTSTART. */
  readonly recurrence?: Recurrence | null;
  readonly organizer?: PersonInput | null;
  readonly attendees?: readonly PersonInput[] | null;
  readonly status?: EntryStatus | null;
  readonly transparent?: boolean | null;
  readonly description?: string | null;
  readonly location?: string | null;
  readonly comment?: string | null;
  readonly url?: string | null;
  readonly conference?: string | null;
  readonly percentComplete?: number | null;
  readonly completed?: Time | null;
}

export const OUTLOOK_SEQUENCE = 'X-MICROSOFT-CDO-APPT-SEQUENCE';

/** Writes fields into a component, and gathers the zones that their times bring along. */
export class EntryEditor {
  component: Component;
  zones: ZoneTable;
  readonly #attendees: readonly Attendee[];

  constructor(component: Component, zones: ZoneTable, attendees: readonly Attendee[]) {
    this.#attendees = attendees;
    this.component = component;
    this.zones = zones;
  }

  apply(fields: EntryFields): void {
    this.#setIdentity(fields);
    this.#setTimes(fields);
    this.#setTexts(fields);
    this.#set('ORGANIZER', fields.organizer, (person) => writePerson('ORGANIZER', person));
    if (fields.attendees !== undefined) this.#setAttendees(fields.attendees ?? []);
  }

  #setAttendees(people: readonly PersonInput[]): void {
    if (!Array.isArray(people)) {
      throw new ImipError('invalid-argument', "The attendees must be a list, as in ['ben@example.net'].");
    }
    // An answer changes one line among thousands, so the others are not written anew.
    const lines = this.component.getAll('ATTENDEE');
    const lineOf = (person: PersonInput, index: number) =>
      (person === this.#attendees[index] && lines[index]) || writePerson('ATTENDEE', person);
    this.#setAll('ATTENDEE', people.map(lineOf));
  }

  #setIdentity({ uid, sequence, stamp, recurrenceId, thisAndFuture }: EntryFields): void {
    this.#setText('UID', uid);
    this.#set('DTSTAMP', stamp, (instant) => this.#time('DTSTAMP', ZonedTime.fromInstant(instant, utc)));
    this.#setCount('SEQUENCE', sequence);
    // Outlook's own count would show through a SEQUENCE of 0.
    if (sequence !== undefined && this.component.get(OUTLOOK_SEQUENCE)) this.#setCount(OUTLOOK_SEQUENCE, sequence);

    const keptRange = this.component.get('RECURRENCE-ID')?.parameters.range;
    this.#set('RECURRENCE-ID', recurrenceId, (time) => this.#time('RECURRENCE-ID', time));
    const range = thisAndFuture === undefined ? keptRange : thisAndFuture ? 'THISANDFUTURE' : undefined;
    const written = this.component.get('RECURRENCE-ID');
    if (written && written.parameters.range !== range)
      this.#setAll('RECURRENCE-ID', [withParameters(written, { range })]);
  }

  #setTimes({ start, end, duration, recurrence, completed }: EntryFields): void {
    const formerStart = start ? startOf(this.component, this.zones) : null;
    this.#set('DTSTART', start, (time) => this.#time('DTSTART', time));
    if (start?.kind && this.component.get('X-MICROSOFT-CDO-ALLDAYEVENT')) {
      this.#setText('X-MICROSOFT-CDO-ALLDAYEVENT', start.kind === 'date' ? 'TRUE' : 'FALSE');
    }
    if (duration) this.component = this.component.without('DTEND', 'DUE');
    this.#set('DURATION', duration, (length) => createProperty('DURATION', formatDuration(length)));
    if (end || (end === null && !duration)) this.#setEnd(end);
    if (recurrence !== undefined) this.#setRecurrence(recurrence);
    if (start || recurrence)
      this.component = withConformingUntil(this.component, this.zones, recurrence?.start ?? formerStart);
    this.#set('COMPLETED', completed, (time) =>
      this.#time('COMPLETED', ZonedTime.fromInstant(time.instantIn(utc), utc)),
    );
  }

  #setEnd(end: Time | null): void {
    const [name, other] = this.component.name === 'VTODO' ? ['DUE', 'DTEND'] : ['DTEND', 'DUE'];
    this.#setAll('DURATION', []);
    this.#setAll(other, []);
    // RFC 5545 §3.6.3 gives a journal entry no end.
    this.#set(name, this.component.name === 'VJOURNAL' ? null : end, (time) => this.#time(name, time));
  }

  #setRecurrence(recurrence: Recurrence | null): void {
    const { rules = [], exceptionRules = [], dates = [], periods = [], exceptions = [] } = recurrence ?? {};
    const spell = (rule: Rule) => (recurrence ? formatRuleFor(rule, recurrence.start) : '');
    const added = [...dates.map((time) => this.#time('RDATE', time)), ...periods.map((period) => this.#period(period))];
    const lines = {
      RRULE: rules.map((rule) => createProperty('RRULE', spell(rule))),
      RDATE: added,
      EXDATE: exceptions.map((time) => this.#time('EXDATE', time)),
      EXRULE: exceptionRules.map((rule) => createProperty('EXRULE', spell(rule))),
    };
    for (const [name, properties] of Object.entries(lines)) this.#setAll(name, properties);
  }

  #setTexts(fields: EntryFields): void {
    const { description, status, transparent, conference } = fields;
    // Outlook shows its HTML copy in preference, which would now be out of date.
    if (description !== undefined && description !== this.component.text('DESCRIPTION')) this.#setAll('X-ALT-DESC', []);
    this.#setText('SUMMARY', fields.summary);
    this.#setText('DESCRIPTION', description);
    this.#setText('LOCATION', fields.location);
    this.#setText('COMMENT', fields.comment);
    this.#setText('URL', fields.url);
    this.#setText('STATUS', status ? status.toUpperCase() : status);
    this.#set('TRANSP', transparent, (free) => createProperty('TRANSP', free ? 'TRANSPARENT' : 'OPAQUE'));
    this.#setCount('PERCENT-COMPLETE', fields.percentComplete, 100);
    if (conference !== undefined) this.component = this.component.without(...VENDOR_CONFERENCES);
    this.#set('CONFERENCE', conference, (url) => createProperty('CONFERENCE', url, { value: 'URI', feature: 'VIDEO' }));
  }

  #setText(name: string, text: string | null | undefined): void {
    if (text !== undefined && text === this.component.text(name) && this.component.getAll(name).length < 2) return;
    this.#set(name, text, (value) => createProperty(name, value));
  }

  #setCount(name: string, count: number | null | undefined, most = Number.MAX_SAFE_INTEGER): void {
    this.#set(name, count, (value) => {
      if (Number.isInteger(value) && value >= 0 && value <= most) return createProperty(name, String(value));
      throw new ImipError('invalid-argument', `${name} must be a whole number from 0 to ${most}, not ${value}.`);
    });
  }

  #set<Value>(name: string, value: Value | null | undefined, write: (value: Value) => Property): void {
    if (value !== undefined) this.#setAll(name, value === null ? [] : [write(value)]);
  }

  #setAll(name: string, properties: readonly Property[]): void {
    this.component = this.component.replacing(name, properties);
  }

  #time(name: string, given: Time): Property {
    if (typeof given.toICalendar !== 'function') {
      throw new ImipError(
        'invalid-argument',
        `${name} must be a time from imip/time, such as parseTime('2027-02-02').`,
      );
    }
    // A wall clock cannot name the second pass through an hour that is repeated; UTC can.
    const isAmbiguous =
      given.kind === 'zoned' && given.zone.toInstant(given.localMilliseconds) !== given.epochMilliseconds;
    const time = isAmbiguous ? given.inZone(utc) : given;
    const value = time.toICalendar();
    let parameters: Parameters = NO_PARAMETERS;
    if (time.kind === 'date') parameters = { value: 'DATE' };
    else if (time.kind === 'zoned' && !value.endsWith('Z')) parameters = { tzid: this.#nameOf(time.zone) };
    return { name, parameters, value };
  }

  #period({ start, end }: Period): Property {
    const from = this.#time('RDATE', start);
    const isInUtc = end.kind === 'zoned' && from.value.endsWith('Z');
    const to = this.#time('RDATE', isInUtc ? end.inZone(utc) : end);
    return { ...withParameters(from, { value: 'PERIOD' }), value: `${from.value}/${to.value}` };
  }

  #nameOf(zone: Zone): string {
    const name = freeName(zone.id, zone, this.zones);
    if (!this.zones.has(name)) this.zones = new Map(this.zones).set(name, zone);
    return name;
  }
}
