import { durationBetween } from '../../time/index.js';
import { attendanceOf } from '../derive/event.js';
import { planOf } from '../derive/plan.js';
import { invitedTo, misdirection, speakerIn } from '../inbound/attendee-trust.js';
import type { Case, Verdict } from '../inbound/verdict.js';
import { type IncomingMessage, stampOf } from '../message.js';
import { keyOf } from '../owner.js';
import { type Finding, finding } from '../reasons.js';
import { answerEntry } from '../state/answer-entry.js';
import { answererOf, compareAnswers, mergeAnswers } from '../state/merge.js';
import type { Answer } from '../state/parts.js';
import { highestSequence } from '../state/versions.js';

/** RFC 5546 §3.2.3: it changes the replier's status, and nothing else. */
export function receiveReply(received: Case): Verdict {
  const { state, owner } = received;
  const refusal = misdirection(received);
  if (refusal) return refusal;
  const plan = planOf(state);
  if (plan.series.entries.length === 0) return finding('outdated', 'The event is cancelled.');

  const incoming = answersIn(received);
  if ('outcome' in incoming) return incoming;
  const isAboutEvent = ({ entry }: Answer) => entry.recurrenceId === null || plan.entryAt(entry.recurrenceId) !== null;
  if (!incoming.some(isAboutEvent)) return finding('unknown-occurrence');

  const next = state.with({ answers: mergeAnswers(state.parts.answers, incoming.filter(isAboutEvent)) });
  const { answers } = attendanceOf(next, owner);
  const counts = (answer: Answer) => {
    const entry = plan.entryAt(answer.entry.recurrenceId, answer.entry.thisAndFuture);
    const standing = entry && answers.for(answererOf(answer), entry);
    return Boolean(standing && compareAnswers(standing, answer) === 0);
  };
  return { ...finding(incoming.some(counts) ? 'repeat' : 'outdated'), state: next, proposal: proposalIn(received) };
}

function answersIn(received: Case): Answer[] | Finding {
  const { state, message, approved } = received;
  const said = { source: 'reply', stamp: stampOf(message), sentAt: message.date ?? 0 } as const;
  const authenticated = new Set(state.parts.answers.filter((answer) => answer.authenticated).map(answererOf));
  const highest = highestSequence(state);
  const plan = planOf(state);
  const invited = invitedTo(received);
  const incoming: Answer[] = [];
  for (const entry of message.entries) {
    const speaker = speakerIn(entry, invited, received);
    if ('outcome' in speaker) return speaker;
    // A delegate is invited once the delegator's reply is in, and then this one applies itself (§5.2.2).
    if (!invited.has(keyOf(speaker))) return finding('uninvited-reply');
    const wasAuthenticated = authenticated.has(keyOf(speaker));
    if (wasAuthenticated && message.authentication === 'none' && !approved) return finding('unauthenticated');
    // Nobody can answer a version that is not written yet, or their answer would outlive the next change.
    const sequence = Math.min(entry.sequence, highest);
    // The one occurrence of an event that does not recur is the event.
    const about = plan.isOneOff && plan.entryAt(entry.recurrenceId) ? entry.with({ recurrenceId: null }) : entry;
    incoming.push({
      ...said,
      entry: answerEntry(about, { ...speaker, comment: entry.comment ?? speaker.comment }, sequence),
      authenticated: message.authentication === 'pass' || wasAuthenticated,
      ...(entry.sequence > sequence && { claimed: entry.sequence }),
    });
  }
  return incoming;
}

/** iOS proposes a time with a parameter in its REPLY, not with a COUNTER. */
function proposalIn({ state, message }: Case): IncomingMessage | undefined {
  const [reply] = message.entries;
  const start = reply?.attendees[0]?.proposedStart;
  const current = reply && start ? planOf(state).entryAt(reply.recurrenceId) : null;
  if (!reply || !start || !current?.start) return undefined;
  const end = current.end && start.plus(durationBetween(current.start, current.end));
  return { ...message, method: 'COUNTER', entries: [reply.with({ start, end })] };
}
