import { Recurrence } from '../../src/recurrence/index.js';
import { parseTime, type Time } from '../../src/time/index.js';

export type { Rule } from '../../src/recurrence/index.js';
export type { Time };

export const berlin = (wallClock: string) => parseTime(wallClock, 'Europe/Berlin');

/** A recurrence from its DTSTART value, with any parameters, and further lines. */
export function series(start: string, ...lines: string[]) {
  return Recurrence.parse([`DTSTART${start.includes(':') ? ';' : ':'}${start}`, ...lines].join('\n'));
}

export function take(times: Iterable<Time> | null, most = 1000): Time[] {
  const taken = [];
  for (const time of times ?? []) if (taken.push(time) === most) break;
  return taken;
}

export const texts = (times: Iterable<Time> | null, most?: number) => take(times, most).map(String);

/** The instant of a zoned time, the wall clock of any other. */
export const position = (time: Time) => (time.kind === 'zoned' ? time.epochMilliseconds : time.localMilliseconds);

/** The code and message of what a function throws. */
export function failure(action: () => unknown) {
  try {
    action();
  } catch (error) {
    return `${error.code}: ${error.message}`;
  }
  return 'no error';
}
