import { type Attendee, type Entry, type Person, type Property, parameterOf } from '../ical/index.js';
import type { Rule } from '../recurrence/index.js';
import type { Time } from '../time/index.js';
import type { Heading } from './card-phrases.js';
import { catalogueOf } from './catalogue.js';
import { describeRule } from './describe-rule.js';
import { describeTimes, type Reader, wallClocks } from './describe-times.js';
import { oneLine } from './plain-text.js';
import { answerOf, type Circumstances, replierOf } from './purpose.js';
import { type Emphasis, emphasisOf } from './tone.js';

const MOST_LINES = 30;
const MOST_BUSY_PERIODS = 200;
const LONGEST_LINE = 2000;
const LONGEST_NAME = 120;

/** One fact on a card. */
export interface Line {
  readonly text: string;
  /** A person's mail address, where `text` is their name. */
  readonly address?: string;
  /** Said after the text, more quietly. */
  readonly note?: string;
  /** Of the note. */
  readonly tone?: Emphasis | undefined;
}

/** The facts under one heading. */
export interface Row {
  readonly heading: string;
  readonly lines: readonly Line[];
}

type Facts = [Heading, readonly Line[]][];

/** What, when, where and who. `others` are the occurrences that travel with the entry. */
export function rowsOf(entry: Entry, others: readonly Entry[], circumstances: Circumstances, reader: Reader): Row[] {
  const { headings } = catalogueOf(reader.language).card;
  const facts: Facts =
    entry.type === 'VFREEBUSY'
      ? freeBusyFacts(entry, circumstances, reader)
      : [
          ...timeFacts(entry, circumstances, reader),
          ...recurrenceFacts(entry, others, circumstances, reader),
          ...placeFacts(entry, reader),
          ...peopleFacts(entry, circumstances, reader),
        ];
  return facts.filter(([, lines]) => lines.length > 0).map(([name, lines]) => ({ heading: headings[name], lines }));
}

function timeFacts(entry: Entry, { method, from }: Circumstances, reader: Reader): Facts {
  const start = entry.start ?? entry.recurrenceId;
  if (entry.type === 'VTODO') {
    return [
      ['start', timeLines(start, null, reader)],
      ['due', timeLines(entry.end, null, reader)],
      ['progress', textLines(entry.percentComplete === null ? null : `${entry.percentComplete}%`)],
    ];
  }
  const proposed = method === 'REPLY' ? replierOf(entry, from)?.proposedStart : null;
  return [
    [method === 'COUNTER' ? 'proposed' : 'when', timeLines(start, entry.type === 'VEVENT' ? entry.end : null, reader)],
    ['proposed', timeLines(proposed ?? null, null, reader)],
  ];
}

/** Also in the event's own zone where its clocks differ from the reader's, since the rule speaks of that zone. */
function timeLines(start: Time | null, end: Time | null, reader: Reader): Line[] {
  if (start === null) return [];
  const lines = [{ text: describeTimes(start, end, reader) }];
  if ((otherZoneOf(start, reader) ?? 'UTC') === 'UTC') return lines;
  return [...lines, { text: '', note: describeTimes(start, end, { language: reader.language }) }];
}

/** The time's own zone, unless its clocks are the reader's. */
function otherZoneOf(time: Time | null, { zone }: Reader): string | undefined {
  return time?.kind === 'zoned' && zone && zone.offsetAt(time.epochMilliseconds) !== time.offset
    ? time.zone.id
    : undefined;
}

function recurrenceFacts(entry: Entry, others: readonly Entry[], circumstances: Circumstances, reader: Reader): Facts {
  const { language = 'en' } = reader;
  const { recurrence } = entry;
  const cancelled = catalogueOf(language).changes.statuses.CANCELLED;
  const ruleLine = (rule: Rule) => ({
    text: capitalized(describeRule(rule, { start: recurrence?.start, language })),
    note: otherZoneOf(entry.start, reader),
  });
  const extra = [...(recurrence?.dates ?? []).map((start) => ({ start, end: null })), ...(recurrence?.periods ?? [])];
  const answerIn = (one: Entry) => answerOf(replierOf(one, circumstances.from));
  // A REPLY repeats its answer for each override, which tells the reader nothing.
  const answer = answerIn(entry);
  const differing = others.filter((other) => circumstances.method !== 'REPLY' || answerIn(other) !== answer);
  const excluded = (time: Time) => ({ text: wallClocks(time, null, reader), note: cancelled });
  return [
    ['repeats', listed(recurrence?.rules ?? [], reader, ruleLine)],
    ['extraDates', listed(extra, reader, ({ start, end }) => ({ text: wallClocks(start, end, reader) }))],
    [
      'exceptions',
      [
        ...listed(differing, reader, (other) => occurrenceLine(other, entry, circumstances, reader)),
        ...listed(recurrence?.exceptions ?? [], reader, excluded),
      ],
    ],
  ];
}

