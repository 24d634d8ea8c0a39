// One owner's calendar. `inbound/process.ts` is the way of a mail, `events` keeps and finds events in a store,
// `senders` has whom the owner knows or has blocked, and `policy` answers for the owner.
export type {
  AttachmentInput,
  AttendeeInput,
  EventFields,
  MailAttachment,
  MailRecord,
  Outcome,
  Proposal,
  Reason,
  ReplyKind,
  StoredEvent,
  TimeInput,
  View,
  ViewAction,
  ViewStatus,
} from '../itip/index.js';
export type { RecordOptions } from './actions.js';
export type { EventInput, NewEvent } from './event-input.js';
export { DamagedEventError } from './events/damage.js';
export { InboundMail, type Verifications } from './inbound/read.js';
export {
  type ActionOptions,
  type EditOptions,
  Mailbox,
  type OccurrenceOptions,
  type ReplyOptions,
  type ResendOptions,
} from './mailbox.js';
export type { Activity, Bookmarks, CommitGuard, FollowUp, MailboxOptions, ProcessOptions } from './options.js';
export { settingsOf } from './options.js';
export { acceptWhenFree } from './policy/accept-when-free.js';
export type { Policy, PolicyAnswer, PolicyAnswers, PolicyRequest } from './policy/policy.js';
export type { HeldMail, QueuedMail, Receipt, Result } from './results.js';
export { checkRsvp, type RsvpLink, type RsvpOptions, readLink, writeLinks } from './rsvp-link.js';
export { renewDigests } from './transaction.js';
export type { UpcomingOccurrence, UpcomingOptions } from './upcoming/upcoming.js';
export { searchStore, upcoming } from './upcoming/upcoming.js';
export type { ViewOptions } from './view.js';
