import type { Change } from '../../calendar/index.js';
import { demand } from '../../errors.js';
import { groupBy } from '../../group-by.js';
import { type CalendarMethod, Entry } from '../../ical/index.js';
import type { View } from '../../itip/index.js';
import { toZone, type Zone } from '../../time/index.js';
import { type Card, describeView, type LanguageTag, type Reader, withoutMarkup } from '../../wording/index.js';
import { cardOf } from './card.js';
import { cardHtml } from './card-html.js';
import { stylerOf } from './card-style.js';
import { cardText } from './card-text.js';
import { html, Markup } from './markup.js';

/** For whom {@link renderCard} writes, and for what page. */
export interface CardOptions {
  /** A language, or a tag such as `en-US`. English by default. */
  readonly language?: LanguageTag;
  /** The reader's zone. By default the times stay in the event's own. */
  readonly zone?: Zone | string;
  /** What the invitation changed, from the result of processing it. With any, a REQUEST reads as an update. */
  readonly changes?: readonly Change[];
  /** Your own HTML for the card's place for buttons. It is put there as it is, so escape what you put into it. */
  readonly buttons?: string | undefined;
  /** With `classes` there is no `style` attribute, and the page needs `cardStyleSheet()`. The default is `inline`. */
  readonly styles?: 'inline' | 'classes' | undefined;
  /** The default, `auto`, follows the reader's dark mode. */
  readonly colorScheme?: 'auto' | 'light' | 'dark' | undefined;
}

/** One invitation for people to read. */
export interface RenderedCard {
  /** Plain text without control characters. */
  readonly text: string;
  /** An HTML fragment. It runs no script, loads nothing, and is safe to put into a page as it is. */
  readonly html: string;
}

interface Statement {
  readonly method: CalendarMethod | null;
  readonly components: readonly Entry[];
}

/**
 * Shows a card: what, when, where, who and what changed. A mailbox's view gives the event as it now is, and where things
 * stand. An invitation gives what its sender claims, with one card for each UID.
 */
export function renderCard(invitation: View | Statement, options: CardOptions = {}): RenderedCard {
  const { language, changes, buttons, styles = 'inline', colorScheme = 'auto' } = options;
  demand(styles === 'inline' || styles === 'classes', "styles is 'inline' or 'classes'.");
  demand(['auto', 'light', 'dark'].includes(colorScheme), "colorScheme is 'auto', 'light' or 'dark'.");
  demand(buttons === undefined || typeof buttons === 'string', 'Give the buttons as one string of HTML.');
  const reader = { language, zone: options.zone === undefined ? undefined : toZone(options.zone) };
  const layout = { styles, colorScheme, buttons: buttons ? new Markup(buttons) : null };
  const cards = cardsOf(invitation, changes, reader).map((card) => ({
    ...card,
    description: withoutMarkup(card.description),
  }));
  const gap = html`<div ${stylerOf(layout, 'info')('gap')}></div>`;
  const spaced = cards.map((card, index) => [index > 0 && gap, cardHtml(card, layout)]);
  return { text: cards.map(cardText).join('\n\n'), html: html`${spaced}`.source };
}

function cardsOf(shown: View | Statement, changes: readonly Change[] | undefined, reader: Reader): Card[] {
  demand(
    typeof shown === 'object' && shown !== null && ('components' in shown || 'admitted' in shown),
    'Give one of the views of mailbox.view(), or one of the invitations of readInvitations().',
  );
  const entries = 'components' in shown ? shown.components : [shown.entries, shown.event ?? []].flat();
  demand(
    Array.isArray(entries) && entries.every((entry) => entry instanceof Entry),
    'Give the view or the invitation itself. One that went through JSON cannot be shown.',
  );
  if (!('components' in shown)) {
    // Once an update is processed, only its result knows what it changed.
    const told = shown.admitted && shown.status === 'current' && changes?.length ? { ...shown, changes } : shown;
    const [first] = shown.entries;
    if (first?.type === 'VFREEBUSY' && shown.admitted)
      return cardsOf({ ...shown, components: shown.entries }, [], reader);
    return [describeView(told, reader)];
  }
  const known = { method: shown.method, changes: changes ?? [], update: Boolean(changes?.length) };
  return Array.from(groupBy(shown.components, (entry) => entry.uid ?? entry).values(), (entries) =>
    cardOf({ ...known, entries: entries as [Entry, ...Entry[]] }, reader),
  );
}
