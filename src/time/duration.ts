import { ImipError } from '../errors.js';

/** A length of time as RFC 5545 §3.3.6 has it. Both parts have the same sign. */
export interface Duration {
  /** Calendar days: adding one keeps the time of day when the clocks change. */
  readonly days: number;
  /** Exact seconds, added after the days. */
  readonly seconds: number;
}

// Wider than the RFC: senders mix weeks with days, leave out the T, or end on it.
const DURATION = /^([+-]?)P(?:(\d{1,6})W)?(?:(\d{1,7})D)?(T?)(?:(\d{1,8})H)?(?:(\d{1,10})M)?(?:(\d{1,12})S)?$/i;

/** Reads `PT1H30M`, `P2W` or `-P1DT12H`. Gives null for anything else, such as months, which have no fixed length. */
export function parseDuration(text: string): Duration | null {
  const [, sign, weeks, days, timeMark, hours, minutes, seconds] = DURATION.exec(text.trim()) ?? [];
  const meansMonths = minutes !== undefined && !timeMark && hours === undefined;
  if (meansMonths || (weeks ?? days ?? hours ?? minutes ?? seconds) === undefined) return null;
  const signed = (size: number): number => (sign === '-' ? 0 - size : size);
  return {
    days: signed(Number(weeks ?? 0) * 7 + Number(days ?? 0)),
    seconds: signed(Number(hours ?? 0) * 3600 + Number(minutes ?? 0) * 60 + Number(seconds ?? 0)),
  };
}

/** A duration that a caller gives as a value or as text. */
export function toDuration(given: Duration | string): Duration {
  const duration = typeof given === 'string' ? parseDuration(given) : given;
  if (duration) return duration;
  throw new ImipError('invalid-argument', `${JSON.stringify(given)} is no duration. Write one like PT1H30M.`);
}

/** Writes a duration as iCalendar does. Hours never become days, which mean something else across a clock change. */
export function formatDuration({ days, seconds }: Duration): string {
  if (days * seconds < 0) return formatDuration({ days: 0, seconds: days * 86_400 + seconds });
  const prefix = days < 0 || seconds < 0 ? '-P' : 'P';
  const dayPart = days === 0 ? '' : `${Math.abs(days)}D`;
  return prefix + dayPart + (seconds === 0 && days !== 0 ? '' : formatSeconds(Math.round(Math.abs(seconds))));
}

function formatSeconds(total: number): string {
  const [hours, minutes, seconds] = [Math.floor(total / 3600), Math.floor(total / 60) % 60, total % 60];
  // The grammar has no way from hours to seconds except through minutes.
  const needsMinutes = minutes > 0 || (hours > 0 && seconds > 0);
  const needsSeconds = seconds > 0 || total === 0;
  return `T${hours > 0 ? `${hours}H` : ''}${needsMinutes ? `${minutes}M` : ''}${needsSeconds ? `${seconds}S` : ''}`;
}
