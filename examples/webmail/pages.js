// The webmail's pages. `html` escapes every value.
import { html, raw } from 'hono/html';
import { cardStyleSheet } from 'imip';

/** @type {Record<string, string>} */
const LABELS = {
  accept: 'Accept',
  tentative: 'Maybe',
  decline: 'Decline',
  'in-process': 'In progress',
  completed: 'Done',
  approve: 'Approve',
  dismiss: 'Dismiss',
  remove: 'Remove',
};
/** @type {Record<string, string>} */
const GIVEN = {
  ACCEPTED: 'accept',
  TENTATIVE: 'tentative',
  DECLINED: 'decline',
  'IN-PROCESS': 'in-process',
  COMPLETED: 'completed',
};

export const styleSheet = `${cardStyleSheet()}
:root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
body { max-width: 600px; margin: 0 auto; padding: 16px; background: light-dark(#f3f5f8, #12151b) }
h1 { font-size: 20px; overflow-wrap: anywhere }
li { padding: 6px 0 }
.imip-card { margin-bottom: 16px }
`;

/** @param {import('imip').View} view */
export function buttonsOf({ uid, actions, answer }) {
  const offered = actions.filter((action) => action in LABELS);
  const chosen = GIVEN[answer ?? ''] ?? 'accept';
  const buttons = offered.map((action) => {
    const classes = action === chosen ? 'imip-button imip-primary' : 'imip-button';
    return html`<button class="${classes}" name="action" value="${action}">${LABELS[action]}</button> `;
  });
  const form = html`<form method="post"><input type="hidden" name="uid" value="${uid}">${buttons}</form>`;
  return offered.length > 0 ? `${form}` : undefined;
}

/** @param {{ name: string, views: import('imip').View[] }[]} mails */
export function inboxPage(mails) {
  const items = mails.map(({ name, views }) => {
    const states = views.map(
      ({ summary, status, admitted }) => ` · ${summary ?? ''} (${admitted ? status : 'unconfirmed'})`,
    );
    return html`<li><a href="/mail/${encodeURIComponent(name)}">${name}</a>${states}</li>`;
  });
  return page('Inbox', html`<ul>${items}</ul>`);
}

/** @param {string} name @param {string[]} cards */
export function mailPage(name, cards) {
  return page(name, cards.length > 0 ? raw(cards.join('')) : html`<p>This mail has no invitation.</p>`);
}

/** @param {string} text */
export function notePage(text) {
  return page('That did not work', html`<p>${text}</p>`);
}

/** @param {string} title @param {unknown} content */
function page(title, content) {
  return html`<!DOCTYPE html>
    <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width,initial-scale=1">
      <title>${title}</title>
      <link rel="stylesheet" href="/style.css">
      <nav><a href="/">Inbox</a></nav>
      <main><h1>${title}</h1>${content}</main>
    </html>`;
}
