import { ImipError } from '../errors.js';
import { defaultLimits, type Limits } from '../limits.js';
import { spend } from '../mail-budget.js';
import type { Notice } from '../notices.js';
import type { Recurrence } from '../recurrence/index.js';
import { type Duration, parseDuration, type Time, utc } from '../time/index.js';
import { Component } from './component.js';
import { findConference } from './conference.js';
import { EntryEditor, type EntryFields, OUTLOOK_SEQUENCE } from './entry-editor.js';
import { findFaults, readCount } from './entry-faults.js';
import { type RecurrenceReading, readRecurrence } from './entry-recurrence.js';
import type { EntryStatus } from './keywords.js';
import { type Attendee, type Person, readAttendees, readPerson } from './person.js';
import { parameterOf } from './property.js';
import { fromStoredEntry, toStoredEntry } from './stored.js';
import { addDuration, readTime } from './time-values.js';
import { type EntryType, isEntryType } from './vocabulary.js';
import { type ZoneTable, zoneOf } from './zones/zone-table.js';

/** What an entry knows besides its component. */
export interface EntryContext {
  readonly zones: ZoneTable;
  readonly limits: Limits;
  /** The faults of the calendar that it came in. */
  readonly faults?: readonly Notice[];
  /** The PRODID of that calendar. */
  readonly producer?: string | undefined;
}

/** An entry as `imip inspect --json` prints it. */
export type EntryJson = Pick<
  Entry,
  'type' | 'uid' | 'sequence' | 'recurrenceId' | 'summary' | 'start' | 'end' | 'organizer' | 'attendees'
> &
  Pick<Entry, 'status' | 'location' | 'conference'> & { readonly rule: string | null };

/**
 * An event, task, journal entry or free/busy object, with its zones resolved. It never changes, and reading it never
 * throws: what is absent or unreadable is `null`.
 */
export class Entry {
  /** The component's name. */
  readonly type: EntryType;
  /** UID. */
  readonly uid: string | null;
  /** SEQUENCE. Where that is absent or 0, old Outlook's own count, else 0. */
  readonly sequence: number;
  /** The original start of the occurrence that this entry stands for. */
  readonly recurrenceId: Time | null;
  /** The title. */
  readonly summary: string | null;
  /** DTSTART. */
  readonly start: Time | null;
  /** DTEND, DUE, or the start plus DURATION. */
  readonly end: Time | null;
  /** ORGANIZER. */
  readonly organizer: Person | null;
  /** Each ATTENDEE, in the order written. */
  readonly attendees: readonly Attendee[];
  readonly #component: Component;
  #location: string | null | undefined;
  readonly #context: EntryContext;
  #recurrenceReading: RecurrenceReading | undefined;
  #faults: readonly Notice[] | undefined;

  /** @internal */
  constructor(component: Component, context: EntryContext, original?: Entry) {
    if (!isEntryType(component.name)) {
      const message = `An entry is a VEVENT, VTODO, VJOURNAL or VFREEBUSY, not a ${component.name}.`;
      throw new ImipError('invalid-argument', message);
    }
    spend(130 + 4 * component.properties.length);
    this.#component = component;
    this.#context = context;
    // A copy with other inner components, as one without its alarms, has nothing to read anew.
    const same =
      original?.component.properties === component.properties && original.zones === context.zones ? original : null;
    const organizer = component.get('ORGANIZER');
    this.type = component.name;
    this.uid = component.text('UID') || null;
    this.sequence = readCount(component.text('SEQUENCE')) || (readCount(component.text(OUTLOOK_SEQUENCE)) ?? 0);
    this.recurrenceId = this.time('RECURRENCE-ID');
    this.summary = component.text('SUMMARY');
    this.start = same ? same.start : this.time('DTSTART');
    this.end = same ? same.end : this.#readEnd();
    this.organizer = same ? same.organizer : organizer && readPerson(organizer);
    if (same) this.#recurrenceReading = same.#recurrenceReading;
    this.attendees = same?.attendees ?? readAttendees(component.getAll('ATTENDEE'), original?.attendees);
  }

  /** A new entry, by default a VEVENT. */
  static create(fields: EntryFields & { readonly type?: EntryType }): Entry {
    const empty = new Component(fields.type ?? 'VEVENT');
    return new Entry(empty, { zones: new Map(), limits: defaultLimits }).with(fields);
  }

  /** Reads what {@link Entry.toStored} gave. */
  static fromStored(json: unknown, options?: { readonly limits?: Limits }): Entry {
    const { component, zones } = fromStoredEntry(json);
    return new Entry(component, { zones, limits: options?.limits ?? defaultLimits });
  }

  /** All its properties and inner components, the unknown ones too. */
  get component(): Component {
    return this.#component;
  }

  /** Whether it also stands for the later occurrences (RANGE=THISANDFUTURE). */
  get thisAndFuture(): boolean {
    const recurrenceId = this.#component.get('RECURRENCE-ID');
    return recurrenceId !== null && parameterOf(recurrenceId, 'range')?.toUpperCase() === 'THISANDFUTURE';
  }

