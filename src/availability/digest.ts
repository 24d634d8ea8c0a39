// A digest is a little JSON. It is made from the event and can be made again, so where one cannot be used, as when it
// was made for another owner, the event is opened instead.
import { asciiJson } from '../ascii-json.js';
import { BoundedCache } from '../bounded-cache.js';
import { type Occurrence, Series } from '../calendar/index.js';
import { type Entry, zoneByKey, zoneKeyOf } from '../ical/index.js';
import { Recurrence, Rule } from '../recurrence/index.js';
import { CalendarDate, DAY, FloatingTime, type Time, utc, type Zone, ZonedTime } from '../time/index.js';
import { ANY_HOUR, hoursOfOccurrence, hoursOfSeries, millisecondsOf } from './hours.js';
import {
  type DateTimes,
  dateTimesOf,
  type MasterTimes,
  masterTimesOf,
  RegularTimetable,
  type Times,
  type Timetable,
  timetableOf,
} from './timetable.js';

/** An event as far as its times go. */
export interface EventTimes {
  readonly series: Series;
  /** The master's own, into which no date is folded. */
  readonly recurrence: Recurrence | null;
  /** The dates that differ from the master. Null if that does not describe the event, as where it has ranges. */
  readonly dates: readonly { readonly recurrenceId: Time; readonly occurrence: Occurrence | null }[] | null;
  readonly usesOf: (entry: Entry) => number;
}

/** A digest with what it is searched by. */
export interface Digest {
  /** Empty for the event's own, else a date's. */
  readonly name: string;
  readonly span: { readonly from: number; readonly to: number | null };
  readonly hours: number;
  readonly uses: number;
  readonly digest: string;
}

/** What of the event is kept outside its main record. An irregular one has no digest to speak of. */
type Layout = 'whole' | 'dates' | 'attendees' | 'irregular';
type TimeJson = readonly [zoneOrKind: string, local: number, instant?: number];
export type TimesJson = readonly [
  TimeJson,
  days: number,
  seconds: number,
  endZone: string | null,
  uses: number,
  Text,
  Text,
];
type Text = string | null | false;
type RecurrenceJson = readonly [rules: string[], exceptionRules: string[], dates: TimeJson[], exceptions: TimeJson[]];
export type DigestJson = readonly [
  owner: string,
  Layout,
  master: readonly [TimesJson, RecurrenceJson?] | null,
  dates: (readonly [TimeJson, TimesJson | null])[],
];

interface ReadDigest {
  readonly owner: string;
  readonly layout: Layout;
  readonly master: MasterTimes | null;
  readonly dates: readonly DateTimes[];
}

const UNKNOWN_ZONE = new Error('Opening the event makes its zone known.');
const EVERY_USE = 15;
/** The bits above the uses hold so many of the owner's checksum, once as they are and once inverted. */
const OWNER_BITS = 13;
const LONGEST_CACHED = 2000;

/** An endless series is met by every search, and compiling its rule costs more than asking it. */
const recurring = new BoundedCache<ReadDigest>(2000);

/** One digest for the event, or where its dates are kept apart one for the master and one for each date. */
export function digestsOf(
  event: EventTimes,
  owner: string,
  span: Digest['span'] | null,
  apart?: 'dates' | 'attendees',
): Digest[] {
  const { series } = event;
  const [entry] = series.entries;
  if (span === null || entry === undefined) return [];
  const mark = markOf(Number.parseInt(owner, 36));
  if (event.dates === null) {
    const uses = timetableOf('', event).uses | mark;
    return [{ name: '', span, hours: ANY_HOUR, uses, digest: JSON.stringify([owner, 'irregular', null, []]) }];
  }
  const [master, dates] = [masterTimesOf(event), dateTimesOf(event)];
  const digestOf = (own: MasterTimes | null, listed: readonly DateTimes[]) => {
    const all = [...(own ? [own] : []), ...listed.flatMap(({ times }) => times ?? [])];
    return {
      hours: all.reduce((hours, times) => hours | hoursOf(times), 0),
      uses: all.reduce((uses, times) => uses | times.uses, mark),
      digest: write({ owner, layout: apart ?? 'whole', master: own, dates: listed }),
    };
  };
  if (apart !== 'dates' || master === null) return [{ name: '', span, ...digestOf(master, dates) }];

  const alone = new Series([entry.with({ recurrence: master.recurrence })]).span() ?? span;
  const ofDates = dates.map((date): Digest => {
    // It also stands where the master's occurrence would, so that whoever finds that learns that it is replaced.
    const places = [{ start: date.recurrenceId, length: master.length }, ...(date.times ? [date.times] : [])];
    const from = Math.min(...places.map(({ start }) => start.instantIn(utc))) - DAY;
    const to = Math.max(...places.map(({ start, length }) => start.instantIn(utc) + millisecondsOf(length))) + DAY;
    const { hours, digest } = digestOf(null, [date]);
    const replaced = hoursOfOccurrence(date.recurrenceId, master.length);
    return {
      name: String(date.recurrenceId.instantIn(utc)),
      span: { from, to },
      hours: hours | replaced,
      uses: EVERY_USE,
      digest,
    };
  });
  return [{ name: '', span: alone, ...digestOf(master, []) }, ...ofDates];
}

