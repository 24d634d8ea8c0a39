import type { Card, Line, Purpose, WordedChange } from '../../wording/index.js';
import { type Content, html, type Markup, withLinks } from './markup.js';

// Mail programs drop style sheets and host pages bring their own, so every style is inline and nothing is loaded.

interface Tone {
  readonly strong: string;
  readonly pale: string;
}

const BLUE: Tone = { strong: '#1d4ed8', pale: '#eff4ff' };
const GREEN: Tone = { strong: '#15713a', pale: '#edf9f0' };
const AMBER: Tone = { strong: '#9a4d00', pale: '#fff7e8' };
const RED: Tone = { strong: '#b42318', pale: '#fef2f1' };
const TONES: Partial<Record<Purpose, Tone>> = {
  ACCEPTED: GREEN,
  COMPLETED: GREEN,
  TENTATIVE: AMBER,
  update: AMBER,
  proposal: AMBER,
  DECLINED: RED,
  cancellation: RED,
  uninvitation: RED,
  proposalDeclined: RED,
};

const INK = '#1b2230';
const QUIET = '#5d6677';
const RULE = '#dfe3ea';
const FONT = "-apple-system,'Segoe UI',Roboto,Inter,Helvetica,Arial,sans-serif";
const BARE = 'margin:0;border:0;background:none';
const PLAIN_ADDRESS = /^[^\s@:]+@[^\s@]+$/;

/** The card as one element that can stand inside any page. */
export function cardHtml(card: Card): Markup {
  const tone = TONES[card.purpose] ?? BLUE;
  const rows = card.rows.map(({ heading, lines }) => row(heading, lines.map(line)));
  return html`
    <div class="imip-card" lang="${card.language}" dir="ltr" style="max-width:600px;box-sizing:border-box;
      background:#ffffff;color:${INK};border:1px solid ${RULE};border-radius:12px;overflow:hidden;font-family:${FONT};
      font-size:15px;font-weight:400;line-height:1.5;text-align:left;white-space:normal;overflow-wrap:anywhere;
      word-break:break-word">
      <div style="padding:20px;background:${tone.pale}">${header(card, tone)}</div>
      <div style="padding:18px 20px 14px">
        <div style="margin:0 0 12px">${card.sentence}</div>
        ${card.comment !== '' && comment(card.comment, tone)}
        ${card.changes.length > 0 && changes(card)}
        ${rows}
      </div>
      ${card.description !== '' && description(card.description)}
    </div>`;
}

/** The card as the HTML part of a mail. */
export function cardPage(card: Card): Markup {
  return html`
    <!DOCTYPE html>
    <html lang="${card.language}">
      <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width,initial-scale=1">
        <title>${card.subject}</title>
      </head>
      <body style="margin:0;padding:12px">${cardHtml(card)}</body>
    </html>`;
}

/** A table, because Outlook for Windows sets nothing else side by side. */
function header({ label, title, leaf, purpose }: Card, tone: Tone): Markup {
  const cell = `${BARE};padding:0;vertical-align:middle;text-align:left`;
  const shownTitle = purpose === 'cancellation' ? html`<s>${title}</s>` : title;
  return html`
    <table role="presentation" cellpadding="0" cellspacing="0" style="${BARE};width:100%;border-collapse:collapse">
      <tr style="${BARE}">
        ${leaf && html`<td aria-hidden="true" style="${cell};width:76px">${calendarLeaf(leaf, tone)}</td>`}
        <td style="${cell};font-family:${FONT}">
          <div style="font-size:13px;font-weight:600;line-height:1.5;color:${tone.strong}">${label}</div>
          <div role="heading" aria-level="2" dir="auto" style="font-size:21px;font-weight:700;line-height:1.25;
            color:${INK};text-align:left">${shownTitle}</div>
        </td>
      </tr>
    </table>`;
}

function calendarLeaf({ weekday, day, month }: NonNullable<Card['leaf']>, tone: Tone): Markup {
  return html`
    <div style="width:60px;background:#ffffff;border-radius:9px;overflow:hidden;box-shadow:0 1px 3px #1b223033;
      text-align:center;font-family:${FONT};font-size:11px;line-height:18px">
      <div style="background:${tone.strong};color:#ffffff;font-weight:700;text-transform:uppercase">${month}</div>
      <div style="padding-top:4px;font-size:24px;font-weight:700;line-height:24px;color:${INK}">${day}</div>
      <div style="color:${QUIET}">${weekday}</div>
    </div>`;
}

function comment(text: string, tone: Tone): Markup {
  return html`
    <div dir="auto" style="margin:0 0 14px;padding:2px 0 2px 12px;border-left:3px solid ${tone.strong}">
      ${withLinks(text, link)}
    </div>`;
}

function changes(card: Card): Markup {
  return html`
    <div style="margin:0 0 12px;padding:10px 12px 6px;background:#f6f7f9;border-radius:8px">
      <div style="font-size:13px;font-weight:600">${card.changesHeading}</div>
      ${card.changes.map((change) => row(change.label, changedValue(change), 12))}
    </div>`;
}

function changedValue({ scope, before, after }: WordedChange): Markup {
  const old = before !== null && html`<s style="color:${QUIET}">${before}</s> → `;
  return html`${scope}${old}<span style="display:inline-block;font-weight:600">${after}</span>`;
}

/** Two columns where there is room. On a phone the second falls below the first, with no need of a media query. */
function row(heading: string, content: Content, inset = 0): Markup {
  const column = 'display:inline-block;vertical-align:top';
  return html`
    <div style="padding:5px 0">
      <div style="${column};width:${116 - inset}px;font-size:13px;line-height:22px;color:${QUIET}">${heading}</div>
      <div style="${column};width:100%;max-width:${440 - inset}px">${content}</div>
    </div>`;
}

function line({ text, address, note, answer }: Line): Markup {
  const noteColor = (answer && TONES[answer]?.strong) ?? QUIET;
  const dot = Boolean(text || address) && '· ';
  const pieces = [
    text !== '' && html`<bdi>${address === undefined ? withLinks(text, link) : text}</bdi>`,
    address !== undefined && addressLink(address, text === '' ? INK : QUIET),
    note && html`<span style="display:inline-block;font-size:13px;color:${noteColor}">${dot}${note}</span>`,
  ];
  return html`<div>${pieces.filter(Boolean).map((piece, index) => [index > 0 && ' ', piece])}</div>`;
}

function description(text: string): Markup {
  return html`
    <div dir="auto" style="padding:16px 20px 18px;border-top:1px solid ${RULE};font-size:14px">
      ${withLinks(text, link)}
    </div>`;
}

function link(address: string): Markup {
  const style = `color:${BLUE.strong};text-decoration:underline`;
  return html`<a href="${address}" target="_blank" rel="noopener noreferrer" style="${style}">${address}</a>`;
}

/** Percent-encoded, so that an address cannot bring a `?bcc=` of its own. */
function addressLink(address: string, color: string): Markup {
  if (!PLAIN_ADDRESS.test(address) || /\p{Cs}/u.test(address))
    return html`<span style="color:${color}">${address}</span>`;
  const target = address.split('@').map(encodeURIComponent).join('@');
  return html`<a href="mailto:${target}" style="color:${color};text-decoration:none">${address}</a>`;
}
