import { digestFilter, isOnlyDigest, type TimedOccurrence, USES } from '../../availability/index.js';
import { type AgendaNotice, type Bounds, boundsOf, type Occurrence } from '../../calendar/index.js';
import { demand } from '../../errors.js';
import { groupBy } from '../../group-by.js';
import type { Attendee } from '../../ical/index.js';
import { type EventState, eventOf, type Owner, ownAnswerTo } from '../../itip/index.js';
import type { Limits } from '../../limits.js';
import type { Store, StoreTiming } from '../../store/index.js';
import { quote, type Zone } from '../../time/index.js';
import { refuseUnknownFields } from '../../unknown-fields.js';
import { reportingDamage, warn } from '../events/damage.js';
import { occurrenceOf, once } from '../events/timetables.js';
import { cutShort, shareOut, usualAllowance } from './costly-events.js';
import { type Allowance, FoundEvent } from './found-event.js';
import { MailboxShares, UNBOOKED_SHARE } from './mailbox-shares.js';
import { WindowTimings } from './window-timings.js';

/** Settings for {@link upcoming}. */
export interface UpcomingOptions {
  /** Where the window begins. What is under way then is part of it. */
  readonly from: Date;
  /** Not part of the window. */
  readonly to: Date;
  /** Where dates and floating times are placed; by default the system's zone. */
  readonly zone?: Zone | string | undefined;
  /** The ids of the only mailboxes to look in. A store without a method `mailboxes` needs them. */
  readonly mailboxes?: readonly string[] | undefined;
  /** `mailWork`, `work` and `occurrences` bound what each mailbox takes, and the costly events together. */
  readonly limits?: Partial<Limits> | undefined;
  /** Is told of each event that is damaged or cut short, and of each mailbox that has too many. By default that is a process warning. */
  readonly onNotice?: ((notice: AgendaNotice & { readonly mailbox: string | null }) => void) | undefined;
}

/** An occurrence in one of a store's mailboxes. */
export interface UpcomingOccurrence extends Occurrence {
  /** The id of its mailbox. */
  readonly mailbox: string;
  /** The UID of its event. */
  readonly uid: string;
  /** The owner's PARTSTAT. Null for what they organize or have put there themselves. */
  readonly answer: Attendee['partstat'] | null;
  /** All of the event comes from its organizer's address, or from someone whom the organizer or the owner named. */
  readonly verified: boolean;
}

/** What a caller who knows the mailboxes adds to a search. */
interface SearchOptions extends UpcomingOptions {
  /** Null leaves the mailbox out. */
  readonly zoneOf?: (mailbox: string) => Zone | null;
  /** Is told of each event that had to be opened for want of a digest. */
  readonly onOutdated?: (mailbox: string, uid: string) => void;
  /** Mailboxes that are not looked in. */
  readonly except?: readonly string[];
  /** The only event to look at. */
  readonly event?: readonly [mailbox: string, uid: string];
  /** Is told of each mailbox that takes far more than an ordinary one. */
  readonly onCostly?: (mailbox: string) => void;
}

type Opener = () => EventState | undefined;
type NoticesOf = (event: FoundEvent) => (notice: AgendaNotice) => void;

const OPTIONS = ['from', 'to', 'zone', 'mailboxes', 'limits', 'onNotice'];
const UNKNOWN_MAILBOX = 'Its mailbox has an id that is damaged, or too long to be read back. Name it in "mailboxes".';
const CROWDED =
  'The mailbox has too many events in this window (limits "occurrences" and "mailWork"). Some are left out, first those that its owner has not accepted.';
/** Milliseconds after which a long search lets other work in. */
const LONGEST_TURN = 50;
/** A mailbox is costly once it has used this much of its first share. */
const COSTLY_PART = 0.1;

/**
 * The occurrences that overlap a window in all the mailboxes of a store, by start. They are those of each mailbox's
 * `agenda`: cancelled ones and held mail are left out, declined ones kept.
 */
export async function upcoming(store: Store, options: UpcomingOptions): Promise<UpcomingOccurrence[]> {
  demand(typeof store?.read === 'function', "Give a store, such as sqliteStore('calendar.db').");
  demand(options?.from && options.to, 'Give the window as { from, to }, with two Dates.');
  const { mailboxes = [], onNotice = warn } = options;
  refuseUnknownFields(options, OPTIONS, 'the options of upcoming');
  const isList = Array.isArray(mailboxes) && mailboxes.every((id) => typeof id === 'string');
  demand(isList, "Give mailboxes as a list of ids, such as ['mira@example.com'].");
  demand(typeof onNotice === 'function', 'onNotice is a function of a notice.');
  return searchStore(store, options);
}