/** The timetable that an event's digests give, or why the event must be opened. Without an owner, anyone's will do. */
export function readDigests(
  uid: string,
  texts: readonly string[],
  owner?: string,
): { timetable: Timetable; layout: Layout; owner: string } | 'irregular' | 'unknown zone' | 'outdated' {
  try {
    const all = texts.map((text) =>
      text.length <= LONGEST_CACHED && text.includes('FREQ=') ? recurring.get(text, read) : read(text),
    );
    if (owner !== undefined && all.some((digest) => digest.owner !== owner)) return 'outdated';
    if (all[0]?.layout === 'irregular') return 'irregular';
    const master = all.find((digest) => digest.master)?.master ?? null;
    const dates = all.length === 1 ? (all[0]?.dates ?? []) : all.flatMap((digest) => digest.dates);
    const timetable = new RegularTimetable(uid, master, dates);
    return { timetable, layout: all[0]?.layout ?? 'whole', owner: all[0]?.owner ?? '' };
  } catch (error) {
    return error === UNKNOWN_ZONE ? 'unknown zone' : 'outdated';
  }
}

/** What a search adds to its uses to find every digest that was made for other addresses, whose uses may be wrong. */
export function usesOfOtherOwners(owner: string): number {
  return markOf(~Number.parseInt(owner, 36));
}

function markOf(checksum: number): number {
  const mask = 2 ** OWNER_BITS - 1;
  return (((checksum & mask) << OWNER_BITS) | (~checksum & mask)) * (EVERY_USE + 1);
}

/** The weekdays and hours that the occurrences of the master's rule can touch. */
export function hoursOfEvent(event: EventTimes): number {
  const master = event.dates && masterTimesOf(event);
  return master ? hoursOf(master) : ANY_HOUR;
}

function hoursOf(times: Times | MasterTimes): number {
  const recurrence = 'recurrence' in times && times.recurrence;
  return recurrence ? hoursOfSeries(recurrence, times.length) : hoursOfOccurrence(times.start, times.length);
}

function write({ owner, layout, master, dates }: ReadDigest): string {
  const zone = (one: Zone) => zoneKeyOf(one) ?? '#';
  const time = (one: Time): TimeJson => {
    const local = one.localMilliseconds;
    if (one.kind !== 'zoned') return [one.kind, local];
    // The wall clock cannot name the second pass through a repeated hour.
    const isAmbiguous = one.zone.toInstant(local) !== one.epochMilliseconds;
    return isAmbiguous ? [zone(one.zone), local, one.epochMilliseconds] : [zone(one.zone), local];
  };
  const text = (one: string | null | undefined) => (one === undefined ? false : one);
  const times = ({ start, length, endZone, uses, summary, location }: Times): TimesJson => {
    return [time(start), length.days, length.seconds, endZone && zone(endZone), uses, text(summary), text(location)];
  };
  const recurrence = ({ rules, exceptionRules, dates, exceptions }: Recurrence): RecurrenceJson => {
    return [rules.map(String), exceptionRules.map(String), dates.map(time), exceptions.map(time)];
  };
  const json: DigestJson = [
    owner,
    layout,
    master && (master.recurrence ? [times(master), recurrence(master.recurrence)] : [times(master)]),
    dates.map((date) => [time(date.recurrenceId), date.times && times(date.times)]),
  ];
  // Many digests are decoded as one text, and one letter outside ASCII makes that several times slower.
  return asciiJson(json);
}

function read(digest: string): ReadDigest {
  const [owner, layout, master, dates]: DigestJson = JSON.parse(digest);
  const time = ([zone, local, instant]: TimeJson): Time => {
    if (zone === 'date') return CalendarDate.fromLocal(local);
    if (zone === 'floating') return FloatingTime.fromLocal(local);
    return instant === undefined
      ? ZonedTime.fromLocal(local, zoneOf(zone))
      : ZonedTime.fromInstant(instant, zoneOf(zone));
  };
  const times = (
    [first, days, seconds, endZone, uses, summary, location]: TimesJson,
    json?: RecurrenceJson,
  ): MasterTimes => {
    const start = time(first);
    const [rules, exceptionRules] = [json?.[0].map(Rule.parse), json?.[1].map(Rule.parse)];
    return {
      start,
      length: { days, seconds },
      endZone: endZone === null ? null : zoneOf(endZone),
      uses,
      summary: summary === false ? undefined : summary,
      location: location === false ? undefined : location,
      recurrence: json
        ? new Recurrence({ start, rules, exceptionRules, dates: json[2].map(time), exceptions: json[3].map(time) })
        : null,
    };
  };
  return {
    owner,
    layout,
    master: master && times(master[0], master[1]),
    dates: dates.map(([recurrenceId, own]) => ({ recurrenceId: time(recurrenceId), times: own && times(own) })),
  };
}

function zoneOf(key: string): Zone {
  const zone = zoneByKey(key);
  if (zone === null) throw UNKNOWN_ZONE;
  return zone;
}
