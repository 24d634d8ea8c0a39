import type { Change, Occurrence } from '../calendar/index.js';
import { Entry } from '../ical/index.js';
import type { Objection, Purpose, ViewPhrases } from './card-phrases.js';
import type { Row } from './card-rows.js';
import { catalogueOf } from './catalogue.js';
import { type Card, describeMessage } from './describe-message.js';
import { type Reader, wallClocks } from './describe-times.js';
import { type Language, languageOf } from './language-tag.js';
import { deViews } from './languages/de.js';
import { enViews } from './languages/en.js';
import { esViews } from './languages/es.js';
import { frViews } from './languages/fr.js';
import { jaViews } from './languages/ja.js';
import { ptViews } from './languages/pt.js';
import { oneLine, phraseFor } from './plain-text.js';
import { ATTENDEE_METHODS, type Author, answerOf } from './purpose.js';
import { emphasisOf, type Tone } from './tone.js';

/** Apart from the catalogues, so that a bundle that shows no views leaves them out. */
const PHRASES: Readonly<Record<Language, ViewPhrases>> = {
  en: enViews,
  de: deViews,
  fr: frViews,
  es: esViews,
  pt: ptViews,
  ja: jaViews,
};

const LONGEST_NAME = 120;
const MOST_ANSWERS_FOR_A_DATE = 5;
/** What is shown of an event that the calendar does not have. It has no link to follow, and names nobody. */
const OUTLINE = ['UID', 'RECURRENCE-ID', 'DTSTART', 'DTEND', 'DUE', 'DURATION', 'RRULE'];
const WORDED_AS: Readonly<Record<string, Objection>> = {
  'unknown-occurrence': 'unknown-event',
  'not-own-event': 'not-for-owner',
};

/** How a mail stands to the calendar, as a mailbox's view has it. */
export interface Standing {
  readonly method: string | null;
  readonly from: Author | null;
  readonly status: 'new' | 'current' | 'outdated' | 'cancelled';
  readonly reason: { readonly code: string };
  readonly admitted: boolean;
  readonly verified: boolean;
  readonly role: string;
  readonly answer: string | null;
  readonly listedAs?: string | null;
  readonly summary: string | null;
  readonly event: Entry | null;
  readonly overrides: readonly Entry[];
  readonly changes: readonly Change[];
  readonly clashes: readonly Occurrence[];
  readonly heldId: string | null;
  readonly notices: readonly { readonly code: string }[];
  readonly entries: readonly Entry[];
}

/** The mail gives the opening words, if it is admitted. The facts are the calendar's. */
export function describeView(view: Standing, reader: Reader): Card {
  const { status, admitted, event, changes } = view;
  const isDecline = view.notices.some(({ code }) => code === 'cancel-from-attendee');
  const method = isDecline ? 'REPLY' : view.method;
  const phrases = PHRASES[languageOf(reader.language ?? 'en')];
  const [stated = Entry.create({}), ...alsoStated] = view.entries;
  // The title of a cancelled event is the calendar's, and must not vouch for a stranger's time.
  const outlined = admitted || status !== 'cancelled' ? OUTLINE : [];
  const outline = stated.withComponent(stated.component.only(...outlined)).with({ summary: view.summary });
  const entries = event ? ([event, ...view.overrides] as const) : ([outline] as const);
  const notesOn = answerNotes(view, reader);
  const facts = describeMessage({ method: null, entries, changes, update: false, notesOn }, reader);
  const rows = facts.rows.toSpliced(1, 0, ...clashRows(view, phrases, reader));
  const sender = oneLine(view.from?.address ?? '', LONGEST_NAME);
  const standing = { ...facts, status, rows, comment: '', state: stateOf(view, sender, phrases, reader) };
  if (!admitted) {
    const sentence = sender ? phrases.from(sender) : phrases.fromFile;
    return { ...standing, tone: 'warning', label: phrases.unconfirmed, sentence, changesHeading: phrases.ifApproved };
  }

  const isAttendees = ATTENDEE_METHODS.includes(method ?? '');
  // A display name is its sender's choice, so someone who is not the organizer goes by their address.
  const from = view.from && (isAttendees ? view.from : view.verified ? null : { address: sender, name: sender });
  const said = describeMessage(
    {
      method,
      entries: [isDecline ? declinedBy(sender, stated) : stated, ...alsoStated],
      changes: [],
      update: status !== 'outdated' && changes.length > 0,
      uninvites: status === 'cancelled' ? view.reason.code === 'owner-removed' : onlyUninvites(stated),
      ...(from && { from }),
    },
    reader,
  );
  const isOwn = view.role === 'organizer' && !isAttendees;
  const isForOthers = view.reason.code === 'others-removed' || (isOwn && method === 'CANCEL' && event !== null);
  if (isForOthers) {
    const [label] = catalogueOf(reader.language).card.purposes.update;
    return { ...standing, label, sentence: isOwn ? phrases.own : phrases.othersRemoved };
  }
  return {
    ...standing,
    tone: toneOf(view) ?? said.tone,
    purpose: status === 'cancelled' ? 'cancellation' : status === 'outdated' ? facts.purpose : said.purpose,
    label: said.label,
    sentence: isOwn ? phrases.own : said.sentence,
    comment: status === 'outdated' ? '' : said.comment,
    changesHeading: status === 'outdated' ? phrases.changedSince : said.changesHeading,
  };
}

