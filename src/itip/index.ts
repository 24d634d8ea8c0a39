// RFC 5546 as pure functions: a state, a message and the time go in; a new state, a reason and messages come out.
// `stored` has the state's format, and how a store keeps it in sections.
export {
  type Action,
  type ActionContext,
  type OccurrenceContext,
  occurrenceIn,
  type TimeInput,
  toTime,
} from './action.js';
export { type AttachmentInput, checkAttachment, type MailAttachment } from './attachments.js';
export { delegate } from './attendee/delegate.js';
export { type Proposal, propose } from './attendee/propose.js';
export { refresh } from './attendee/refresh.js';
export { remove } from './attendee/remove.js';
export { answer, followsSeries, partstatOf, type ReplyContext, type ReplyKind, reply } from './attendee/reply.js';
export { contentOf, hasSameContent, withShortLines } from './content.js';
export { hasOnlyInstantAnswers, invitedIn, invitersIn, wasAnswered } from './derive/correspondents.js';
export { awaitsOwner, eventOf, ownAnswerTo, type StoredEvent } from './derive/event.js';
export { type OwnTimes, ownTimesOf } from './derive/own-times.js';
export { exportEvent } from './exchange/export.js';
export { importEvent } from './exchange/import.js';
export { type AttendeeInput, type EventFields, withFields } from './fields.js';
export { hidesAttendees, READER_PARAMETERS, SUCCESSOR } from './guest-settings.js';
export { areSeveralDates, withIdentities } from './identities.js';
export { isAttendeesProposal } from './inbound/attendee-trust.js';
export { receiveBounce } from './inbound/bounce.js';
export type { Decision } from './inbound/decision.js';
export { expiryOf, heldIdOf, isCancellation, withoutHeld } from './inbound/held.js';
export { MOST_HELD, receive } from './inbound/receive.js';
export { approve, dismiss, notHeld } from './inbound/review.js';
export { withSoundEntries } from './inbound/sound-entries.js';
export { isHeldAsStrangers, shapesEvent } from './inbound/strangers.js';
export type { Context, IncomingMessage, OutgoingMessage } from './message.js';
export { freeBusyWindow } from './methods/free-busy.js';
export { notice, type SchedulingNoticeCode } from './notices.js';
export { type CancelContext, cancel, type SplitContext, split, update } from './organizer/edits.js';
export { type DateAnswer, endsBefore, type GuestInvitation, invitationOf } from './organizer/guest-invitation.js';
export { entriesFor, timesMarkOf } from './organizer/invitation.js';
export { invite } from './organizer/invite.js';
export { recordAnswer } from './organizer/record-answer.js';
export { resend } from './organizer/resend.js';
export { checkAddress, hashOf, isSameAddress, Owner, type OwnerOptions } from './owner.js';
export { type Finding, finding, type Outcome, type Reason } from './reasons.js';
export { remindersIn } from './reminders.js';
export { identityOf } from './state/merge.js';
export type { HeldMessage, MailRecord } from './state/parts.js';
export { EventState } from './state/state.js';
export { hasOnlyCancellations } from './state/tombstone.js';
export { changesOf } from './stored/changes.js';
export { heldIn } from './stored/read.js';
export { divisionOf } from './stored/sections.js';
export { type Scope, Slice, scopeOf } from './stored/slice.js';
export { sizeOfRevisions, writeHeld } from './stored/write.js';
export { replyToMail } from './view/reply-to-mail.js';
export type { View, ViewAction, ViewStatus } from './view/view.js';
export { type Received, statesEvent, viewOf } from './view/view-of.js';