/** {@link upcoming} without its checks. */
export async function searchStore(store: Store, options: SearchOptions): Promise<UpcomingOccurrence[]> {
  const { onNotice = warn, onOutdated, onCostly, mailboxes, except = [] } = options;
  const bounds = boundsOf(options);
  const timings = new WindowTimings(store, bounds);
  const noticesOf: NoticesOf = (event) => (notice) => onNotice({ ...notice, mailbox: event.mailbox });
  const usual = usualAllowance(bounds);
  const found: FoundEvent[] = [];
  const all = await (options.event
    ? timings.ofEvent(...options.event)
    : mailboxes
      ? timings.ofMailboxes(mailboxes)
      : timings.ofStore(except));
  let turn = Date.now();
  /** Gives the events for which their mailbox had no room. */
  const search = async (events: Iterable<FoundEvent>, shares: MailboxShares) => {
    const left: FoundEvent[] = [];
    for (const event of events) {
      if (shares.hasRoomFor(event)) {
        await event.search(usual, noticesOf(event));
        shares.charge(event, event.occurrences.length);
        if (event.isOutdated && event.state) onOutdated?.(event.mailbox, event.uid);
        if (event.occurrences.length > 0 || event.exceeded) found.push(event);
      } else left.push(event);
      if (Date.now() - turn > LONGEST_TURN) turn = await new Promise((resume) => setTimeout(() => resume(Date.now())));
    }
    return left;
  };

  // Nearly every mailbox is done within its first share, and the store need not be asked what its owner has booked.
  const first = new MailboxShares(bounds, UNBOOKED_SHARE);
  const [booked, unbooked]: [FoundEvent[], FoundEvent[]] = [[], []];
  for (const event of await search(candidates(store, all, bounds, options), first))
    ((await timings.isBooked(event.mailbox, event.timings)) ? booked : unbooked).push(event);
  // A single event has a shorter digest than a series, and so gets its turn before them.
  unbooked.sort((one, other) => one.timings[0].digest.length - other.timings[0].digest.length);
  const left = [
    ...(await search(booked, new MailboxShares(bounds))),
    ...(await search(unbooked, new MailboxShares(bounds, UNBOOKED_SHARE))),
  ];
  const crowded = new Set([...timings.crowded, ...left.map(({ mailbox }) => mailbox)]);
  for (const mailbox of crowded) onNotice({ code: 'series-cut-short', message: CROWDED, uid: null, mailbox });

  const costly = found.filter(({ exceeded }) => exceeded);
  for (const [event, allowance] of await shareOut(costly, bounds, timings))
    await event.search(allowance, noticesOf(event));
  for (const event of costly) if (event.exceeded) noticesOf(event)(cutShort(event));
  const occurring = found.filter(({ occurrences }) => occurrences.length > 0);
  const fetched = new MailboxShares(bounds);
  const openers = await openersOf(occurring, timings, fetched, bounds, noticesOf);
  if (onCostly) {
    const past = [...first.past(COSTLY_PART), ...fetched.past(COSTLY_PART * UNBOOKED_SHARE)];
    for (const id of new Set([...crowded, ...past, ...costly.map(({ mailbox }) => mailbox)])) onCostly(id);
  }
  return inOrder(openers);
}

/** They are sifted one by one, since opening an event makes its VTIMEZONE known for the next ones. */
function* candidates(store: Store, all: readonly StoreTiming[], bounds: Bounds, options: SearchOptions) {
  const { zoneOf, onNotice = warn } = options;
  const mayOverlap = digestFilter(bounds.from, bounds.to);
  const longestSifted = usualAllowance(bounds).mailWork;
  const isNear = ({ digest }: StoreTiming) => digest.length > longestSifted || mayOverlap(digest);
  const keyOf = (one: StoreTiming) => (isOnlyDigest(one.digest) ? one : JSON.stringify([one.mailbox, one.uid]));
  for (const timings of groupBy(all, keyOf).values()) {
    const [first] = timings;
    if (!first || !timings.some(isNear)) continue;
    const { mailbox, uid } = first;
    if (mailbox === null) {
      onNotice({ code: 'damaged-event', message: `${quote(uid)} is left out. ${UNKNOWN_MAILBOX}`, uid, mailbox });
      continue;
    }
    const zone = zoneOf ? zoneOf(mailbox) : bounds.zone;
    if (zone) yield new FoundEvent(store, mailbox, [first, ...timings.slice(1)], { ...bounds, zone });
  }
}

