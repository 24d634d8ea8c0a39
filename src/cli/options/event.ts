import { type Command, Option } from 'commander';
import type { EventFields } from '../../mailbox/index.js';
import type { Time, Zone } from '../../time/index.js';
import { addressIn } from './lists.js';
import { repeated } from './reading.js';
import { typedDuration, typedTime } from './times.js';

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

/** The fields that the flags set, and no others. An end such as "11:00" is on the day of the start. */
export function eventFieldsOf(flags: EventFlags, zone: Zone, formerStart?: Time | null): EventFields {
  const start = flags.start === undefined ? undefined : typedTime(flags.start, '--start', zone);
  const beginning = (start ?? formerStart)?.instantIn(zone) ?? Date.now();
  for (const attendee of flags.attendee ?? []) addressIn(attendee, '--attendee');
  const fields: EventFields = {
    summary: flags.title,
    start,
    end: flags.end === undefined ? undefined : typedTime(flags.end, '--end', zone, new Date(beginning)),
    duration: flags.duration === undefined ? undefined : typedDuration(flags.duration, '--duration'),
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
