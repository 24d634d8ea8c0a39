import { Series } from '../../calendar/index.js';
import type { Entry } from '../../ical/index.js';
import { addressKey } from '../owner.js';
import { identityOf } from '../state/merge.js';
import { timingText } from '../timing.js';
import { sentContentOf } from './view-difference.js';

/**
 * Gives each entry its SEQUENCE (RFC 5546 §2.1.4). There is one counter for the whole event, and no override is numbered
 * below its master, since Gmail would ignore it.
 */
export function numbered(before: Series, after: Series, raised: number): Series {
  const master = after.master?.with({
    sequence: before.master && !mustRaise(before.master, after.master) ? before.master.sequence : raised,
  });
  const earlier = new Map(before.overrides.map((entry) => [identityOf(entry), entry]));
  const overrides = after.overrides.map((entry) => {
    const old = earlier.get(identityOf(entry));
    const isSame = old !== undefined && sentContentOf(old) === sentContentOf(entry);
    return entry.with({ sequence: Math.max(isSame ? old.sequence : raised, master?.sequence ?? 0) });
  });
  return new Series(master ? [master, ...overrides] : overrides);
}

/** A first version keeps the numbers that it is handed in with, which replies to it may already echo. */
export function numberedAs(handed: readonly Entry[], version: Series): Series {
  const sequences = new Map(handed.map((entry) => [identityOf(entry), entry.sequence]));
  const sequenceOf = (entry: Entry) => Math.max(sequences.get(identityOf(entry)) ?? 0, sequences.get('series') ?? 0);
  return new Series(version.entries.map((entry) => entry.with({ sequence: sequenceOf(entry) })));
}

/** Someone who is taken off the event gets a CANCEL, which always raises it. */
function mustRaise(old: Entry, next: Entry): boolean {
  const staying = new Set(next.attendees.map(addressKey));
  return (
    timingText(old) !== timingText(next) ||
    old.status !== next.status ||
    !old.attendees.every((attendee) => staying.has(addressKey(attendee)))
  );
}
