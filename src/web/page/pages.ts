import type { Entry } from '../../ical/index.js';
import { cardHtml, cardOf, html, type Markup } from '../../imip/index.js';
import type { RsvpLink } from '../../mailbox/index.js';
import { findZone } from '../../time/index.js';
import { catalogueOf, describeTimes, type LanguageTag, languageOf, oneLine, type Reader } from '../../wording/index.js';
import { type AnswerForm, type Choice, LONGEST_NOTE, PARTSTATS } from './answer.js';
import type { Page, PageNotice } from './document.js';
import { continuationNotice, datesNotice } from './other-dates.js';
import { PAGE_PHRASES, type Refusal } from './phrases.js';
import { guestIn, liveEntries, type Standing } from './standing.js';

const CHOICES = Object.keys(PARTSTATS) as Choice[];
const STYLING = { styles: 'classes', colorScheme: 'auto' } as const;

const REFUSALS: Readonly<Record<Refusal, Pick<Page, 'status'> & Pick<PageNotice, 'tone' | 'sign'>>> = {
  forged: { status: 404, tone: 'muted', sign: 'question' },
  expired: { status: 410, tone: 'muted', sign: 'clock' },
  uninvited: { status: 410, tone: 'muted', sign: 'envelope' },
  dateGone: { status: 410, tone: 'muted', sign: 'cross' },
  unreadable: { status: 400, tone: 'warning', sign: 'alert' },
  tooOften: { status: 429, tone: 'warning', sign: 'alert' },
  failed: { status: 500, tone: 'bad', sign: 'alert' },
};

const ANSWER_LOOKS = {
  ACCEPTED: { tone: 'good', sign: 'tick' },
  TENTATIVE: { tone: 'warning', sign: 'question' },
  DECLINED: { tone: 'bad', sign: 'cross' },
} as const;

/** How the guest came to the page. */
export interface Visit {
  /** The mark of the times that they last saw, in the mail or on this page. */
  readonly times: string;
  /** The answer whose link they followed. */
  readonly chosen?: Choice | undefined;
  readonly isSaved?: boolean;
  /** The note of an answer that was not recorded. */
  readonly unsavedNote?: string;
}

/** It tells nothing of the event. */
export function refusalPage(refusal: Refusal, language: LanguageTag): Page {
  const [heading, text] = PAGE_PHRASES[languageOf(language)][refusal];
  const { status, ...look } = REFUSALS[refusal];
  return { status, language, title: heading, notice: { ...look, heading, text } };
}

/** What the guest has to answer elsewhere comes before the card, which is long. */
export function standingPage(standing: Standing, link: RsvpLink, visit: Visit): Page {
  const page = invitationPage(standing, link, visit);
  const later = standing.continuations.map((continuation) => continuationNotice(continuation, link, readerOf(link)));
  const [first, ...others] = later;
  // All that the link was about has gone over to a later series.
  if (first && page.card === undefined)
    return { status: statusOf(visit), language: link.language, title: first.heading, notice: first, further: others };
  return { ...page, further: standing.dates.length > 0 ? [...later, datesNotice(standing, readerOf(link))] : later };
}

function readerOf({ language, zone }: RsvpLink): Reader {
  return { language, zone: findZone(zone) ?? undefined };
}

function statusOf({ unsavedNote }: Visit): number {
  return unsavedNote === undefined ? 200 : 409;
}

function invitationPage({ invitation, dates }: Standing, link: RsvpLink, visit: Visit): Page {
  const { language } = link;
  const { entries: all } = invitation;
  const own = all.filter((entry) => guestIn(entry, link));
  const live = liveEntries(invitation, link);
  const [entry] = live.length > 0 ? live : own;
  if (!entry) return refusalPage(link.occurrence === null ? 'uninvited' : 'dateGone', language);

  const [reader, status] = [readerOf(link), statusOf(visit)];
  if (live.length === 0) {
    const card = cardOf({ method: 'CANCEL', entries: [entry], changes: [], update: false, comment: '' }, reader);
    const [heading, text] = PAGE_PHRASES[languageOf(language)].cancelled;
    const notice = { tone: 'bad', sign: 'cross', heading, text } as const;
    const shown = cardHtml({ ...card, rows: card.rows.slice(0, 1), description: '' }, STYLING);
    return { status, language, title: card.subject, notice, card: shown };
  }

  const hasMoved = visit.times !== invitation.times;
  const entries: [Entry, ...Entry[]] = [entry, ...all.filter((other) => other !== entry)];
  const card = cardOf({ method: 'REQUEST', entries, changes: [], update: hasMoved, comment: '' }, reader);
  const { partstat = '', comment } = guestIn(entry, link) ?? {};
  const given = CHOICES.find((choice) => PARTSTATS[choice] === partstat);
  // What they chose in the mail was an answer to other times.
  const chosen = hasMoved ? given : (visit.chosen ?? given);
  const sent = { times: invitation.times, note: visit.unsavedNote ?? oneLine(comment ?? '', LONGEST_NOTE) };
  const answersMore = visit.chosen !== undefined && dates.some((date) => date.partstat === 'NEEDS-ACTION');
  const usual =
    chosen && (chosen !== given || answersMore)
      ? confirmation(chosen, language)
      : answerNotice(partstat, visit, language);
  const notice = hasMoved ? movedNotice(entries, visit, reader) : usual;
  const buttons = form(link, sent, chosen);
  return { status, language, title: card.subject, notice, card: cardHtml(card, { ...STYLING, buttons }) };
}

