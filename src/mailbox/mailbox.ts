import { EventEmitter } from '#runtime';
import type { AgendaOptions, FreeBusy, Occurrence, Series } from '../calendar/index.js';
import { demand } from '../errors.js';
import { type CalendarFile, type Entry, writeCalendar, writeCalendarInChunks } from '../ical/index.js';
import * as itip from '../itip/index.js';
import type { Limits } from '../limits.js';
import type { MailInput, MailStream } from '../mime/index.js';
import { type Delivery, deliverOutbox, type MailTransport, mailCourier, type SendMail } from '../outbox/index.js';
import { defaultStore, type Store } from '../store/index.js';
import type { Span, Zone } from '../time/index.js';
import { refuseUnknownFields } from '../unknown-fields.js';
import { type Language, type LanguageTag, languageOf } from '../wording/index.js';
import { commitAction, commitAnswer, commitChange, type RecordOptions, removeEvent } from './actions.js';
import { checkLanguages, type EventInput, entriesOfEvent } from './event-input.js';
import { agendaOf, END_OF_TIME, freeBusyOf } from './events/agenda.js';
import { warn } from './events/damage.js';
import { Events } from './events/events.js';
import { Timetables } from './events/timetables.js';
import { approveHeld, dismissHeld, listHeld } from './held-mail.js';
import { importCalendar, importFile } from './import.js';
import { processMails } from './inbound/process.js';
import type { InboundMail } from './inbound/read.js';
import {
  type CommitGuard,
  type MailboxOptions,
  type MailboxParts,
  type ProcessOptions,
  settingsOf,
} from './options.js';
import { commitReply } from './reply-to-mail.js';
import type { HeldMail, Receipt, Result } from './results.js';
import { blockSender, unblockSender } from './senders/blocking.js';
import { readBlocked } from './senders/bookmarks.js';
import { type ViewOptions, viewMail } from './view.js';

/** What goes with anything that the owner does. */
export interface ActionOptions {
  /** A note to the recipients. */
  readonly comment?: string | undefined;
}

/** What goes with something that the owner may do to one occurrence. */
export interface OccurrenceOptions extends ActionOptions {
  /** The occurrence's original start. A date is enough where the series has one occurrence that day. */
  readonly occurrence?: itip.TimeInput | undefined;
}

/** What goes with an answer. */
export interface ReplyOptions extends OccurrenceOptions {
  /** A task's progress, from 0 to 100. */
  readonly percentComplete?: number | undefined;
}

/** What goes with an organizer's change. */
export interface EditOptions extends OccurrenceOptions {
  /** The occurrences after that one too. */
  readonly following?: boolean | undefined;
}

/** To whom an event is sent again. */
export interface ResendOptions extends ActionOptions {
  /** By default every attendee. */
  readonly to?: string | readonly string[] | undefined;
}

/**
 * One owner's calendar. Mail goes in with `process`; whatever has to go out enters the outbox in the same commit, and
 * leaves it with `send`. Each result is also emitted as `result`, after its commit.
 */
export class Mailbox extends EventEmitter<{ result: [Result] }> {
  /** Names the mailbox in the store. */
  readonly id: string;
  /** The first of the owner's addresses. */
  readonly address: string;
  /** Where the calendar and the outbox are kept. */
  readonly store: Store;
  /** The limits in force. */
  readonly limits: Limits;
  /** Where dates and floating times are placed. */
  readonly zone: Zone;
  /** The language of outgoing mail. */
  readonly language: Language;
  /** The whole tag of that language, such as `en-US`. */
  readonly languageTag: LanguageTag;
  /** @internal */
  readonly clock: () => Date;
  #parts: MailboxParts;

  constructor(options: MailboxOptions) {
    super();
    const settings = settingsOf(options);
    this.id = settings.id;
    this.address = settings.owner.address;
    this.store = options.store ?? defaultStore();
    this.limits = settings.limits;
    this.zone = settings.zone;
    this.language = languageOf(settings.language);
    this.languageTag = settings.language;
    this.clock = settings.clock;
    this.#parts = { settings, store: this.store, announce: (result) => this.emit('result', result) };
  }

