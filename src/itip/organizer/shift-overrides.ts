import type { Entry } from '../../ical/index.js';
import { Recurrence } from '../../recurrence/index.js';
import { durationBetween } from '../../time/index.js';
import { lineOf, VERSIONING } from '../content.js';
import { lengthOf, shiftOf } from '../derive/answers.js';
import { addressKey } from '../owner.js';
import { shiftBetween } from '../shift.js';
import { anchorOf, TIMING } from '../timing.js';

const OWN = new Set([...TIMING, ...VERSIONING, 'RECURRENCE-ID', 'ATTENDEE']);

export function recurrenceOf(master: Entry): Recurrence | null {
  const start = anchorOf(master);
  return master.recurrence ?? (start && new Recurrence({ start }));
}

/**
 * Takes overrides from one master to the next. Each moves with the series, keeps what made it differ, and follows the
 * master in all else. One whose date the series no longer has is left behind.
 */
export function shiftOverrides(overrides: readonly Entry[], old: Entry, next: Entry): Entry[] {
  const [from, to] = [recurrenceOf(old), next.recurrence];
  if (from === null || to === null || overrides.length === 0) return [];
  const shift = shiftBetween(from, to);
  return overrides.flatMap((override) => {
    const recurrenceId = override.recurrenceId && shift(override.recurrenceId);
    if (!recurrenceId || !to.includes(recurrenceId)) return [];
    const followed = followPeople(followProperties(override, old, next), old, next);
    const hasOwnStart = shiftOf(override) !== 0 || anchorOf(override)?.kind !== anchorOf(old)?.kind;
    if (hasOwnStart) return followed.with({ recurrenceId });
    if (next.start === null) return followed.with({ recurrenceId, end: recurrenceId });
    const keepsLength = lengthOf(override) !== lengthOf(old) && next.start.kind === old.start?.kind;
    const { start, end } = keepsLength ? override : next;
    return followed.with({
      recurrenceId,
      start: recurrenceId,
      end: start && end && recurrenceId.plus(durationBetween(start, end)),
    });
  });
}

function followProperties(override: Entry, old: Entry, next: Entry): Entry {
  const textOf = (entry: Entry, name: string) => entry.component.getAll(name).map(lineOf).join('\n');
  let { component } = override;
  for (const name of new Set([...old.component.properties, ...next.component.properties].map((line) => line.name))) {
    if (!OWN.has(name) && textOf(override, name) === textOf(old, name))
      component = component.replacing(name, next.component.getAll(name));
  }
  const followsAlarms = component.components.join() === old.component.components.join();
  return override.withComponent(followsAlarms ? component.withComponents(next.component.components) : component);
}

function followPeople(override: Entry, old: Entry, next: Entry): Entry {
  const [before, after, own] = [old, next, override].map(({ attendees }) => new Set(attendees.map(addressKey)));
  const leaving = new Set([...(before ?? [])].filter((address) => !after?.has(address)));
  // A delegate for this date alone goes with their delegator, who is listed before them.
  for (const { address, delegatedFrom } of override.attendees) {
    const isLeft = delegatedFrom.length > 0 && delegatedFrom.every((one) => leaving.has(addressKey({ address: one })));
    if (isLeft && !after?.has(addressKey({ address }))) leaving.add(addressKey({ address }));
  }
  const staying = override.attendees.filter((attendee) => !leaving.has(addressKey(attendee)));
  const joining = next.attendees.filter(
    (attendee) => !before?.has(addressKey(attendee)) && !own?.has(addressKey(attendee)),
  );
  return override.with({ attendees: [...staying, ...joining] });
}