/** A series has too many times for a heading. Its card, which comes next, starts with them. */
function movedNotice([entry, ...others]: readonly [Entry, ...Entry[]], visit: Visit, reader: Reader): PageNotice {
  const phrases = PAGE_PHRASES[languageOf(reader.language ?? 'en')];
  const isSeries = others.length > 0 || entry.recurrence !== null || entry.thisAndFuture;
  const start = entry.start ?? entry.end;
  return {
    tone: 'warning',
    sign: 'clock',
    heading: isSeries ? phrases.seriesMoved : phrases.moved,
    highlight: isSeries || start === null ? undefined : describeTimes(start, entry.start && entry.end, reader),
    text: visit.unsavedNote === undefined ? phrases.checkTime : phrases.notSaved,
  };
}

/** On a phone the card's form is out of sight, and the guest may think that following the link was enough. */
function confirmation(chosen: Choice, language: LanguageTag): PageNotice {
  const {
    confirm: [heading, text],
    send,
  } = PAGE_PHRASES[languageOf(language)];
  const action = html`<button form="rsvp" class="imip-button imip-primary">${send}</button>`;
  return { tone: 'info', sign: 'envelope', heading, highlight: catalogueOf(language).card.rsvp[chosen], text, action };
}

function answerNotice(partstat: string, { isSaved }: Visit, language: LanguageTag): PageNotice {
  const phrases = PAGE_PHRASES[languageOf(language)];
  const open = { tone: 'info', sign: 'envelope' } as const;
  if (partstat === 'ACCEPTED' || partstat === 'TENTATIVE' || partstat === 'DECLINED') {
    const text = isSaved ? phrases.saved : phrases.mayChange;
    return { ...ANSWER_LOOKS[partstat], heading: phrases.answers[partstat], text };
  }
  if (partstat === 'DELEGATED' || partstat === 'IN-PROCESS' || partstat === 'COMPLETED') {
    const { rsvp, colon, answers } = catalogueOf(language).card;
    return { ...open, heading: rsvp.question + colon + answers[partstat], text: phrases.mayChange };
  }
  return { ...open, heading: phrases.answers['NEEDS-ACTION'], text: phrases.choose };
}

/** It has no action, so it goes to the page's own address under whatever path a proxy gives that. */
function form(
  { language, attendee }: RsvpLink,
  { times, note }: Omit<AnswerForm, 'answer'>,
  chosen: Choice | undefined,
): Markup {
  const phrases = PAGE_PHRASES[languageOf(language)];
  const { rsvp } = catalogueOf(language).card;
  const choices = CHOICES.map(
    (choice) => html`
      <label class="choice ${choice}">
        <input type="radio" name="answer" value="${choice}" required${choice === chosen && ' checked'}>${rsvp[choice]}
      </label>`,
  );
  return html`
    <form id="rsvp" method="post">
      <input type="hidden" name="times" value="${times}">
      <fieldset>
        <legend>${rsvp.question}</legend>
        <div class="choices">${choices}</div>
      </fieldset>
      <div class="note">
        <label for="note">${phrases.note}</label>
        <textarea id="note" name="note" rows="2" maxlength="${LONGEST_NOTE}" dir="auto">${note}</textarea>
      </div>
      <div class="send">
        <button class="imip-button imip-primary">${phrases.send}</button>
        <span>${phrases.answeringAs(oneLine(attendee))}</span>
      </div>
    </form>`;
}