function declinedBy(address: string, entry: Entry): Entry {
  const listed = entry.attendees.find((one) => one.address.toLowerCase() === address.toLowerCase());
  return entry.with({ attendees: [{ address, name: listed?.name ?? null, partstat: 'DECLINED' }] });
}

/** RFC 5546 §3.2.5 */
function onlyUninvites({ status, attendees }: Entry): boolean {
  return status !== 'CANCELLED' && attendees.length > 0;
}

/** Makes the function that words the answers for a date that are not those for `event`: the owner's, or their guests'. */
function answerNotes({ event, role, listedAs }: Standing, reader: Reader): (override: Entry) => string[] {
  const { card } = catalogueOf(reader.language);
  const usual = new Map(event?.attendees.map((one) => [one.address.toLowerCase(), answerOf(one)]));
  return ({ attendees }) => {
    const differing = attendees.filter(
      (one) => answerOf(one) !== (usual.get(one.address.toLowerCase()) ?? 'NEEDS-ACTION'),
    );
    const isGuest = role !== 'organizer';
    const told = isGuest ? differing.filter((one) => one.address.toLowerCase() === listedAs?.toLowerCase()) : differing;
    const notes = told.slice(0, MOST_ANSWERS_FOR_A_DATE).map((one) => {
      const who = isGuest ? card.rsvp.question : oneLine(one.name || one.address, LONGEST_NAME);
      return who + card.colon + card.answers[answerOf(one)];
    });
    return told.length > notes.length ? [...notes, card.more(told.length - notes.length)] : notes;
  };
}

function toneOf({ status, answer }: Standing): Tone | undefined {
  if (status === 'cancelled') return 'bad';
  return status === 'outdated' ? 'muted' : emphasisOf(answer as Purpose);
}

/** Whole sentences, the most important first. */
function stateOf(view: Standing, sender: string, phrases: ViewPhrases, reader: Reader): string[] {
  const { status, admitted, verified, answer, heldId, reason, event } = view;
  const { card } = catalogueOf(reader.language);
  const ending = reason.code === 'removed' ? 'removed' : reason.code === 'owner-removed' ? 'uninvited' : 'cancelled';
  const isPlain = admitted && status === 'current' && (answer !== null || heldId !== null);
  const sentences = [
    // What was too large to view may have been small enough to process.
    !admitted && reason.code !== 'limit-exceeded' && phrases.notAdmitted,
    !admitted && objectionTo(reason.code, phrases),
    status === 'cancelled'
      ? phrases[ending]
      : admitted && !isPlain && (fateOfProposal(view, phrases) ?? phrases[status]),
    heldId !== null && phrases.held,
    event !== null && (!admitted || status === 'outdated') && phrases.shownAsItIs,
    answer !== null && card.rsvp.question + card.colon + phraseFor(card.answers, answer),
    admitted && !verified && sender !== '' && Boolean(event?.organizer) && phrases.unverified(sender),
  ];
  return sentences.filter((sentence) => sentence !== false);
}

function objectionTo(code: string, { objections }: ViewPhrases): string {
  return objections[WORDED_AS[code] ?? (code as Objection)] ?? objections.unusable;
}

function fateOfProposal({ method, status, reason, changes, event, entries }: Standing, phrases: ViewPhrases) {
  if (method !== 'COUNTER' || status === 'new') return undefined;
  if (reason.code === 'dismissed' && changes.length > 0) return phrases.proposalDeclined;
  const [{ start = null, end = null } = {}] = entries;
  const isMet = start && event?.start?.equals(start) && (end === null || event.end?.equals(end));
  return isMet && status === 'outdated' ? phrases.proposalMet : undefined;
}

function clashRows({ clashes, event }: Standing, phrases: ViewPhrases, reader: Reader): Row[] {
  const { untitled } = catalogueOf(reader.language).card;
  // The lines name no zone, so they are in that of the time above them.
  const zone = reader.zone ?? (event?.start?.kind === 'zoned' ? event.start.zone : undefined);
  const lines = clashes.map(({ summary, start, end }) => ({
    text: oneLine(summary ?? '', LONGEST_NAME) || untitled,
    note: wallClocks(start, end, { ...reader, zone }),
    tone: 'warning' as const,
  }));
  return lines.length === 0 ? [] : [{ heading: phrases.clashes, lines }];
}
