// What a client may send. An unknown key is an error, since a misspelt one would else be ignored.
import { z } from 'zod';
import { readTime } from '../../time/index.js';

/** Percent-encoded, it still fits the 8 kB that proxies allow for the line of a request. */
const LONGEST_UID = 500;

const time = z
  .string()
  .refine(
    (text) => readTime(text) !== null,
    'Expected a time such as 2027-02-02, 2027-02-02T10:00 or 2027-02-02T09:00Z',
  )
  .describe('A date, a time of day with an offset, or one without, which is placed in the zone.')
  .meta({ examples: ['2027-02-02T10:00'] });
const text = (description: string) => z.string().nullable().describe(description);
const name = z.string().nullable().optional();

const comment = z.string().describe('A note to the recipients.').optional();
const occurrence = time.describe('The original start of the one occurrence that is meant.').optional();
const following = z.boolean().describe('The occurrences after that one too.').optional();
const answer = z
  .enum(['accept', 'tentative', 'decline', 'in-process', 'completed'])
  .describe('The last two are for tasks.');
const percentComplete = z.int().min(0).max(100).describe("A task's progress.").optional();

const attendee = z.union([
  z.string().describe('ben@example.net or Ben <ben@example.net>'),
  z.strictObject({
    address: z.string(),
    name,
    role: z.enum(['REQ-PARTICIPANT', 'OPT-PARTICIPANT', 'NON-PARTICIPANT', 'CHAIR']).optional(),
    cutype: z.enum(['INDIVIDUAL', 'GROUP', 'RESOURCE', 'ROOM', 'UNKNOWN']).optional(),
    rsvp: z.boolean().describe('Whether an answer is asked for.').optional(),
    language: text('The language tag of their mail and page, such as pt-BR.').optional(),
    zone: text('The zone of the times in their mail and page.').optional(),
  }),
]);

const mediaType = z.string().describe('Such as application/pdf.').optional();
const attachment = z.union([
  z.strictObject({ url: z.string(), filename: z.string().optional(), type: mediaType }),
  z.strictObject({
    filename: z.string(),
    type: mediaType,
    content: z.base64().transform((encoded) => Uint8Array.from(atob(encoded), (letter) => letter.charCodeAt(0))),
  }),
]);

const fields = z
  .strictObject({
    summary: text('The title.'),
    description: text('Plain text.'),
    location: text('The place.'),
    url: text("The event's own page."),
    conference: text('The link to join it.'),
    status: z.enum(['TENTATIVE', 'CONFIRMED', 'NEEDS-ACTION', 'IN-PROCESS', 'COMPLETED']).nullable(),
    transparent: z.boolean().describe('It takes no time in free/busy.'),
    start: time,
    end: time,
    duration: z.string().describe('Such as PT45M, in place of the end.'),
    zone: z.string().describe('Of the start and the end, such as Europe/Berlin.'),
    rule: text('Such as FREQ=WEEKLY;BYDAY=TU.'),
    attendees: z.array(attendee).describe('Everyone invited.'),
    hideAttendees: z.boolean().describe('Each attendee gets a mail of their own, which names no other.'),
    reminders: z.array(z.string()).nullable().describe('How long before the start, such as PT15M.'),
    attachments: z.array(attachment).nullable().describe('Links, and files in base64 of up to 1 MB together.'),
  })
  .partial();

export const invitation = fields.extend({
  uid: z
    .string()
    .min(1)
    .max(LONGEST_UID)
    .refine((uid) => !/^\s|\s$|[\p{Cc}\p{Cs}]/u.test(uid), 'Expected no control character, and no blank at either end')
    .describe('By default a random one. A known one makes this its new version.')
    .optional(),
  type: z.enum(['VEVENT', 'VTODO']).optional(),
  organizer: z
    .union([z.string(), z.strictObject({ address: z.string(), name })])
    .describe('A host for whom the mailbox sends. By default its owner.')
    .optional(),
  comment,
});

export const update = fields
  .extend({ occurrence, following, comment })
  .describe('Null removes a field, and one that is left out stays.');
export const cancellation = z.strictObject({ occurrence, following, comment });
export const reply = z.strictObject({ answer, occurrence, comment, percentComplete });
export const guestAnswer = reply.extend({ address: z.string().describe('The attendee who gave it.') });
export const resending = z.strictObject({
  to: z.array(z.string()).describe('By default all attendees.').optional(),
  comment,
});
export const dismissal = z.strictObject({ comment });
export const nothing = z.strictObject({});

const flag = (description: string) =>
  z
    .stringbool({ truthy: ['true'], falsy: ['false'] })
    .describe(description)
    .optional();

export const viewQuery = z.strictObject({
  addressed: flag('The envelope named the owner, whatever the headers say.'),
  authentication: z.enum(['pass', 'fail', 'none']).describe("Your provider's DMARC verdict on From.").optional(),
});

export const mailQuery = viewQuery.extend({
  automaticAnswers: flag('False queues no mail, as is right for old mail.'),
});

export const replyQuery = viewQuery.extend({
  answer,
  comment,
  uid: z.string().describe('Needed only for a mail about several events.').optional(),
});

export const agendaQuery = z.strictObject({
  from: time,
  to: time,
  limit: z.coerce.number().int().min(1).describe('Only the first so many occurrences.').optional(),
});
