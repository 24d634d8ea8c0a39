import type { Command } from 'commander';
import { ImipError } from '../../errors.js';
import {
  type Duration,
  parseDuration,
  parseSpan,
  parseTypedTime,
  type Span,
  type Time,
  type Zone,
  ZonedTime,
} from '../../time/index.js';
import { usageFailure } from '../failure.js';

const DURATION =
  /^(?:(\d{1,4})w(?:eeks?)?)?(?:(\d{1,5})d(?:ays?)?)?(?:(\d{1,5}(?:\.\d+)?)h(?:ours?)?)?(?:(\d{1,6})m(?:in(?:ute)?s?)?)?$/i;

export interface WindowFlags {
  readonly from?: string;
  readonly to?: string;
}

export function addWindowOptions(command: Command): Command {
  return command
    .option('--from <time>', 'the start of the window: 2027-02-02, "2 Feb 2027 10:00", friday')
    .option('--to <time>', 'its end, which is not part of it');
}

/** A time as a person typed it after `flag`. "11:00" and "friday" are counted from `now`. */
export function typedTime(text: string, flag: string, zone: Zone, now = new Date()): Time {
  return asUsage(flag, () => parseTypedTime(text, { zone, now }));
}

/** A length of time: `45m`, `1h30m`, `2 days`, or as iCalendar writes it. */
export function typedDuration(text: string, flag: string, { mayBeZero = false } = {}): Duration {
  const [, weeks = 0, days = 0, hours = 0, minutes = 0] = DURATION.exec(text.replaceAll(' ', '')) ?? [];
  const duration = parseDuration(text) ?? {
    days: Number(weeks) * 7 + Number(days),
    seconds: Math.round(Number(hours) * 3600 + Number(minutes) * 60),
  };
  if (duration.days > 0 || duration.seconds > 0 || (mayBeZero && /^0[a-z]*$/i.test(text))) return duration;
  throw usageFailure(`${flag} takes a length of time such as 45m, 1h30m or 2d, not "${text}".`);
}

/** The week from the start of today, or from `--from`, unless the flags or words say more. */
export function closedWindowOf(flags: WindowFlags, words: readonly string[], zone: Zone): Span {
  const { from = typedSpan('today', zone).from, to } = windowOf(flags, words.join(' '), zone);
  if (to && to <= from)
    throw usageFailure('--to is not later than today.', 'Give the start of the window with --from.');
  return { from, to: to ?? ZonedTime.fromInstant(from.getTime(), zone).plus({ days: 7 }).toDate() };
}

/** A span such as "next week". */
export function typedSpan(text: string, zone: Zone): Span {
  return asUsage(null, () => parseSpan(text, { zone, now: new Date() }));
}

/** An instant as a person typed it after `flag`. A date or a named span stands for its start. */
export function typedInstant(text: string, flag: string, zone: Zone): Date {
  try {
    return new Date(typedTime(text, flag, zone).instantIn(zone));
  } catch (notATime) {
    try {
      return typedSpan(text, zone).from;
    } catch {
      throw notATime;
    }
  }
}

/** The window that `--from` and `--to`, or the words of a span, describe. Either end may be open. */
export function windowOf(flags: WindowFlags, span: string | undefined, zone: Zone): Partial<Span> {
  if (span) {
    if (flags.from === undefined && flags.to === undefined) return typedSpan(span, zone);
    throw usageFailure(`The window is given twice, as "${span}" and with --from or --to.`, 'Leave one of them out.');
  }
  const from = flags.from === undefined ? undefined : typedInstant(flags.from, '--from', zone);
  const to = flags.to === undefined ? undefined : typedInstant(flags.to, '--to', zone);
  if (from && to && to <= from) {
    throw usageFailure(
      '--to must be later than --from.',
      'The end is not part of the window: for one day, give the next as --to.',
    );
  }
  return { from, to };
}

function asUsage<Value>(flag: string | null, parse: () => Value): Value {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof ImipError)) throw error;
    throw usageFailure(flag ? `${flag}: ${error.message}` : error.message);
  }
}