  /** DTSTAMP, in milliseconds since 1970. */
  get stamp(): number | null {
    return this.time('DTSTAMP')?.instantIn(utc) ?? null;
  }

  /** DURATION, where that is what gives the end. */
  get duration(): Duration | null {
    const text = this.#component.text('DURATION');
    return text === null || this.#component.get('DTEND') || this.#component.get('DUE') ? null : parseDuration(text);
  }

  /** STATUS, in upper case. */
  get status(): EntryStatus | null {
    return this.#component.text('STATUS')?.toUpperCase() ?? null;
  }

  /** Whether it leaves its time free (TRANSP). */
  get transparent(): boolean {
    return this.#component.text('TRANSP')?.toUpperCase() === 'TRANSPARENT';
  }

  /** DESCRIPTION. */
  get description(): string | null {
    return this.#component.text('DESCRIPTION');
  }

  /** LOCATION. */
  get location(): string | null {
    if (this.#location === undefined) this.#location = this.#component.text('LOCATION');
    return this.#location;
  }

  /** The first COMMENT. */
  get comment(): string | null {
    return this.#component.text('COMMENT');
  }

  /** URL as the sender wrote it, whatever its scheme. */
  get url(): string | null {
    return this.#component.text('URL');
  }

  /** The http or https link to the video call: CONFERENCE, or a link to Teams, Meet, Zoom, Webex and the like. */
  get conference(): string | null {
    return findConference(this.#component);
  }

  /** A task's progress, from 0 to 100. */
  get percentComplete(): number | null {
    const percent = readCount(this.#component.text('PERCENT-COMPLETE'));
    return percent === null ? null : Math.min(percent, 100);
  }

  /** When a task was done. */
  get completed(): Time | null {
    return this.time('COMPLETED');
  }

  /** When it recurs; `null` without RRULE and RDATE. A task without a start recurs from its DUE. */
  get recurrence(): Recurrence | null {
    return this.recurrenceReading.recurrence;
  }

  /** Why scheduling must not use it, such as an unreadable time or rule. Empty for a sound entry. */
  get faults(): readonly Notice[] {
    this.#faults ??= findFaults(this).concat(this.recurrenceReading.faults, this.#context.faults ?? []);
    return this.#faults;
  }

  /** @internal */
  get recurrenceReading(): RecurrenceReading {
    const start = this.start ?? (this.type === 'VTODO' ? this.end : null);
    this.#recurrenceReading ??= readRecurrence(this.#component, start, this.#context.zones, this.#context.limits);
    return this.#recurrenceReading;
  }

  /** @internal The PRODID of the calendar that it was read from. It is not stored. */
  get producer(): string | undefined {
    return this.#context.producer;
  }

  /** @internal */
  get zones(): ZoneTable {
    return this.#context.zones;
  }

  /** Any property that holds one date or time, such as CREATED, in the zone of its TZID. */
  time(name: string): Time | null {
    const property = this.#component.get(name);
    return property && readTime(property.value, zoneOf(property, this.#context.zones));
  }

  /** A copy with these fields changed and everything else kept. */
  with(fields: EntryFields): Entry {
    const editor = new EntryEditor(this.#component, this.#context.zones, this.attendees);
    editor.apply(fields);
    return new Entry(editor.component, { ...this.#context, zones: editor.zones }, this);
  }

  /** An entry for another component, whose TZIDs mean what they mean here. */
  withComponent(component: Component): Entry {
    return new Entry(component, this.#context, this);
  }

  /** @internal A copy in which the TZIDs of the other entry mean what they mean there. */
  withZonesOf(other: Entry): Entry {
    const zones = other.zones.size > 0 ? new Map([...this.zones, ...other.zones]) : this.zones;
    return new Entry(this.#component, { ...this.#context, zones }, this);
  }

  /** All of it, with its zones, as compact JSON that every later version reads. */
  toStored(): unknown {
    return toStoredEntry(this);
  }

  /** The main fields, for people and programs to read. {@link Entry.toStored} is the form that loses nothing. */
  toJSON(): EntryJson {
    const { type, uid, sequence, recurrenceId, summary, start, end, organizer, attendees } = this;
    const { status, location, conference } = this;
    const rule = this.#component.text('RRULE');
    return {
      type,
      uid,
      sequence,
      recurrenceId,
      summary,
      start,
      end,
      organizer,
      attendees,
      rule,
      status,
      location,
      conference,
    };
  }

  #readEnd(): Time | null {
    const [name, other] = this.type === 'VTODO' ? ['DUE', 'DTEND'] : ['DTEND', 'DUE'];
    const end = this.time(name) ?? this.time(other);
    const duration = end === null ? this.#component.text('DURATION') : null;
    return duration !== null && this.start !== null ? addDuration(this.start, duration) : end;
  }
}
