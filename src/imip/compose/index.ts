export { type ComposeOptions, composeMail } from './compose-mail.js';
export { type CardOptions, type RenderedCard, renderCard } from './render-card.js';
