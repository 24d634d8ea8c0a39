import type { Entry } from '../../ical/index.js';
import { withoutAlarms } from '../content.js';
import { wasGivenFor } from '../derive/answers.js';
import { planOf } from '../derive/plan.js';
import { stampOf } from '../message.js';
import { finding } from '../reasons.js';
import { compareVersions, groupBy, identityOf, mergeRevisions } from '../state/merge.js';
import type { Answer, Revision } from '../state/parts.js';
import type { EventState } from '../state/state.js';
import type { Admission } from './organizer-trust.js';
import type { Case, Verdict } from './verdict.js';

/** Takes the entries of an organizer's message into the state. STATUS:CANCELLED cancels, whatever the method. */
export function record(
  received: Case,
  admission: Admission,
  action: Revision['action'],
  entries: readonly Entry[],
): Verdict {
  const { state, message } = received;
  const { authority, from, authenticated } = admission;
  const said = { from, authenticated, stamp: stampOf(message), sentAt: message.date ?? 0 };
  const incoming = entries.map(
    (entry): Revision => ({
      ...said,
      action: entry.status === 'CANCELLED' ? 'cancel' : action,
      entry: withoutAlarms(entry),
    }),
  );
  const next = withoutLapsedAnswers(
    state.with({ authority, revisions: mergeRevisions(state.parts.revisions, incoming) }),
  );
  const isEarly = next !== state && next.parts.revisions.every((revision) => revision.action === 'cancel');
  return { ...finding(isEarly ? 'early-cancel' : isOutdated(incoming, state) ? 'outdated' : 'repeat'), state: next };
}

function isOutdated(incoming: readonly Revision[], { parts: { revisions } }: EventState): boolean {
  const known = groupBy(revisions, ({ entry }) => identityOf(entry));
  return incoming.some((revision) => {
    const rivals = known.get(identityOf(revision.entry)) ?? revisions;
    return rivals.some((rival) => compareVersions(rival, revision) > 0);
  });
}

/** The owner may have promised the time elsewhere meanwhile, so an answer does not return when its old time does. */
function withoutLapsedAnswers(state: EventState): EventState {
  const { answers } = state.parts;
  if (answers.length === 0) return state;
  const plan = planOf(state);
  const stillApplies = ({ source, entry }: Answer) => {
    const current = source === 'reply' ? null : plan.entryAt(entry.recurrenceId, entry.thisAndFuture);
    return source === 'reply' || (current !== null && wasGivenFor(entry, current));
  };
  return answers.every(stillApplies) ? state : state.with({ answers: answers.filter(stillApplies) });
}