/** For each event that is not damaged, a function that parses it. Its text is at hand once this resolves. */
async function openersOf(
  all: readonly FoundEvent[],
  timings: WindowTimings,
  fetched: MailboxShares,
  bounds: Bounds,
  noticesOf: NoticesOf,
) {
  const openers = new Map<FoundEvent, Opener>();
  const whole = all.filter(({ isWhole, state }) => isWhole && !state);
  const texts = await timings.index.states(whole.map(({ timings }) => timings[0]));
  for (const [place, event] of whole.entries()) {
    const text = texts[place];
    if (text) openers.set(event, () => event.events.parse(event.uid, text()));
  }
  const usual = usualAllowance(bounds);
  const large: FoundEvent[] = [];
  const fetch = async (event: FoundEvent, allowance: Allowance) => {
    const open = await event.fetch(allowance).catch(reportingDamage(noticesOf(event)));
    fetched.charge(event);
    if (open) openers.set(event, open);
    return open !== null;
  };
  for (const event of all) {
    if (event.state) openers.set(event, () => event.state);
    else if (!openers.has(event) && !(fetched.hasRoomFor(event) && (await fetch(event, usual)))) large.push(event);
  }
  for (const event of large) event.exceeded = 'mailWork';
  const shares = await shareOut(large, bounds, timings);
  for (const event of large) {
    const share = shares.get(event);
    if (share && (await fetch(event, share))) continue;
    const message = `The large event ${quote(event.uid)} is listed without its details (limit "mailWork").`;
    noticesOf(event)({ code: 'details-left-out', message, uid: event.uid });
    openers.set(event, () => undefined);
  }
  return Array.from(openers, ([event, open]) => [event, once(open, noticesOf(event))] as const);
}

function inOrder(events: readonly (readonly [FoundEvent, Opener])[]): UpcomingOccurrence[] {
  const placed = events.flatMap(([event, open]) =>
    event.occurrences.map((timed) => {
      const { zone } = event.bounds;
      return { start: timed.start.instantIn(zone), end: timed.end.instantIn(zone), one: reported(timed, event, open) };
    }),
  );
  const compare = (one: string, other: string) => Number(one > other) - Number(one < other);
  return placed
    .sort(
      (first, second) =>
        first.start - second.start ||
        first.end - second.end ||
        compare(first.one.mailbox, second.one.mailbox) ||
        compare(first.one.uid, second.one.uid),
    )
    .map(({ one }) => one);
}

/** Anyone can mail an event without an organizer, or with the owner as one. That does not make it the owner's. */
function isOwn(state: EventState, owner: Owner): boolean {
  const { revisions } = state.parts;
  return eventOf(state, owner).role === 'organizer' || revisions.every(({ from }) => owner.is(from) || from === '');
}

/** What takes parsing the event is worked out when it is first read. */
function reported(timed: TimedOccurrence, event: FoundEvent, open: Opener): UpcomingOccurrence {
  const { uid, recurrenceId, start, end, details } = timed;
  let known: Occurrence | undefined;
  const occurrence = () => {
    known ??= occurrenceOf(timed, open, event.owner);
    return known;
  };
  return {
    mailbox: event.mailbox,
    uid,
    recurrenceId,
    start,
    end,
    summary: details.summary === undefined ? occurrence().summary : details.summary,
    location: details.location === undefined ? occurrence().location : details.location,
    get answer() {
      const state = open();
      if (!state) return details.uses & USES.booked ? null : 'NEEDS-ACTION';
      return ownAnswerTo(occurrence().entry, state, event.owner) ?? (isOwn(state, event.owner) ? null : 'NEEDS-ACTION');
    },
    get verified() {
      const state = open();
      return state !== undefined && eventOf(state, event.owner).verified;
    },
    get attendees() {
      return occurrence().attendees;
    },
    get entry() {
      return occurrence().entry;
    },
  };
}