/** How one occurrence differs from the entry that the card shows. */
function occurrenceLine(other: Entry, shown: Entry, { method, from, notesOn }: Circumstances, reader: Reader): Line {
  const { card, changes } = catalogueOf(reader.language);
  const original = other.recurrenceId ?? other.start;
  if (original === null) return { text: oneLine(other.summary ?? card.untitled, LONGEST_NAME) };
  const scoped = (time: string) => (other.thisAndFuture ? changes.onwards(time) : time);
  const text = scoped(wallClocks(original, null, reader));
  if (method === 'CANCEL' || other.status === 'CANCELLED') return { text, note: changes.statuses.CANCELLED };
  if (method === 'REPLY') {
    const answer = answerOf(replierOf(other, from));
    return { text, note: card.answers[answer], tone: emphasisOf(answer) };
  }
  const start = other.start ?? original;
  const times = wallClocks(start, other.type === 'VEVENT' ? other.end : null, reader);
  const differences = (['summary', 'location'] as const).flatMap((field) =>
    other[field] && other[field] !== shown[field] ? [oneLine(other[field], LONGEST_NAME)] : [],
  );
  const note = [...differences, ...(notesOn?.(other) ?? [])].join(' · ');
  return { text: start.equals(original) ? scoped(times) : `${text} → ${times}`, note };
}

function placeFacts({ location, conference, url, component }: Entry, reader: Reader): Facts {
  const attached = component.getAll('ATTACH').filter(({ value }) => /^https?:/i.test(value));
  const linkLine = (line: Property) => ({
    text: oneLine(`${parameterOf(line, 'filename') ?? ''} ${line.value}`, LONGEST_LINE),
  });
  return [
    ['where', textLines(location === conference ? null : location)],
    ['video', textLines(conference)],
    ['link', [...textLines(url === conference ? null : url), ...listed(attached, reader, linkLine)]],
  ];
}

function peopleFacts({ organizer, attendees }: Entry, { method }: Circumstances, reader: Reader): Facts {
  const { answers, optional } = catalogueOf(reader.language).card;
  const attendeeLine = (attendee: Attendee): Line => {
    const answer = answerOf(attendee);
    const notes = attendee.role === 'OPT-PARTICIPANT' ? [optional] : [];
    if (answer !== 'NEEDS-ACTION' && method !== 'CANCEL') notes.unshift(answers[answer]);
    const note = [notes.join(', '), ...attendee.delegatedTo.slice(0, 3)].filter(Boolean).join(' → ');
    return { ...personLine(attendee), note: oneLine(note, LONGEST_LINE), tone: emphasisOf(answer) };
  };
  return [
    ['organizer', organizer === null ? [] : [personLine(organizer)]],
    ['attendees', listed(attendees, reader, attendeeLine)],
  ];
}

function personLine(person: Person): Line {
  const address = oneLine(person.email ?? person.address, LONGEST_LINE);
  const name = oneLine(person.name ?? '', LONGEST_NAME);
  return { text: name === address ? '' : name, address };
}

function freeBusyFacts(entry: Entry, { method, busy = [] }: Circumstances, reader: Reader): Facts {
  const period: Facts = [['period', timeLines(entry.start, entry.end, reader)]];
  if (method === 'REQUEST') return period;
  const { card } = catalogueOf(reader.language);
  const busyLine = ({ start, end, type }: (typeof busy)[number]): Line => ({
    text: wallClocks(start, end, reader),
    note: type === 'BUSY-TENTATIVE' ? card.answers.TENTATIVE : '',
  });
  const lines = busy.length === 0 ? textLines(card.neverBusy) : listed(busy, reader, busyLine, MOST_BUSY_PERIODS);
  return [...period, ['busy', lines]];
}

function textLines(value: string | null): Line[] {
  const text = oneLine(value ?? '', LONGEST_LINE);
  return text === '' ? [] : [{ text }];
}

function listed<Item>(items: readonly Item[], reader: Reader, line: (item: Item) => Line, most = MOST_LINES): Line[] {
  const lines = items.slice(0, most).map(line);
  if (items.length > most) lines.push({ text: '', note: catalogueOf(reader.language).card.more(items.length - most) });
  return lines;
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
