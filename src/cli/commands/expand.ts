import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { agenda, Series } from '../../calendar/index.js';
import { enforceLimit } from '../../limits.js';
import type { Notice } from '../../notices.js';
import { parseVCalendarRule, Recurrence } from '../../recurrence/index.js';
import { CalendarDate, DAY, type Span, type Time, ZonedTime } from '../../time/index.js';
import { describeRule } from '../../wording/index.js';
import { EXIT, Failure, reportFailure } from '../failure.js';
import { examples } from '../help.js';
import { type Input, isInCollection, nameOf, orStandardInput, readInputs } from '../inputs/inputs.js';
import { receive } from '../inputs/received.js';
import { addReadingOptions, type Reading, type ReadingFlags, readingOf, wholeNumber } from '../options/reading.js';
import { addWindowOptions, typedTime, type WindowFlags, windowOf } from '../options/times.js';
import { note, Output } from '../terminal/output.js';
import { bold, dim, type Line } from '../terminal/text.js';
import { type Dated, dayTable } from '../views/days.js';
import { title } from '../views/events.js';

/** How many occurrences are shown of something endless when nothing else bounds it. */
const PREVIEW = 25;
const ICALENDAR_RULE = /^(?:DTSTART|RRULE)[:;]|(?:^|;)(?:FREQ|INTERVAL|COUNT|UNTIL|BY[A-Z]+)=/i;
const VCALENDAR_RULE = /^(?:D|W|M[PD]|Y[MD])\d+(?: |$)/;

interface Flags extends ReadingFlags, WindowFlags {
  readonly during?: string;
  readonly limit?: number;
  readonly start?: string;
}

interface Query extends Partial<Span> {
  readonly limit: number | undefined;
  readonly reading: Reading;
}

interface Expansion {
  readonly heading: readonly Line[];
  readonly occurrences: readonly (Dated & { readonly data: object })[];
  readonly isPreview: boolean;
}

export function define(command: Command): void {
  command
    .description('List the occurrences in calendar files or mails, or those of a rule. Cancelled ones are left out.')
    .argument('[file|rule...]', 'by default standard input');
  addWindowOptions(command)
    .option('--during <span>', 'a window by name: "next week", march')
    .option('--limit <count>', 'at most this many of each file or rule', wholeNumber('--limit', 1))
    .option('--start <time>', 'the start of a rule that has no DTSTART line; by default today')
    .addHelpText(
      'after',
      examples(
        'imip expand calendar.ics --during march',
        "imip expand 'FREQ=MONTHLY;BYDAY=-1FR' --start '29 Jan 2027 16:00' --limit 6",
      ),
    )
    .action(expand);
  addReadingOptions(command);
}

async function expand(args: string[], flags: Flags): Promise<void> {
  const reading = readingOf(flags);
  const query = { ...windowOf(flags, flags.during, reading.zone), limit: flags.limit, reading };
  const output = new Output(flags);
  const show = async (name: string, work: () => Expansion | Promise<Expansion>): Promise<void> => {
    try {
      await print(await work(), output, reading);
    } catch (error) {
      reportFailure(error, name);
    }
  };
  for (const argument of orStandardInput(args)) {
    if ((ICALENDAR_RULE.test(argument) || VCALENDAR_RULE.test(argument)) && !existsSync(argument)) {
      const start = startOf(argument, flags, reading);
      await show(argument, () => expandRule(argument, start, query));
      continue;
    }
    for await (const input of readInputs([argument], { sizeLimit: reading.limits.messageSize })) {
      await show(nameOf(input.origin), () => expandInput(input, args.length > 1, query));
    }
  }
}

async function print({ heading, occurrences, isPreview }: Expansion, output: Output, reading: Reading): Promise<void> {
  for (const { data } of occurrences) output.record(data);
  if (!output.json) {
    output.lines([...heading, ...(occurrences.length > 0 ? dayTable(occurrences, reading) : [['No occurrences.']])]);
  }
  await output.flush();
  if (isPreview) note([`There is no end, so these are the first ${PREVIEW}. Choose with --to, --during or --limit.`]);
}

async function expandInput(input: Input, isOneOfMany: boolean, query: Query): Promise<Expansion> {
  const { from, to, reading } = query;
  const { origin } = input;
  const { invitations, fault } = receive(input, reading);
  if (fault) throw new Failure(EXIT.data, fault.message);
  if (invitations.length === 0 && !isInCollection(origin))
    throw new Failure(EXIT.data, 'There is no calendar data in it.');

  const entries = invitations.flatMap(({ method, components }) => (method === 'CANCEL' ? [] : components));
  for (const { message } of entries.flatMap((entry) => entry.faults)) {
    reportFailure(new Failure(EXIT.data, message), nameOf(origin));
  }
  const isPreview = isUnbounded(query) && entries.some((entry) => entry.recurrence?.isFinite === false);
  const limit = isPreview ? PREVIEW : query.limit;
  const onNotice = ({ message }: Notice) => reportFailure(new Failure(EXIT.data, message), nameOf(origin));
  const { zone, limits } = reading;
  const found = await agenda([Series.group(entries)], { from, to, limit, zone, limits, onNotice });
  const occurrences = found.map(({ uid, start, end, recurrenceId, summary, location }) => ({
    start,
    end,
    cells: [title(summary)],
    data: { ...origin, uid, start, end, recurrenceId, summary, location },
  }));
  const heading = isOneOfMany || isInCollection(origin) ? [[dim(nameOf(origin))]] : [];
  return { heading, occurrences, isPreview: isPreview && found.length === PREVIEW };
}

function expandRule(text: string, defaultStart: Time, query: Query): Expansion {
  const { zone, limits, language } = query.reading;
  const recurrence = VCALENDAR_RULE.test(text)
    ? new Recurrence({ start: defaultStart, rules: [parseVCalendarRule(text, defaultStart)] }, { limits })
    : Recurrence.parse(text.replaceAll('\\n', '\n'), { start: defaultStart, limits });
  const isPreview = isUnbounded(query) && !recurrence.isFinite;
  const limit = isPreview ? PREVIEW : query.limit;
  const starts: Time[] = [];
  for (const start of query.from ? recurrence.from(query.from, zone) : recurrence) {
    if (query.to && start.instantIn(zone) >= query.to.getTime()) break;
    enforceLimit(limits, 'occurrences', starts.push(start));
    if (starts.length === limit) break;
  }
  const occurrences = starts.map((start) => {
    const end = start.kind === 'date' ? start.plus({ days: 1, seconds: 0 }) : start;
    return { start, end, cells: [], data: { file: text, uid: null, start, end } };
  });
  const heading = recurrence.rules.map((rule) => [bold(describeRule(rule, { start: recurrence.start, language }))]);
  return { heading, occurrences, isPreview: isPreview && starts.length === PREVIEW };
}

function isUnbounded({ to, limit }: Query): boolean {
  return to === undefined && limit === undefined;
}

/** Without `--start`, a rule starts today; at midnight, if it speaks of times of day. */
function startOf(rule: string, flags: Flags, { zone }: Reading): Time {
  if (flags.start !== undefined) return typedTime(flags.start, '--start', zone);
  const today = Math.floor(ZonedTime.fromInstant(Date.now(), zone).localMilliseconds / DAY) * DAY;
  return /HOUR|MINUTE|SECOND/i.test(rule) ? ZonedTime.fromLocal(today, zone) : CalendarDate.fromLocal(today);
}
