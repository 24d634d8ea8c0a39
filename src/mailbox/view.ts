// The way of a mail as far as its decision, on what is committed and with no lock.

import { comingOccurrences } from '../availability/index.js';
import { type Occurrence, Series } from '../calendar/index.js';
import type { Entry } from '../ical/index.js';
import { EventState, eventOf, type Finding, type Received, type View, viewOf } from '../itip/index.js';
import type { Notice } from '../notices.js';
import { busyTypeFor } from './events/uses.js';
import { COMPARED, clashesWith } from './inbound/clashes.js';
import { decideOnly } from './inbound/decide.js';
import { lookUpUnknown } from './inbound/look-up.js';
import { beginBudget, CLASHES_SHARE, CLASHES_SKIPPED, faultOf, ITEM_STEPS, readMails } from './inbound/process.js';
import type { InboundMessage, MailSource } from './inbound/read.js';
import type { MailboxParts, ProcessOptions } from './options.js';
import type { Result } from './results.js';
import { type Reading, readingOf } from './transaction.js';

const WHOLE_EVENT_SHARE = 0.75;
const ATTENDEES_LEFT_OUT = {
  code: 'details-left-out',
  message: 'Listing all attendees would go past the limit "mailWork".',
} as const;

/** What is known of a mail besides its bytes. Give `view` the same as `process`. */
export type ViewOptions = Pick<ProcessOptions, 'addressed' | 'authentication' | 'clashes'>;

/** The mail behind each view that the calendar has yet to take in, so that an answer can do that. */
export const unprocessedMails = new WeakMap<object, { readonly mailbox: string; readonly item: InboundMessage }>();

export async function viewMail(source: MailSource, mailbox: MailboxParts, options: ViewOptions): Promise<View[]> {
  const { settings, store } = mailbox;
  const [mail = []] = await readMails([source], mailbox, { ...options, dryRun: true });
  const items = mail.filter((item) => item.kind === 'message' || (item.kind === 'decided' && item.result.uid !== null));
  if (items.length === 0) return [];
  const ownEvents = await lookUpUnknown(items, mailbox);
  const reading = readingOf(store.read(settings.id), settings);
  const { budget } = reading.events;
  beginBudget(budget, mail, settings);

  const views: View[] = [];
  const lookLater: (() => Promise<void>)[] = [];
  for (const item of items) {
    if (item.kind === 'bounce') continue;
    const said = item.kind === 'message' ? { ...item, ...item.message } : item.result;
    try {
      budget.spend(ITEM_STEPS);
      const view =
        item.kind === 'message'
          ? await decidedView(item, ownEvents.get(item), reading, options, lookLater)
          : await storedView(item.result, reading);
      if (item.kind === 'message' && view.status === 'new') unprocessedMails.set(view, { mailbox: settings.id, item });
      views.push(view);
    } catch (error) {
      const fault = faultOf(error);
      const why = item.kind === 'message' ? fault : item.result;
      views.push(refusedView({ ...said, entries: [] }, why, EventState.empty(said.uid ?? ''), reading, said.entries));
    }
  }
  for (const look of lookLater) await look();
  return views;
}

async function decidedView(
  item: InboundMessage,
  ownEvent: readonly Entry[] | undefined,
  reading: Reading,
  { clashes: wantsClashes = true }: ViewOptions,
  lookLater: (() => Promise<void>)[],
): Promise<View> {
  const { message } = item;
  const { budget } = reading.events;
  const options = { ownEvent, mayAnswer: false, asksPolicy: false };
  const confined = await decideOnly(item, reading, options);
  // An attendee's mail is decided on their share of a large event, and a proposal in it is held under an id of its own.
  const proposes = message.entries[0]?.attendees[0]?.proposedStart;
  const scope = { held: proposes ? ('all' as const) : confined.open.slice.scope.held };
  const whole =
    confined.open.slice.only === 'attendees' || proposes
      ? await budget.ifAffordable(WHOLE_EVENT_SHARE, () => decideOnly(item, reading, { ...options, scope }))
      : confined;
  const received: Received = { ...(whole ?? confined), message };
  const view = budget.run(() => viewOf(received));

  const notices: Notice[] = [...item.notices, ...(confined.decision.notices ?? [])];
  if (whole === null) notices.push(ATTENDEES_LEFT_OUT);
  const found: Occurrence[] = [];
  const look = async () => {
    reading.timetables.onNotice = (notice) => notices.push(notice);
    const clashes = await budget.ifAffordable(CLASHES_SHARE, () => clashesOf(view, received.decision.state, reading));
    if (clashes) found.push(...clashes);
    else notices.push(CLASHES_SKIPPED);
  };
  // `process` looks for the clashes of new mail only, so those of other mail must not use up a later UID's budget.
  if (wantsClashes && view.status === 'new') await look();
  else if (wantsClashes) lookLater.push(look);
  return { ...view, clashes: found, notices };
}

/** For a mail that was refused as it was read. */
async function storedView(result: Result, reading: Reading): Promise<View> {
  const { state } = (await reading.events.open(result.uid ?? '', {})).slice;
  return reading.events.budget.run(() => refusedView(result, result, state, reading, result.entries));
}

function refusedView(
  said: Pick<Result, 'method' | 'from' | 'entries' | 'notices'>,
  { reason }: Finding,
  state: EventState,
  { context }: Reading,
  entries: readonly Entry[],
): View {
  const decision = { state, outcome: 'rejected', reason, changes: [] } as const;
  const view = viewOf({ before: state, message: said, decision, context });
  return { ...view, summary: view.summary ?? entries[0]?.summary ?? null, clashes: [], notices: said.notices, entries };
}

/** For the coming occurrences that the mail is about, or for the time that it proposes. */
async function clashesOf(
  view: Omit<View, 'clashes' | 'notices'>,
  state: EventState,
  reading: Reading,
): Promise<Occurrence[]> {
  const { uid, event, overrides, changes, method } = view;
  const { timetables, context } = reading;
  const { zone, searchLimits: limits, budget } = timetables;
  if (event === null) return [];
  const proposed = method === 'COUNTER' ? changes.find((change) => change.kind === 'time')?.after : undefined;
  const slots = budget.run(() => {
    // A range has its dates from the master.
    const from = event.thisAndFuture ? (event.start?.instantIn(zone) ?? 0) : -Infinity;
    const shown = proposed ? [event.with(proposed)] : [event, ...overrides];
    const series = event.thisAndFuture ? eventOf(state, context.owner).series : new Series(shown);
    const since = new Date(Math.max(context.now.getTime(), from));
    return comingOccurrences(series, since, COMPARED, { zone, limits }).filter(
      (slot) => slot.from >= from && busyTypeFor(slot.occurrence.entry, context.owner) !== 'FREE',
    );
  });
  return slots.length === 0 ? [] : clashesWith(slots, uid, timetables);
}
