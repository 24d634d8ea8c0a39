import type { Change } from '../../calendar/index.js';
import { groupBy } from '../../group-by.js';
import type { CalendarMethod, Entry } from '../../ical/index.js';
import { toZone, type Zone } from '../../time/index.js';
import type { Card, LanguageTag } from '../../wording/index.js';
import { cardOf } from './card.js';
import { cardHtml } from './card-html.js';
import { cardText } from './card-text.js';
import { html } from './markup.js';

/** For whom {@link renderCard} writes. */
export interface CardOptions {
  /** English by default. */
  readonly language?: LanguageTag;
  /** The reader's zone. By default the times stay in the event's own. */
  readonly zone?: Zone | string;
  /** What the invitation changed, from the result of processing it. With any, a REQUEST reads as an update. */
  readonly changes?: readonly Change[];
}

/** One invitation for people to read. */
export interface RenderedCard {
  /** Plain text without control characters. */
  readonly text: string;
  /** An HTML fragment with inline styles. It runs no script, loads nothing, and is safe to put into a page as it is. */
  readonly html: string;
}

/** Shows an invitation, answer or cancellation as a card: what, when, where, who and what changed. Each UID gets one. */
export function renderCard(
  invitation: { readonly method: CalendarMethod | null; readonly components: readonly Entry[] },
  options: CardOptions = {},
): RenderedCard {
  const { language, changes = [] } = options;
  const reader = { language, zone: options.zone === undefined ? undefined : toZone(options.zone) };
  const cards = Array.from(
    groupBy(invitation.components, (entry) => entry.uid ?? entry).values(),
    (entries): Card =>
      cardOf(
        { method: invitation.method, entries: entries as [Entry, ...Entry[]], changes, update: changes.length > 0 },
        reader,
      ),
  );
  const spaced = cards.map((card, index) => [index > 0 && html`<div style="height:12px"></div>`, cardHtml(card)]);
  return { text: cards.map(cardText).join('\n\n'), html: html`${spaced}`.source };
}
