// RFC 6047: finds the scheduling messages in a mail and tells who sent them, and composes the mail for an outgoing one.
// It stores nothing.

export {
  type CardOptions,
  type ComposeOptions,
  type Content,
  cardHtml,
  cardOf,
  cardStyleSheet,
  composeMail,
  html,
  type MailFacts,
  type MailShape,
  Markup,
  type RenderedCard,
  renderCard,
  type ShapeMail,
} from './compose/index.js';
export { type Attachment, attachmentsOf } from './read/attachments.js';
export { type DkimOptions, verifyDkim } from './read/authentication/dkim.js';
export { type Authentication, authenticationResults } from './read/authentication/results.js';
export type { Bounce } from './read/bounce.js';
export { Copies } from './read/copies.js';
export { kindOfFile } from './read/file-kind.js';
export type { Invitation, Origin } from './read/invitation-list.js';
export { type InvitationReading, readInvitations, readMail } from './read/read-mail.js';
export type { ReceivedMail } from './read/received-mail.js';
