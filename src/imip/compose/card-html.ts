import type { Card, Line, RsvpButtons, WordedChange } from '../../wording/index.js';
import { darkModeRules, type Styler, type Styling, stylerOf } from './card-style.js';
import { type Content, html, type Markup, withLinks } from './markup.js';

const PLAIN_ADDRESS = /^[^\s@:]+@[^\s@]+$/;

/** How a card is laid out. By default as a mail needs it: inline and light. */
export interface Layout extends Partial<Styling> {
  /** What the host puts into the place for buttons. */
  readonly buttons?: Content;
}

/** The card as one element that can stand inside any page. It loads nothing. */
export function cardHtml(card: Card, { styles = 'inline', colorScheme = 'light', buttons }: Layout = {}): Markup {
  const as = stylerOf({ styles, colorScheme }, card.tone);
  const rows = card.rows.map(
    ({ heading, lines }) => html`
      <div ${as('row')}>
        <div ${as('heading')}>${heading}</div>
        <div ${as('value')}>${lines.map((one) => line(one, as))}</div>
      </div>`,
  );
  const controls = buttons || (card.rsvp && rsvpButtons(card.rsvp, as));
  const status = card.status && html` data-status="${card.status}"`;
  const hooks = styles === 'classes' && html` data-tone="${card.tone}" data-color-scheme="${colorScheme}"`;
  return html`
    <div class="imip-card" lang="${card.language}" dir="ltr"${hooks}${status}${as('card')}>
      <div ${as('header')}>${header(card, as)}</div>
      <div ${as('body')}>
        <div ${as('sentence')}>${card.sentence}</div>
        ${card.state && state(card.state, as)}
        ${card.comment !== '' && html`<div dir="auto" ${as('comment')}>${linked(card.comment, as)}</div>`}
        ${card.changes.length > 0 && changes(card, as)}
        ${rows}
      </div>
      ${controls && html`<div ${as('buttons')}>${controls}</div>`}
      ${card.description !== '' && html`<div dir="auto" ${as('description')}>${linked(card.description, as)}</div>`}
    </div>`;
}

/** The card as the HTML part of a mail. Many mail programs drop style sheets, so only dark mode depends on one. */
export function cardPage(card: Card): Markup {
  return html`
    <!DOCTYPE html>
    <html lang="${card.language}">
      <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width,initial-scale=1">
        <meta name="color-scheme" content="light dark">
        <title>${card.subject}</title>
        <style>${darkModeRules(card.tone)}</style>
      </head>
      <body style="margin:0;padding:12px">${cardHtml(card)}</body>
    </html>`;
}

/** A table, because Outlook for Windows sets nothing else side by side. */
function header({ label, title, leaf, purpose }: Card, as: Styler): Markup {
  const shownTitle = purpose === 'cancellation' ? html`<s>${title}</s>` : title;
  return html`
    <table role="presentation" cellpadding="0" cellspacing="0" ${as('table')}>
      <tr ${as('cells')}>
        ${leaf && html`<td aria-hidden="true" ${as('leaf-cell')}>${calendarLeaf(leaf, as)}</td>`}
        <td ${as('cell')}>
          <div ${as('label')}>${label}</div>
          <div role="heading" aria-level="2" dir="auto" ${as('title')}>${shownTitle}</div>
        </td>
      </tr>
    </table>`;
}

function calendarLeaf({ weekday, day, month }: NonNullable<Card['leaf']>, as: Styler): Markup {
  return html`
    <div ${as('leaf')}>
      <div ${as('month')}>${month}</div>
      <div ${as('day')}>${day}</div>
      <div ${as('quiet')}>${weekday}</div>
    </div>`;
}

function state([first, ...others]: readonly string[], as: Styler): Markup {
  const details = others.map((sentence) => html`<div ${as('detail')}>${sentence}</div>`);
  return html`<div ${as('state')}><div>${first}</div>${details}</div>`;
}

function changes(card: Card, as: Styler): Markup {
  const row = ({ label, scope, before, after }: WordedChange) => html`
    <div ${as('row')}>
      <div ${as('change-heading')}>${label}</div>
      <div ${as('change-value')}>
        ${scope}${before !== null && html`<s ${as('quiet')}>${before}</s> → `}<span ${as('new')}>${after}</span>
      </div>
    </div>`;
  return html`
    <div ${as('changes')}>
      <div ${as('caption')}>${card.changesHeading}</div>
      ${card.changes.map(row)}
    </div>`;
}

function rsvpButtons({ question, answers, page }: RsvpButtons, as: Styler): Markup {
  const buttons = answers.map(({ label, url }, index) => [
    link(url, label, index === 0 ? as('button', 'primary') : as('button')),
    ' ',
  ]);
  return html`
    <div ${as('question')}>${question}</div>
    <div>${buttons}</div>
    <div ${as('more')}>${link(page.url, page.label, as('link'))}</div>`;
}

function line({ text, address, note, tone }: Line, as: Styler): Markup {
  const dot = Boolean(text || address) && '· ';
  const pieces = [
    text !== '' && html`<bdi>${address === undefined ? linked(text, as) : text}</bdi>`,
    address !== undefined && addressLink(address, text === '' ? as('address') : as('address', 'quiet')),
    note && html`<span ${as('note', tone ?? 'quiet')}>${dot}${note}</span>`,
  ];
  return html`<div>${pieces.filter(Boolean).map((piece, index) => [index > 0 && ' ', piece])}</div>`;
}

function linked(text: string, as: Styler): Content {
  return withLinks(text, (address) => link(address, address, as('link')));
}

function link(address: string, text: string, attributes: Markup): Markup {
  return html`<a href="${address}" target="_blank" rel="noopener noreferrer" ${attributes}>${text}</a>`;
}

/** Percent-encoded, so that an address cannot bring a `?bcc=` of its own. */
function addressLink(address: string, attributes: Markup): Markup {
  if (!PLAIN_ADDRESS.test(address) || /\p{Cs}/u.test(address)) return html`<span ${attributes}>${address}</span>`;
  const target = address.split('@').map(encodeURIComponent).join('@');
  return html`<a href="mailto:${target}" ${attributes}>${address}</a>`;
}
