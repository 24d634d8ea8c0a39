import type { Entry } from '../../ical/index.js';
import { eventOf } from '../derive/event.js';
import { asCancelled, planOf } from '../derive/plan.js';
import { speaksForOrganizer } from '../derive/replay.js';
import type { Owner } from '../owner.js';
import type { Authority, Revision } from '../state/parts.js';
import type { EventState } from '../state/state.js';
import { ANSWERS_ONLY, PROXY, RECEIVED, SENDER, withoutMarks } from './marks.js';

/** The event as any calendar reads it, and with what `importEvent` needs to go on where this state stands. */
export function exportEvent(state: EventState, owner: Owner): Entry[] {
  const { replay, authority } = planOf(state);
  const shown = eventOf(state, owner).series.entries.filter(({ status }) => status !== 'CANCELLED');
  // Cancellations travel too, or an old invitation would bring back what they ended.
  const pieces = [replay.cancellation, ...replay.dates.values(), ...replay.ranges.values()];
  const cancellations = pieces.flatMap((piece) =>
    piece?.action === 'cancel' ? marked(asCancelled(piece), piece, authority) : [],
  );
  const ended = shown.some(({ recurrenceId }) => recurrenceId === null) ? null : replay.master;
  return [
    ...(ended ? [marked(ended.entry, ended, authority)] : []),
    ...shown.map((entry) => marked(entry, replay.pieceOf(entry), authority)),
    ...cancellations,
  ];
}

function marked(entry: Entry, revision: Revision | null, authority: Authority | null): Entry {
  if (revision === null) return entry.withComponent(withoutMarks(entry).component.with(ANSWERS_ONLY, 'TRUE'));
  let { component } = withoutMarks(entry).with({ stamp: revision.stamp });
  if (authority === null || authority.local) return entry.withComponent(component);
  component = component.with(RECEIVED, revision.authenticated ? 'AUTHENTICATED' : 'PLAIN');
  if (!speaksForOrganizer(revision.from, authority)) component = component.with(SENDER, revision.from);
  for (const proxy of authority.proxies) component = component.adding(PROXY, proxy);
  return entry.withComponent(component);
}
