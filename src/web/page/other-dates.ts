// The dates that the page's own answer does not stand for.
import { cardOf, html } from '../../imip/index.js';
import type { RsvpLink } from '../../mailbox/index.js';
import { type Answer, catalogueOf, describeTimes, languageOf, type Reader } from '../../wording/index.js';
import type { PageNotice } from './document.js';
import { PAGE_PHRASES } from './phrases.js';
import { type Continuation, guestIn, type Standing } from './standing.js';

export function continuationNotice({ entry, url }: Continuation, link: RsvpLink, reader: Reader): PageNotice {
  const {
    continues: [heading, text],
    openLater,
  } = PAGE_PHRASES[languageOf(link.language)];
  const { headings, rsvp, colon } = catalogueOf(link.language).card;
  const { title, rows } = cardOf(
    { method: 'REQUEST', entries: [entry], changes: [], update: false, comment: '' },
    reader,
  );
  const rules = rows.find((row) => row.heading === headings.repeats)?.lines.map((line) => [line.text, line.note]) ?? [];
  const partstat = guestIn(entry, link)?.partstat ?? 'NEEDS-ACTION';
  const isOpen = partstat === 'NEEDS-ACTION';
  const start = entry.start ?? entry.end;
  return {
    tone: isOpen ? 'warning' : 'info',
    sign: 'clock',
    heading,
    highlight: start ? describeTimes(start, entry.start && entry.end, reader) : undefined,
    text: [title, ...rules.flat()].filter(Boolean).join(' · '),
    details: html`
      <p>${isOpen ? text : rsvp.question + colon + answerText(partstat, reader)}</p>
      <p><a href="${url}">${openLater}</a></p>`,
  };
}

export function datesNotice({ dates, omitted }: Standing, reader: Reader): PageNotice {
  const {
    differs: [heading, text],
    andLater,
  } = PAGE_PHRASES[languageOf(reader.language ?? 'en')];
  const { colon, more } = catalogueOf(reader.language).card;
  const items = dates.map(({ start, end, recurrenceId, partstat, url }) => {
    const times = describeTimes(start ?? end ?? recurrenceId, start && end, reader);
    const date = url === null ? andLater(times) : html`<a href="${url}">${times}</a>`;
    return html`<li>${date}${colon}<strong>${answerText(partstat, reader)}</strong></li>`;
  });
  return {
    tone: dates.some(({ partstat }) => partstat === 'NEEDS-ACTION') ? 'warning' : 'info',
    sign: 'alert',
    heading,
    text,
    details: html`<ul>${items}${omitted > 0 && html`<li>${more(omitted)}</li>`}</ul>`,
  };
}

/** An answer that is not known counts as none (RFC 5545 §3.2.12). */
function answerText(partstat: string, { language = 'en' }: Reader): string {
  const { answers } = catalogueOf(language).card;
  const isGiven = partstat !== 'NEEDS-ACTION' && Object.hasOwn(answers, partstat);
  return isGiven ? answers[partstat as Answer] : PAGE_PHRASES[languageOf(language)].unanswered;
}
