import { Series } from '../../calendar/index.js';
import { type Entry, withDistinctAttendees } from '../../ical/index.js';
import { LimitError } from '../../limits.js';
import { attendanceOf } from '../derive/event.js';
import { type Decision, decide } from '../inbound/decision.js';
import { organizerIn } from '../inbound/named-organizer.js';
import { releaseHeld } from '../inbound/release.js';
import { hasAuthenticated } from '../inbound/standing.js';
import { faultIn, typeMismatch } from '../inbound/validation.js';
import type { Context } from '../message.js';
import { othersAnswers, ownAuthority, withoutStrangers } from '../organizer/revise.js';
import { withoutAnswers } from '../organizer/version.js';
import { addressKey, type Owner } from '../owner.js';
import { type Finding, finding } from '../reasons.js';
import { answersIn } from '../state/imported-answers.js';
import { mergeAnswers, mergeRevisions, OWNER, revisionOf } from '../state/merge.js';
import { highestSequence } from '../state/next-version.js';
import type { Authority, Revision } from '../state/parts.js';
import type { EventState } from '../state/state.js';
import { embeddedState } from './embedded-state.js';
import { ANSWERS_ONLY, PROXY, RECEIVED, SENDER, withoutMarks } from './marks.js';

/** Takes in one UID's entries from a calendar of the owner's, with its answers and alarms. Nobody is mailed. */
export function importEvent(state: EventState, entries: readonly Entry[], context: Context): Decision {
  const { owner } = context;
  const exported = embeddedState(entries, context);
  const known = state.parts.authority;
  const authority =
    (known === null && exported?.parts.authority) || authorityOf(entries, known, owner, exported?.parts.authority);
  const refusal = (!exported && faultIn({ method: null, entries })) || conflictWith(state, entries, authority);
  if (refusal) return decide(state, state, refusal, context);
  try {
    const claimed = (authority.local ? withoutStrangers(state, owner) : state).with({ authority });
    const next = exported
      ? withState(claimed, exported)
      : withEntries(claimed, entries.map(withDistinctAttendees), authority, owner);
    return decide(state, releaseHeld(state, next, context), finding('repeat'), context);
  } catch (error) {
    if (error instanceof LimitError) return decide(state, state, finding('limit-exceeded', error.message), context);
    throw error;
  }
}

function withState(state: EventState, { parts: exported }: EventState): EventState {
  const known = state.parts;
  const united = <Item>(own: readonly Item[], others: readonly Item[]) => {
    const texts = new Set(own.map((item) => JSON.stringify(item)));
    const added = others.filter((item) => !texts.has(JSON.stringify(item)));
    return added.length > 0 ? [...own, ...added] : own;
  };
  return state.with({
    revisions: mergeRevisions(known.revisions, exported.revisions),
    answers: mergeAnswers(known.answers, exported.answers),
    resets: united(known.resets, exported.resets),
    undelivered: united(known.undelivered, exported.undelivered),
    handled: united(known.handled, exported.handled),
    lastStamp: Math.max(known.lastStamp, exported.lastStamp),
    statedExceptions: (exported.lastStamp > known.lastStamp ? exported : known).statedExceptions,
  });
}

function withEntries(state: EventState, entries: readonly Entry[], authority: Authority, owner: Owner): EventState {
  const authenticated = authority.local || hasAuthenticated(state, '', authority);
  const incoming = entries
    .filter(({ component }) => component.get(ANSWERS_ONLY) === null)
    .map((entry) => importedRevision(entry, authority, authenticated, owner));
  const revised = state.with({ revisions: mergeRevisions(state.parts.revisions, incoming) });
  return withStatuses(withClaimsMet(revised), entries, owner);
}

function authorityOf(
  entries: readonly Entry[],
  known: Authority | null,
  owner: Owner,
  exported?: Authority | null,
): Authority {
  const written = organizerIn({ entries });
  const cameByMail = entries.some(({ component }) => component.get(RECEIVED) !== null);
  const isForHost = owner.is(written?.sentBy) && !entries.some((entry) => owner.attendeeIn(entry));
  if (!cameByMail && (written === null || owner.is(written.address) || isForHost))
    return ownAuthority(known, addressKey(written ?? owner));
  const named = (name: string) =>
    entries.flatMap(({ component }) => component.getAll(name).map(({ value }) => value.toLowerCase()));
  const joined = (old: readonly string[] = [], added: readonly string[]) => [...new Set([...old, ...added])].sort();
  const authority = {
    organizer: written && addressKey(written),
    // The entries name only the senders whose word still shows.
    senders: joined(known?.senders, exported?.senders ?? (written ? named(SENDER) : entries.map(senderOf))),
    proxies: joined(known?.proxies, [
      ...named(PROXY),
      ...(written?.sentBy && !cameByMail ? [written.sentBy.toLowerCase()] : []),
    ]),
    local: false,
    provisional: known?.provisional,
  };
  return known && JSON.stringify(known) === JSON.stringify(authority) ? known : authority;
}

function conflictWith(state: EventState, entries: readonly Entry[], authority: Authority): Finding | null {
  if (entries[0]?.type === 'VFREEBUSY') return finding('free-busy-data');
  const known = state.parts.authority;
  const agrees = known === null || (known.local ? authority.local : known.organizer === authority.organizer);
  if (!agrees) return finding('not-organizer', 'The calendar has this UID from another organizer.');
  return typeMismatch(state, { entries });
}

function senderOf({ component }: Entry): string {
  return component.text(SENDER)?.toLowerCase() ?? '';
}

function importedRevision(entry: Entry, authority: Authority, authenticated: boolean, owner: Owner): Revision {
  const bare = withoutMarks(entry);
  return revisionOf(authority.local ? withoutAnswers(bare, owner) : bare, {
    action: entry.status === 'CANCELLED' ? 'cancel' : 'set',
    stamp: entry.stamp ?? 0,
    sentAt: 0,
    from: entry.component.get(SENDER) ? senderOf(entry) : (authority.organizer ?? ''),
    authenticated: authenticated || entry.component.text(RECEIVED) === 'AUTHENTICATED',
  });
}

/** A reply can come before the version that it answers, when the owner wrote that in another calendar. */
function withClaimsMet(state: EventState): EventState {
  const { answers } = state.parts;
  const highest = highestSequence(state);
  const met = answers.map((answer) =>
    answer.claimed !== null && answer.claimed <= highest
      ? { ...answer, sequence: answer.claimed, claimed: null }
      : answer,
  );
  return met.some((answer, index) => answer !== answers[index]) ? state.with({ answers: met }) : state;
}

function withStatuses(state: EventState, entries: readonly Entry[], owner: Owner): EventState {
  const { authority, answers, undelivered } = state.parts;
  const series = new Series(entries.filter(({ status }) => status !== 'CANCELLED'));
  if (authority?.local) {
    const attendees = series.entries.flatMap((entry) => entry.attendees);
    const bounced = attendees.filter(({ scheduleStatus }) => scheduleStatus?.startsWith('5')).map(addressKey);
    const all = [...new Set([...undelivered, ...bounced])];
    return state.with({
      answers: mergeAnswers(answers, othersAnswers(series, owner)),
      undelivered: all.length > undelivered.length ? all : undelivered,
    });
  }
  if (attendanceOf(state, owner).answers.hasAnyFrom(OWNER)) return state;
  return state.with({
    answers: mergeAnswers(
      answers,
      answersIn(series, 'owner', ({ address }) => owner.is(address)),
    ),
  });
}
