import {
  type AgendaNotice,
  type AgendaOptions,
  agenda,
  FreeBusy,
  type Occurrence,
  type Series,
} from '../calendar/index.js';
import { EventState, eventOf } from '../itip/index.js';
import type { MailboxReader } from '../store/index.js';
import type { Span } from '../time/index.js';
import { isBooked } from './bookings.js';
import type { Settings } from './options.js';
import type { Records } from './records.js';

/** The furthest that a `Date` reaches. */
const END_OF_TIME = 8.64e15;

/** Reads one mailbox's records as events, inside a transaction or outside. */
export class CalendarReader {
  readonly settings: Settings;
  readonly records: Records;
  readonly reader: MailboxReader;

  constructor(settings: Settings, records: Records, reader: MailboxReader) {
    this.settings = settings;
    this.records = records;
    this.reader = reader;
  }

  async state(uid: string): Promise<EventState> {
    const record = await this.reader.get(uid);
    return record ? this.records.read(record) : EventState.empty(uid);
  }

  async *states(): AsyncGenerator<EventState> {
    for await (const record of this.reader.all()) yield this.records.read(record);
  }

  async holding(): Promise<EventState[]> {
    return (await this.reader.holding()).map((record) => this.records.read(record));
  }

  async *overlapping(from: Date | undefined, to: Date | undefined): AsyncGenerator<Series> {
    const records = this.reader.overlapping(from?.getTime() ?? -END_OF_TIME, to?.getTime() ?? END_OF_TIME);
    for await (const record of records) yield this.seriesOf(this.records.read(record));
  }

  seriesOf(state: EventState): Series {
    return eventOf(state, this.settings.owner).series;
  }

  /** Anyone can mail a series that goes past a limit, so such a one is cut short and the rest is shown. */
  agenda(options: AgendaOptions): Promise<Occurrence[]> {
    const { zone = this.settings.zone, limits = this.settings.limits, onNotice = warn } = options;
    return agenda([this], { ...options, zone, limits, onNotice });
  }

  async freeBusy({ from, to }: Span): Promise<FreeBusy> {
    const { owner, zone } = this.settings;
    const isOwner = (address: string) => owner.is(address);
    const occurrences = await this.#withAllBookings({ from, to });
    return FreeBusy.fromOccurrences(occurrences, {
      from,
      to,
      zone,
      isOwner,
      owner: { address: owner.address, name: owner.name },
    });
  }

  /** A part of what the owner has booked would show free what is not, so there a limit is an error. */
  async #withAllBookings(window: Span): Promise<Occurrence[]> {
    const { owner, zone, limits } = this.settings;
    const cut: AgendaNotice[] = [];
    const occurrences = await this.agenda({ ...window, onNotice: (notice) => cut.push(notice) });
    for (const { uid } of cut) {
      const state = await this.state(uid ?? '');
      const { entries } = eventOf(state, owner).series;
      if (entries.some((entry) => isBooked(entry, state, owner))) return agenda([this], { ...window, zone, limits });
    }
    return occurrences;
  }
}

function warn({ code, message }: AgendaNotice): void {
  process.emitWarning(message, { code });
}
