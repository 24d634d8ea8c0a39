import { type Command, Option } from 'commander';
import type { EventFields } from '../../mailbox/index.js';
import type { Duration, Time, Zone } from '../../time/index.js';
import { addressIn } from './lists.js';
import { repeated } from './reading.js';
import { typedDuration, typedTime } from './times.js';

const BARE_CLOCK = /^(?:\d\d?[:.]\d\d(?::\d\d)? ?(?:[ap]m)?|\d\d? ?[ap]m|noon)$/i;

interface Times {
  readonly start?: Time;
  readonly end?: Time;
  readonly duration?: Duration;
}

export interface TimeFlags {
  readonly start?: string;
  readonly end?: string;
  readonly duration?: string;
}

/** The flags that describe an event. */
export interface EventFlags extends TimeFlags {
  readonly title?: string;
  readonly rule?: string;
  readonly location?: string;
  readonly description?: string;
  readonly url?: string;
  readonly conference?: string;
  readonly status?: string;
  readonly showAs?: 'busy' | 'free';
  readonly attendee?: readonly string[];
}

export function addTimeOptions(command: Command): Command {
  return command
    .option('--start <time>', '"2 Feb 2027 10:00", "friday 14:00"; a date alone is all day')
    .addOption(new Option('--end <time>', 'for whole days, the day after the last').conflicts('duration'))
    .option('--duration <length>', '45m, 1h30m, 2d');
}

export function addEventOptions(command: Command): Command {
  return addTimeOptions(command.optionsGroup('The event:').option('--title <text>', 'what it is called'))
    .option('--rule <rrule>', 'how it repeats: "FREQ=WEEKLY;COUNT=10"')
    .option('--location <text>', 'where it is')
    .option('--description <text>', 'what it is about')
    .option('--url <url>', 'a page about it')
    .option('--conference <url>', 'its video call')
    .addOption(new Option('--status <status>', 'whether it is settled').choices(['confirmed', 'tentative']))
    .addOption(new Option('--show-as <state>', 'whether it takes up its time').choices(['busy', 'free']))
    .option('--attendee <address>', 'invite someone, also as "Name <address>"; repeat it', repeated);
}

/** A bare "11:00" is on the day of the start that there is: the new one for an end, the former one for a start. */
export function timesOf(flags: TimeFlags, zone: Zone, formerStart?: Time | null): Times {
  const typed = (text: string | undefined, flag: string, day?: Time | null): Time | undefined => {
    if (text === undefined) return undefined;
    return typedTime(text, flag, zone, day && BARE_CLOCK.test(text) ? new Date(day.instantIn(zone)) : undefined);
  };
  const start = typed(flags.start, '--start', formerStart);
  const duration = flags.duration === undefined ? undefined : typedDuration(flags.duration, '--duration');
  return { start, end: typed(flags.end, '--end', start ?? formerStart), duration };
}

/** The fields that the flags set, and no others. */
export function eventFieldsOf(flags: EventFlags, zone: Zone, formerStart?: Time | null): EventFields {
  for (const attendee of flags.attendee ?? []) addressIn(attendee, '--attendee');
  const fields: EventFields = {
    summary: flags.title,
    ...timesOf(flags, zone, formerStart),
    rule: orRemoved(flags.rule),
    location: orRemoved(flags.location),
    description: orRemoved(flags.description),
    url: orRemoved(flags.url),
    conference: orRemoved(flags.conference),
    status: flags.status?.toUpperCase(),
    transparent: flags.showAs && flags.showAs === 'free',
    attendees: flags.attendee && [...flags.attendee],
  };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}

function orRemoved(text: string | undefined): string | null | undefined {
  return text === '' ? null : text;
}