  /** @internal The same mailbox with the same listeners, whose commits pass a guard. */
  guarded(guard: CommitGuard): Mailbox {
    const twin = new Mailbox({ ...this.#parts.settings, store: this.store });
    twin.#parts = { ...this.#parts, guard };
    return twin;
  }

  /** Whether an address is one of the owner's. */
  isOwner(address: string): boolean {
    return this.#parts.settings.owner.is(address);
  }

  /** Applies a mail or a calendar file, with one result for each UID in it and at least one. Bad mail never throws. */
  async process(input: MailInput | MailStream, options: ProcessOptions = {}): Promise<Result[]> {
    return (await processMails([input], this.#parts, options)).flat();
  }

  /** @internal */
  async processRead(mail: InboundMail, options: ProcessOptions): Promise<Result[]> {
    return (await processMails([mail], this.#parts, options)).flat();
  }

  /** Applies many mails in order, in one commit. */
  async processAll(inputs: readonly (MailInput | MailStream)[], options: ProcessOptions = {}): Promise<Result[][]> {
    demand(Array.isArray(inputs), 'Give a list of mails, or pass one mail to process().');
    return processMails(inputs, this.#parts, options);
  }

  /** Where things stand for each UID in a mail, before or after it is processed. It stores nothing and asks no policy. */
  view(input: MailInput | MailStream, options: ViewOptions = {}): Promise<itip.View[]> {
    return viewMail(input, this.#parts, options);
  }

  /**
   * Answers just what a result's or a view's mail was about, and refuses if that is outdated, cancelled, held or rejected.
   * With a UID it answers the whole event, or one occurrence of it.
   */
  reply(to: string | Result | itip.View, answer: itip.ReplyKind, options: ReplyOptions = {}): Promise<Receipt> {
    if (typeof to === 'object') return commitReply(this.#parts, to, answer, options);
    return commitAction(this.#parts, to, (state, context) => itip.reply(state, answer, { ...options, ...context }));
  }

  /** Sends someone else in the owner's place. */
  delegate(uid: string, to: string, options: OccurrenceOptions = {}): Promise<Receipt> {
    return commitAction(this.#parts, uid, (state, context) => itip.delegate(state, to, { ...options, ...context }));
  }

  /** Proposes another time to the organizer. */
  propose(uid: string, proposal: itip.Proposal, options: OccurrenceOptions = {}): Promise<Receipt> {
    return commitAction(this.#parts, uid, (state, context) =>
      itip.propose(state, proposal, { ...options, ...context }),
    );
  }

  /** Asks the organizer for the event as it now is. */
  refresh(uid: string, options: OccurrenceOptions = {}): Promise<Receipt> {
    return commitAction(this.#parts, uid, (state, context) => itip.refresh(state, { ...options, ...context }));
  }

  /** Takes a received event off the calendar, and tells nobody. Only a later version brings it back. */
  remove(uid: string): Promise<Receipt> {
    return removeEvent(this.#parts, uid);
  }

  /** Organizes a new event, or takes the whole new version of a known UID, and tells each attendee what they need. */
  async invite(event: EventInput, options: ActionOptions = {}): Promise<Receipt> {
    const entries = entriesOfEvent(event, this.#parts.settings);
    return commitChange(this.#parts, entries[0]?.uid ?? crypto.randomUUID(), (state, context) =>
      itip.invite(state, entries, { ...options, ...context }),
    );
  }

  /** Changes only these fields of the owner's event. `following` splits the series; the receipt has the new UID. */
  async update(uid: string, fields: itip.EventFields, options: EditOptions = {}): Promise<Receipt> {
    const { occurrence, following } = options;
    checkLanguages(fields);
    if (!following)
      return commitChange(this.#parts, uid, (state, context) => itip.update(state, fields, { ...options, ...context }));
    demand(occurrence !== undefined, 'Name the occurrence from which on the series changes.');
    const successor = crypto.randomUUID();
    return commitChange(this.#parts, uid, (state, context) =>
      itip.split(state, fields, { ...options, ...context, occurrence, uid: successor }),
    );
  }

  /** Cancels the owner's event, one occurrence, or one and those that follow. */
  cancel(uid: string, options: EditOptions = {}): Promise<Receipt> {
    return commitChange(this.#parts, uid, (state, context) => itip.cancel(state, { ...options, ...context }));
  }

  /** Sends the owner's event again as it now is, or its cancellation. Nobody's answer changes. */
  async resend(uid: string, options: ResendOptions = {}): Promise<Receipt> {
    refuseUnknownFields(options, ['to', 'comment'], 'the options of resend');
    const to = options.to === undefined ? undefined : [options.to].flat();
    return commitAction(this.#parts, uid, (state, context) => itip.resend(state, to, { ...options, ...context }));
  }

  /** Takes a guest's answer to the owner's event that came by another way than mail. It counts as their REPLY would. */
  recordAnswer(uid: string, address: string, answer: itip.ReplyKind, options: RecordOptions = {}): Promise<Result> {
    return commitAnswer(this.#parts, uid, address, answer, options);
  }

  /** @internal All that is known of one UID. */
  async stateOf(uid: string): Promise<{ state: itip.EventState; owner: itip.Owner }> {
    return { state: (await this.#events().open(uid, {})).slice.state, owner: this.#parts.settings.owner };
  }

  /** The mail that is kept aside, oldest first. */
  held(): Promise<HeldMail[]> {
    return listHeld(this.#parts);
  }

  /** Applies a held mail, and makes its sender known. A proposal moves the event; an uninvited replier is invited. */
  approve(id: string): Promise<Result> {
    return approveHeld(this.#parts, id);
  }

  /** Drops a held mail. Whoever proposed a change is told that it is declined. */
  dismiss(id: string, options: ActionOptions = {}): Promise<Receipt> {
    return dismissHeld(this.#parts, id, options.comment);
  }

  /** Rejects all mail from an address or a domain from now on, and drops what is held of it. Their events stay. */
  block(sender: string): Promise<void> {
    return blockSender(this.#parts, sender);
  }

  /** Takes an address or a domain off the blocked list. False if it was not on it. */
  unblock(sender: string): Promise<boolean> {
    return unblockSender(this.#parts, sender);
  }

  /** The blocked addresses, and domains written `@example.com`. */
  blocked(): Promise<string[]> {
    return readBlocked(this.store.read(this.id));
  }

  /** One event with everyone's answers and the mails that made it; null if nothing is known of the UID. */
  async event(uid: string): Promise<itip.StoredEvent | null> {
    const { state } = (await this.#events().open(uid, { mails: true })).slice;
    return state.parts.authority === null ? null : itip.eventOf(state, this.#parts.settings.owner);
  }

  /**
   * The occurrences that overlap a window, by start. Cancelled ones are left out, declined ones kept. A series that goes
   * past a limit is cut short, and a damaged event left out. Both are reported to `onNotice`, or as a process warning.
   */
  async agenda(options: AgendaOptions = {}): Promise<Occurrence[]> {
    const { zone = this.zone, limits = this.limits, onNotice = warn } = options;
    return agendaOf(new Timetables(this.#events(), this.#parts.settings, onNotice), { ...options, zone, limits });
  }

  /** The series that may touch a window. This makes a mailbox a source for `agenda` in `imip/recurrence`. */
  async *overlapping(from: Date | undefined, to: Date | undefined): AsyncIterable<Series> {
    const records = this.store.read(this.id).overlapping(from?.getTime() ?? -END_OF_TIME, to?.getTime() ?? END_OF_TIME);
    for await (const state of this.#events().soundStates(records))
      yield itip.eventOf(state, this.#parts.settings.owner).series;
  }

  /** When the owner is busy. */
  async freeBusy(window: Span): Promise<FreeBusy> {
    demand(window?.from && window.to, 'Give the window as { from, to }, with two Dates.');
    const { settings } = this.#parts;
    return freeBusyOf(new Timetables(this.#events(), settings, warn), window, settings.owner, this.limits);
  }

  /** The whole calendar as one iCalendar text. */
  async export(): Promise<string> {
    const events: Entry[][] = [];
    for await (const entries of this.#exportedEvents()) events.push(entries);
    return writeCalendar(events.flat());
  }

  /** The text of `export`, piece by piece, for a calendar of any size. */
  exportChunks(): AsyncIterable<string> {
    return writeCalendarInChunks(() => this.#exportedEvents());
  }

  async *#exportedEvents(): AsyncGenerator<Entry[]> {
    for await (const state of this.#events().soundStates(this.store.read(this.id).all()))
      yield itip.exportEvent(state, this.#parts.settings.owner);
  }

  /** Takes in a calendar of the owner's, with its answers and alarms, and mails nobody. One result for each UID. */
  async import(calendar: string | Uint8Array): Promise<Result[]> {
    demand(typeof calendar === 'string' || calendar instanceof Uint8Array, 'Give the calendar as text or bytes.');
    return importCalendar(calendar, this.#parts);
  }

  /** `import` for a file of any size, in many commits. Each result is given after its commit. */
  importFile(file: CalendarFile): AsyncIterable<Result> {
    demand(typeof file?.size === 'number' && file.slice, 'Give the file as a Blob, such as await fs.openAsBlob(path).');
    return importFile(file, this.#parts);
  }

  /** Hands the outbox's due mail to a nodemailer transport or a function. What fails stays, and is tried again by a later call. */
  async send(transport: MailTransport | SendMail): Promise<Delivery[]> {
    const canSend = typeof transport === 'function' || typeof transport?.sendMail === 'function';
    demand(canSend, 'Give a function that sends a mail, or a transport such as nodemailer.createTransport(url).');
    return deliverOutbox(this.store, { mail: mailCourier(transport) }, { mailbox: this.id, clock: this.clock });
  }

  #events(): Events {
    return new Events(this.store.read(this.id), this.#parts.settings);
  }
}
