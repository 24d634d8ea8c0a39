export { type ComposeOptions, composeMail, type OutgoingMessage } from './compose-mail.js';
export { type CardOptions, type RenderedCard, renderCard } from './render-card.js';
