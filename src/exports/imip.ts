export type { Change, Occurrence } from '../calendar/index.js';
export { type ErrorCode, ImipError } from '../errors.js';
export type { Attendee, Entry, Person, PersonInput, ReadOptions } from '../ical/index.js';
export {
  type Attachment,
  type Authentication,
  attachmentsOf,
  authenticationResults,
  type Bounce,
  type CardOptions,
  type DkimOptions,
  type Invitation,
  type InvitationReading,
  type Origin,
  type ReceivedMail,
  type RenderedCard,
  readInvitations,
  readMail,
  renderCard,
  verifyDkim,
} from '../imip/index.js';
export { defaultLimits, LimitError, type Limits } from '../limits.js';
export {
  type ActionOptions,
  type Activity,
  acceptWhenFree,
  type EditOptions,
  type EventFields,
  type EventInput,
  type FollowUp,
  type HeldMail,
  Mailbox,
  type MailboxOptions,
  type MailRecord,
  type NewEvent,
  type OccurrenceOptions,
  type Outcome,
  type Policy,
  type PolicyAnswer,
  type PolicyAnswers,
  type PolicyRequest,
  type ProcessOptions,
  type Proposal,
  type QueuedMail,
  type Reason,
  type Receipt,
  type ReplyKind,
  type ReplyOptions,
  type Result,
  type StoredEvent,
  type TimeInput,
} from '../mailbox/index.js';
export type { Address, MailInput, MailParts, MailStream } from '../mime/index.js';
export type { Notice } from '../notices.js';
export { type Delivery, DeliveryError, type MailTransport, type OutgoingMail, type SendMail } from '../outbox/index.js';
export {
  type EventRecord,
  type MailboxReader,
  type MailboxTransaction,
  memoryStore,
  type NewOutboxItem,
  type Outbox,
  type OutboxFilter,
  type OutboxItem,
  type Store,
} from '../store/index.js';
export {
  type ChangeOptions,
  describeChange,
  describeTimes,
  type Language,
  type LanguageTag,
  languages,
  type Reader,
} from '../wording/index.js';
