// Anyone can mail an event that is costly to read or to expand. So each event first gets what an ordinary one needs,
// and the few that want more share a fixed amount.
import type { AgendaNotice, Bounds } from '../../calendar/index.js';
import { groupBy } from '../../group-by.js';
import { DAY, HOUR, quote } from '../../time/index.js';
import type { Allowance, FoundEvent } from './found-event.js';
import type { WindowTimings } from './window-timings.js';

/** Enough to read 300 kB, and for a year of a daily series. Each hour of the window adds an occurrence. */
const USUAL = { mailWork: 100_000, work: 1000, occurrences: 12 };
/** What the owners have not booked shares this part of the limits, beside all of them for what they have. */
const UNBOOKED_PART = 0.1;
/** The part of `work` and `occurrences` that a short window has, and the window that has all. */
const [LEAST_PART, LONG_WINDOW] = [0.05, 365 * DAY];
/** The most occurrences that are left of a series that is cut short. */
const MOST_KEPT = 100;

export function usualAllowance({ from, to, limits }: Bounds): Allowance {
  return {
    ...limits,
    mailWork: Math.min(USUAL.mailWork, limits.mailWork),
    work: Math.min(USUAL.work, limits.work),
    occurrences: Math.min(USUAL.occurrences + Math.floor((to - from) / HOUR), limits.occurrences),
  };
}

/** The allowances for events that need more than the usual one: evenly by mailbox, and there by event. */
export async function shareOut(
  costly: readonly FoundEvent[],
  bounds: Bounds,
  timings: WindowTimings,
): Promise<Map<FoundEvent, Allowance>> {
  const { from, to, limits } = bounds;
  const ofWindow = Math.min(1, Math.max(LEAST_PART, (to - from) / LONG_WINDOW));
  const booked = new Set<FoundEvent>();
  for (const event of costly) if (await timings.isBooked(event.mailbox, event.timings)) booked.add(event);
  const usual = usualAllowance(bounds);
  const shares = new Map<FoundEvent, Allowance>();
  for (const isBooked of [true, false]) {
    const alike = costly.filter((event) => booked.has(event) === isBooked);
    const byMailbox = groupBy(alike, ({ mailbox }) => mailbox);
    for (const events of byMailbox.values()) {
      const part = (isBooked ? 1 : UNBOOKED_PART) / byMailbox.size / events.length;
      const share = (name: keyof Allowance, scale = 1) => Math.max(usual[name], Math.ceil(limits[name] * part * scale));
      const allowance = {
        ...limits,
        mailWork: share('mailWork'),
        work: share('work', ofWindow),
        occurrences: share('occurrences', ofWindow),
      };
      for (const event of events)
        if (event.exceeded && allowance[event.exceeded] > usual[event.exceeded]) shares.set(event, allowance);
    }
  }
  return shares;
}

/** Keeps only the first occurrences of an event that went past its allowance, and says so. */
export function cutShort({ uid, occurrences, exceeded }: FoundEvent): AgendaNotice {
  occurrences.splice(MOST_KEPT);
  const last = occurrences.at(-1)?.start;
  const shown = last ? `Nothing of it is shown after ${last}.` : 'It is left out.';
  const message = `The series ${quote(uid)} takes too much work (limit "${exceeded}"). ${shown}`;
  return { code: 'series-cut-short', message, uid };
}
