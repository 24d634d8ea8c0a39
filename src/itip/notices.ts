import type { Notice } from '../notices.js';

/** What scheduling took a sender to mean, and what it left out. docs/notices.md lists them. */
export const NOTICES = {
  'cancel-without-sequence': 'A cancellation has SEQUENCE 0 or none; it counts because it was written last.',
  'stamp-in-future': "DTSTAMP is well after the mail's Date; the Date orders it.",
  'midnight-recurrence-id':
    "A RECURRENCE-ID is a date or a midnight on a timed series; it names that day's occurrence.",
  'exceptions-reset': 'Exchange changed the pattern of the series, which ends its earlier exceptions.',
  'add-changes-occurrence': 'An ADD has a RECURRENCE-ID; it changes that occurrence.',
  'organizer-reassigned': 'The sender of the event names another ORGANIZER; the latest version decides.',
  'other-organizer': "A component names another ORGANIZER than its series; it belongs to the series' organizer.",
  'delivered-by-alias': 'It names the owner neither as an attendee nor in To or Cc; it was delivered to them.',
  'cancelled-by-alias': "It uninvites the address by which the event came, which stands for the owner's.",
  'no-attendees': 'The REQUEST has no ATTENDEE; the owner was entered as one.',
  'answer-to-sender': 'No ORGANIZER has a mail address; an answer goes to the sender.',
  'reply-from-other-address': 'It comes from another address, and names the attendee in Reply-To or in From.',
  'attendee-is-sender': 'Its ATTENDEE has no mail address; the answer counts for its sender, who is invited.',
  'reply-without-sequence':
    'The REPLY has no SEQUENCE; it is later than the last change and echoes its times, so it counts.',
  'wrapped-uid': "Its UID is inside Outlook's global object id; the inner one was used.",
  'unneeded-field': 'A field cannot be used; this method does not need it, so it was left out.',
  'answer-in-counter': "The COUNTER also gives its sender's answer, which counts.",
  'reply-from-delegate': "The owner's delegate has answered; only their status was taken.",
  'cancel-from-attendee': 'An attendee cannot cancel the event; their CANCEL counts as declining it.',
  'forwarded-as-reply': "An attendee passed the event on in its organizer's name as a REPLY; it was read as a REQUEST.",
  'uid-from-content': 'A published entry has no UID of its own; it was given one made from its content.',
  'several-dates': 'Several dates have one UID and no RECURRENCE-ID; each is kept.',
  'date-kept-apart': 'One of them fits in no series with the others; later mail about their UID does not reach it.',
  'note-in-description': "The REPLY has a DESCRIPTION, and the event none; it is the attendee's comment.",
  'text-in-reply': "Its DESCRIPTION is not the event's; a REPLY changes no text, so it was left out.",
  'status-not-recorded': "An attendee's status was left as it is. Set it with recordAnswer.",
  'alarms-dropped': "The sender's alarms were left out.",
  'owner-status-ignored': 'It gives the owner a status, which only the owner can set.',
  'partly-outdated': 'Some of its components were left out, since a later version of them is known.',
  'part-for-others': 'Some of its components uninvite only other attendees, and were left out.',
  'unknown-occurrence': 'Its answers to occurrences that the event does not have were left out.',
  'answers-for-others': 'It also gives the status of other attendees, which only they can set.',
  'times-in-reply': 'It gives another start than the event has; a REPLY moves nothing, so only its answer counts.',
  'guests-in-reply': 'Its sender brings further guests, who are not counted.',
  'unknown-status': 'Its PARTSTAT is none that this kind of entry can have; it counts as NEEDS-ACTION.',
  'answer-shortened': "Its comment, its attendee's name or its list of delegates was cut short.",
  'proposal-in-part': 'Of a proposal, only the start and end of its first component can be taken up.',
  'proposal-dropped': 'Its answer counts, but there is no room to hold its proposal.',
  'held-mail-left': 'Too much mail about this event is held to try it again now; it stays held.',
  'too-costly-to-check': 'Checking all its dates would go past the limit "mailWork"; it was declined.',
  'not-answered': 'The automatic answer to it was not sent.',
} as const satisfies Partial<Record<Notice['code'], string>>;

export type SchedulingNoticeCode = keyof typeof NOTICES;

export function notice(code: SchedulingNoticeCode): Notice {
  return { code, message: NOTICES[code] };
}

/** The notices whose condition holds. */
export function noticesIf(conditions: Partial<Record<SchedulingNoticeCode, boolean>>): Notice[] {
  return (Object.keys(conditions) as SchedulingNoticeCode[]).filter((code) => conditions[code]).map(notice);
}
