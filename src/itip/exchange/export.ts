import type { Entry } from '../../ical/index.js';
import { utc, ZonedTime } from '../../time/index.js';
import { eventOf } from '../derive/event.js';
import { planOf } from '../derive/plan.js';
import { type Replay, speaksForOrganizer } from '../derive/replay.js';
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
    ...shown.map((entry) => marked(entry, revisionBehind(entry, replay), authority)),
    ...cancellations,
  ];
}

function revisionBehind({ recurrenceId, thisAndFuture }: Entry, replay: Replay): Revision | null {
  if (recurrenceId === null) return replay.master;
  return (thisAndFuture ? replay.ranges : replay.dates).get(replay.keyOf(recurrenceId)) ?? null;
}

/** Outside a mail, a VEVENT must have a start (RFC 5545 §3.6.1). */
function asCancelled({ entry, stamp }: Revision): Entry {
  const start = entry.start ?? entry.recurrenceId ?? ZonedTime.fromInstant(stamp, utc);
  return entry.with({ status: 'CANCELLED', start: entry.type === 'VEVENT' ? start : undefined });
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
