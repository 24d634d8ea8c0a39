import { Series } from '../../calendar/index.js';
import type { Attendee, Entry } from '../../ical/index.js';
import { type Action, type ActionContext, actionOf } from '../action.js';
import { withSharedFiles } from '../attachments.js';
import { isOrganizedBy } from '../derive/attendance.js';
import { eventOf } from '../derive/event.js';
import { planOf } from '../derive/plan.js';
import { withKeptSettings } from '../guest-settings.js';
import { checkKeywords } from '../keywords.js';
import { noticesIf } from '../notices.js';
import { addressKey, type Owner } from '../owner.js';
import { everExcluded } from '../state/history.js';
import { answersIn } from '../state/imported-answers.js';
import { mergeAnswers, mergeRevisions, revisionOf } from '../state/merge.js';
import { highestSequence, nextStamp } from '../state/next-version.js';
import type { Authority, Revision } from '../state/parts.js';
import type { EventState } from '../state/state.js';
import { anchorOf, occurrenceKey } from '../timing.js';
import { displayNotices } from './display-notices.js';
import { withoutFloatingTimes } from './floating-times.js';
import { addressContents, messagesOf } from './messages.js';
import { numbered, numberedAs } from './numbering.js';
import { checkSendable, currentVersion, folded, withoutAnswers } from './version.js';

/** Makes these entries the event's new version, or with none cancels it, and writes what each attendee needs. */
export function revise(state: EventState, entries: readonly Entry[], context: ActionContext): Action {
  const { owner, now } = context;
  const { revisions, answers, resets, authority } = state.parts;
  entries.forEach(checkSendable);
  const before = currentVersion(state, owner);
  checkKeywords(attendeesOf(entries), attendeesOf(before.entries));
  // An event that comes back after its cancellation must not show a list that was hidden.
  const last = planOf(state).replay.cancellation?.entry;
  const placed = withoutFloatingTimes(withKeptSettings(entries, last ? [last] : before.entries), before, context);
  const raised = Math.max(highestSequence(state) + 1, ...entries.map(({ sequence }) => sequence));
  const handed = restated(folded(placed), revisions);
  const number = (version: Series) =>
    revisions.length === 0 ? numberedAs(placed, version) : numbered(before, version, raised);
  const after = number(new Series(handed.entries.map((entry) => withoutAnswers(entry, owner))));

  const stamp = nextStamp(state, now);
  const organizer = addressKey((after.entries[0] ?? before.entries[0])?.organizer ?? owner);
  const sender = { stamp, sentAt: stamp, from: organizer, authenticated: true };
  const ending = before.entries
    .slice(0, 1)
    .map((entry) => entry.with({ recurrenceId: null, status: 'CANCELLED', sequence: raised }));
  const incoming = (after.master ? withSharedFiles(after) : ending).map((entry) =>
    revisionOf(entry.with({ stamp }), { ...sender, action: entry.status === 'CANCELLED' ? 'cancel' : 'set' }),
  );

  const sent = addressContents(before, after, raised, owner);
  const next = state.with({
    authority: ownAuthority(authority, organizer),
    revisions: mergeRevisions(revisions, incoming),
    answers: authority?.local ? answers : mergeAnswers(answers, othersAnswers(number(handed), owner)),
    resets: sent.resets.length > 0 ? [...resets, ...sent.resets] : resets,
    lastStamp: stamp,
  });
  const messages = sent.addressed.flatMap((content) => messagesOf(content, next, context));
  const requested = sent.addressed.flatMap((content) => (content.method === 'REQUEST' ? content.entries : []));
  const isIgnored = Boolean(authority?.local) && statesOtherAnswer(entries, state, owner);
  const notices = [...displayNotices(requested), ...noticesIf({ 'status-not-recorded': isIgnored })];
  return { ...actionOf(state, next, messages, owner), notices };
}

function attendeesOf(entries: readonly Entry[]): Attendee[] {
  return entries.flatMap(({ attendees }) => attendees);
}

/** After the first version only answers change a status, or an old copy of the event would undo them. */
function statesOtherAnswer(entries: readonly Entry[], state: EventState, owner: Owner): boolean {
  const keyOf = (attendee: Attendee) => `${addressKey(attendee)} ${attendee.partstat}`;
  const stated = attendeesOf(entries).filter((one) => one.partstat !== 'NEEDS-ACTION' && !owner.is(one.address));
  const known = new Set(stated.length > 0 ? attendeesOf(eventOf(state, owner).series.entries).map(keyOf) : []);
  return stated.some((attendee) => !known.has(keyOf(attendee)));
}

export function othersAnswers(series: Series, owner: Owner) {
  return answersIn(series, 'reply', ({ address }) => !owner.is(address));
}

/** What a stranger sent in the owner's name is no earlier version, and its attendees are owed no mail. */
export function withoutStrangers(state: EventState, owner: Owner): EventState {
  const { authority } = state.parts;
  const isClaimed = authority !== null && owner.is(authority.organizer) && !isOrganizedBy(owner, state.parts);
  return isClaimed ? state.with({ authority: null, revisions: [], answers: [] }) : state;
}

/** An organizer who moves to another of their aliases keeps their earlier revisions. */
export function ownAuthority(known: Authority | null, organizer: string): Authority {
  if (known?.local && known.organizer === organizer) return known;
  const proxies = known?.local && known.organizer ? [...known.proxies, known.organizer] : [];
  return { organizer, senders: [], proxies, local: true };
}

/**
 * An attendee keeps an override or a cancelled date until told otherwise. So each date that once had either, and is now
 * an ordinary occurrence, gets an override that says so.
 */
function restated(version: Series, revisions: readonly Revision[]): Series {
  const anchor = version.master && anchorOf(version.master);
  if (!anchor || !version.master?.recurrence) return version;
  const keyFor = (entry: Entry) =>
    `${entry.thisAndFuture} ${entry.recurrenceId && occurrenceKey(entry.recurrenceId, anchor)}`;
  const stated = new Map(version.entries.map((entry) => [keyFor(entry), entry]));
  const entries = revisions.flatMap(({ entry, history }) => [...everExcluded(history), entry]);
  const named = entries.flatMap((entry) => {
    const { recurrenceId, thisAndFuture } = entry;
    return recurrenceId
      ? [{ time: recurrenceId, thisAndFuture }]
      : (entry.recurrence?.exceptions.map((time) => ({ time, thisAndFuture })) ?? []);
  });
  const pattern = new Series(version.entries.filter((entry) => entry.recurrenceId === null || entry.thisAndFuture));
  for (const { time, thisAndFuture } of named) {
    const key = `${thisAndFuture} ${occurrenceKey(time, anchor)}`;
    const isOtherKind = (time.kind === 'date') !== (anchor.kind === 'date');
    const plain = stated.has(key) || isOtherKind ? null : pattern.instance(time);
    if (plain) stated.set(key, plain.with({ thisAndFuture }));
  }
  return new Series([...stated.values()]);
}
