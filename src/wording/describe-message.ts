import type { Change } from '../calendar/index.js';
import type { Entry } from '../ical/index.js';
import type { CardPhrases, Purpose, RsvpLinks } from './card-phrases.js';
import { capitalized, type Row, rowsOf } from './card-rows.js';
import { catalogueOf } from './catalogue.js';
import { type WordedChange, wordChange } from './describe-change.js';
import { describeTimes, namesOf, type Reader, seenIn } from './describe-times.js';
import { type LanguageTag, toLanguageTag } from './language-tag.js';
import { oneLine, paragraphs, shorten } from './plain-text.js';
import { authorOf, type Circumstances, purposeOf, replierOf, topicOf } from './purpose.js';
import { emphasisOf, type Tone } from './tone.js';

const LONGEST_TITLE = 300;
const LONGEST_TITLE_IN_SUBJECT = 100;
const LONGEST_NAME = 120;
const LONGEST_TEXT = 20_000;
const MOST_CHANGES = 30;

/** A scheduling message about one UID. */
export interface Message extends Circumstances {
  readonly entries: readonly [Entry, ...Entry[]];
  readonly changes: readonly Change[];
  /** By default the COMMENT of the entry. */
  readonly comment?: string | null;
  /** The reader's own links, which the card shows as buttons. */
  readonly rsvp?: RsvpLinks | undefined;
}

interface Link {
  readonly label: string;
  readonly url: string;
}

/** The links by which the reader answers, in words. */
export interface RsvpButtons {
  readonly question: string;
  readonly answers: readonly Link[];
  readonly page: Link;
}

/** All that a reader is told about a message, in words and free of control characters, but not yet laid out. */
export interface Card {
  readonly language: LanguageTag;
  readonly tone: Tone;
  readonly purpose: Purpose;
  readonly subject: string;
  /** "Invitation" */
  readonly label: string;
  readonly title: string;
  /** "Oskar Lind invites you to this event." */
  readonly sentence: string;
  /** Only a view's card has these: how the mail stands to the calendar, and that in sentences. */
  readonly status?: string;
  readonly state?: readonly string[];
  /** The day, as on the leaf of a tear-off calendar. */
  readonly leaf: { readonly weekday: string; readonly day: number; readonly month: string } | null;
  /** Empty if there is none, like the description. */
  readonly comment: string;
  readonly changesHeading: string;
  readonly changes: readonly WordedChange[];
  readonly rows: readonly Row[];
  readonly rsvp: RsvpButtons | null;
  readonly description: string;
  /** Stands between a heading and its text. */
  readonly colon: string;
}

/** Puts a message into words. */
export function describeMessage(message: Message, reader: Reader): Card {
  const language = toLanguageTag(reader.language ?? 'en');
  const { card: phrases, times } = catalogueOf(language);
  const entry = message.entries.find(({ recurrenceId }) => recurrenceId === null) ?? message.entries[0];
  const others = message.entries.filter((other) => other !== entry);
  const purpose = purposeOf(entry, message);
  const [label, sentence] = phrases.purposes[purpose];
  const author = authorOf(entry, message);
  const who = oneLine(author?.name || author?.address || '', LONGEST_NAME) || phrases.someone;
  const title = oneLine(entry.summary ?? '', LONGEST_TITLE) || (entry.type === 'VFREEBUSY' ? who : phrases.untitled);
  const time = (entry.type === 'VTODO' ? entry.end : null) ?? entry.start ?? entry.recurrenceId;
  const day = time && seenIn(time, reader.zone);
  const answerNote = message.method === 'REPLY' ? (replierOf(entry, message.from)?.comment ?? null) : null;
  const topic = [shorten(title, LONGEST_TITLE_IN_SUBJECT), timesInSubject(entry, reader)].filter(Boolean).join(' - ');
  return {
    language,
    tone: emphasisOf(purpose) ?? 'info',
    purpose,
    subject: label + phrases.colon + topic,
    label,
    title,
    sentence: sentence(who, phrases.topics[topicOf(entry)]),
    leaf: day && { ...namesOf(day, times), day: day.day },
    comment: longText(message.comment ?? entry.comment ?? answerNote),
    changesHeading: phrases.headings[purpose === 'proposal' ? 'proposedChanges' : 'changes'],
    changes: changesOf(message.changes, entry, reader),
    rows: rowsOf(entry, others, message, reader),
    rsvp: message.rsvp ? rsvpButtonsOf(message.rsvp, phrases) : null,
    description: longText(entry.description),
    colon: phrases.colon,
  };
}

function rsvpButtonsOf(links: RsvpLinks, { rsvp }: CardPhrases): RsvpButtons {
  const link = (name: keyof RsvpLinks): Link => ({ label: rsvp[name], url: oneLine(links[name]) });
  return { question: rsvp.question, answers: [link('accept'), link('tentative'), link('decline')], page: link('page') };
}

function timesInSubject({ type, start, end, recurrenceId }: Entry, reader: Reader): string | null {
  if (type === 'VTODO') return end && catalogueOf(reader.language).times.due(describeTimes(end, null, reader));
  const first = start ?? recurrenceId;
  return first && describeTimes(first, type === 'VJOURNAL' ? null : end, reader);
}

function changesOf(changes: readonly Change[], entry: Entry, reader: Reader): WordedChange[] {
  const worded = changes.slice(0, MOST_CHANGES).map((change) => {
    // A card about one occurrence need not name it again in each change.
    const isOwn = entry.recurrenceId !== null && change.recurrenceId?.equals(entry.recurrenceId);
    const words = wordChange(isOwn ? { ...change, recurrenceId: null } : change, { ...reader, type: entry.type });
    return { ...words, label: capitalized(words.label) };
  });
  if (changes.length <= MOST_CHANGES) return worded;
  const after = catalogueOf(reader.language).card.more(changes.length - MOST_CHANGES);
  return [...worded, { label: '', scope: '', before: null, after }];
}

function longText(text: string | null): string {
  return shorten(paragraphs(text ?? ''), LONGEST_TEXT);
}
