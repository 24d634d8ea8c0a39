import { type Change, compareSeries, Series } from '../../calendar/index.js';
import { groupBy } from '../../group-by.js';
import type { Entry } from '../../ical/index.js';
import { SECOND, type Time } from '../../time/index.js';
import type { ActionContext } from '../action.js';
import { filesIn, withFileReferences } from '../attachments.js';
import { hidesAttendees, inReaderGroups } from '../guest-settings.js';
import type { OutgoingMessage } from '../message.js';
import { forCancel, forRequest, outgoing, threadOf } from '../outgoing.js';
import { addressKey, type Owner } from '../owner.js';
import { remindersIn, withAlarms } from '../reminders.js';
import { highestSequence } from '../state/next-version.js';
import type { Reset } from '../state/parts.js';
import type { EventState } from '../state/state.js';
import { answeredInstances } from './answered-instances.js';
import { withPortableRule } from './portable-rule.js';
import { differenceBetween, type MessageContent } from './view-difference.js';
import { Views } from './views.js';
import { withVisibleAnswers } from './visible-answers.js';

/** RFC 5321 §4.5.3.1.8: a server need not take more. */
const MOST_RECIPIENTS = 100;

/** The content of a message, with those who get it. */
export interface AddressedContent extends MessageContent {
  readonly to: readonly string[];
  readonly changes: readonly Change[];
  readonly update: boolean;
  /** What a CANCEL is about no longer takes place for anyone. */
  readonly isOver: boolean;
}

/** Works out who gets what when one version follows another. Attendees who see the same share their mails. */
export function addressContents(
  before: Series,
  after: Series,
  sequence: number,
  owner: Owner,
): { addressed: AddressedContent[]; resets: Reset[] } {
  const isHidden = hidesAttendees(after);
  const [old, next] = [new Views(before, isHidden || hidesAttendees(before), owner), new Views(after, isHidden, owner)];
  const guests = new Map([...old.guests, ...next.guests].map((address) => [addressKey({ address }), address])).values();
  const addressed: AddressedContent[] = [];
  const resets: Reset[] = [];
  for (const to of groupBy(guests, (address) => `${old.patternOf(address)} ${next.patternOf(address)}`).values()) {
    const [had, has] = [old.of(to[0] ?? ''), next.of(to[0] ?? '')];
    const difference = differenceBetween(had, has);
    for (const content of difference.contents) {
      const changes = content.method === 'REQUEST' ? changesIn(content, had) : [];
      const isOver = content.entries.every(({ recurrenceId }) => !takesPlace(after, recurrenceId));
      addressed.push({ ...content, to, changes, update: had.entries.length > 0, isOver });
    }
    // What ends for everyone needs no note per attendee: replaying finds that by itself.
    const personal = difference.resets.filter((time) => takesPlace(before, time) && takesPlace(after, time));
    for (const address of to)
      resets.push(...personal.map((recurrenceId) => ({ address: addressKey({ address }), recurrenceId, sequence })));
  }
  return { addressed: combined(addressed), resets };
}

function takesPlace(version: Series, recurrenceId: Time | null): boolean {
  return recurrenceId === null ? version.entries.length > 0 : version.occurrence(recurrenceId) !== null;
}

function changesIn({ entries }: MessageContent, had: Series): Change[] {
  const recurrenceId = entries.length === 1 ? entries[0]?.recurrenceId : null;
  const earlier = recurrenceId ? [had.instance(recurrenceId) ?? []].flat() : had.entries;
  return earlier.length > 0 ? compareSeries(new Series(earlier), new Series(entries)) : [];
}

/** Attendees who see different parts of an event may still need the very same mail. */
function combined(addressed: readonly AddressedContent[]): AddressedContent[] {
  if (addressed.length < 2) return [...addressed];
  const textOf = ({ method, entries, changes, update }: AddressedContent) =>
    JSON.stringify([method, entries.map((entry) => withFileReferences(entry).component.toString()), changes, update]);
  return [...groupBy(addressed, textOf).values()].flatMap((same) =>
    same.slice(0, 1).map((first) => ({ ...first, to: same.flatMap(({ to }) => to) })),
  );
}

/** The messages for that content, with the answers and the stamp that the state now has. */
export function messagesOf(content: AddressedContent, state: EventState, context: ActionContext): OutgoingMessage[] {
  const { owner, comment } = context;
  const { method, entries, changes, update, isOver } = content;
  // A REQUEST cannot carry a cancelled range (RFC 5546 §3.2.2), so that gets a CANCEL of its own.
  const ended = method === 'REQUEST' ? entries.filter(({ status }) => status === 'CANCELLED') : [];
  if (ended.length > 0) {
    const request = { ...content, entries: entries.filter((entry) => !ended.includes(entry)) };
    const cancel = { ...content, method: 'CANCEL', entries: ended, changes: [], isOver: false } as const;
    return [cancel, request].flatMap((part) => messagesOf(part, state, context));
  }
  const stamp = state.parts.lastStamp;
  const organizer = entries[0]?.organizer;
  const from = {
    ...owner.senderFor(organizer),
    name: owner.name ?? (state.parts.authority?.local ? organizer?.name : null) ?? null,
  };
  // Someone may get a CANCEL of the series and a REQUEST for one occurrence, and must take them in that order.
  const version = { sequence: highestSequence(state), stamp: stamp - SECOND };
  const parts = { from, changes, update, comment, ...threadOf(state, 'out') };
  const addressed = (recipients: readonly string[], write: (to: string[]) => OutgoingMessage) =>
    inReaderGroups(recipients, entries).flatMap(({ to: same, reader }) =>
      inEnvelopes(same).map((to) => ({ ...write(to), ...reader, to })),
    );
  if (method === 'CANCEL') {
    const cancels = (to: string[]) => entries.map((entry) => forCancel(entry, to, version, isOver));
    return addressed(content.to, (to) => outgoing(method, cancels(to), { ...parts, to, about: entries[0] }));
  }
  const request = (entry: Entry) =>
    withAlarms(forRequest(withFileReferences(withVisibleAnswers(entry, state, owner)), stamp), remindersIn(entry));
  const requests = entries.map(withPortableRule).map(request);
  const attachments = filesIn(entries);
  return answeredInstances(entries, content.to, state).flatMap(({ recipients, instances }) => {
    // The envelopes share their entries, by which a mailbox tells that one stored body serves them all.
    const message = outgoing(method, [...requests, ...instances.map(request)], { ...parts, to: [] });
    return addressed(recipients, () => (attachments.length > 0 ? { ...message, attachments } : message));
  });
}

function inEnvelopes(recipients: readonly string[]): string[][] {
  const envelopes: string[][] = [];
  for (let index = 0; index < recipients.length; index += MOST_RECIPIENTS) {
    envelopes.push(recipients.slice(index, index + MOST_RECIPIENTS));
  }
  return envelopes;
}
