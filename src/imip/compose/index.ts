// Writes an outgoing scheduling message as a mail:
// the calendar part, beside a card in text and HTML for people to read.

export { cardOf } from './card.js';
export { cardHtml } from './card-html.js';
export { cardStyleSheet } from './card-style.js';
export { type ComposeOptions, composeMail } from './compose-mail.js';
export { type Content, html, Markup } from './markup.js';
export { type CardOptions, type RenderedCard, renderCard } from './render-card.js';
export type { MailFacts, MailShape, ShapeMail } from './shape.js';
