// What a client gets. Each response is passed through its schema, so it has these keys and no other.
// Where the command's JSON has the same thing, the keys are the same.
import { z } from 'zod';
import { PROBLEMS } from '../problem.js';

/** The schemas that the OpenAPI description has by name. */
export const components = z.registry<{ id: string }>();

function named<Schema extends z.ZodType>(id: string, schema: Schema): Schema {
  components.add(schema, { id });
  return schema;
}

const text = z.string().nullable();
const texts = z.array(z.string());
const time = z.string().describe('2027-02-02, 2027-02-02T10:00:00, or RFC 3339 with an offset.');
const instant = z.string().meta({ format: 'date-time' });
const outcome = z.enum(['created', 'updated', 'cancelled', 'unchanged', 'held', 'answered', 'rejected', 'none']);

const omitted = z.int().describe('How many more there are, for which the response has no room.');
const role = z.enum(['organizer', 'attendee', 'none']).describe("The owner's part in the event.");

const reason = named('Reason', z.object({ code: z.string(), message: z.string() }));
const notices = z.array(named('Notice', reason.extend({ line: z.int().optional(), uid: text.optional() })));
const sender = named('Sender', z.object({ address: z.string(), name: text })).nullable();
const person = named('Person', z.object({ address: z.string(), name: text, email: text, sentBy: text }));

const attendee = named(
  'Attendee',
  person.extend({
    partstat: z.string().describe('Such as NEEDS-ACTION, ACCEPTED, TENTATIVE or DECLINED.'),
    role: z.string(),
    cutype: z.string(),
    rsvp: z.boolean(),
    delegatedTo: texts,
    delegatedFrom: texts,
    scheduleStatus: text,
    comment: text,
    proposedStart: time.nullable(),
  }),
);
const attendees = z.array(attendee);

const facts = {
  type: z.string().describe('Such as VEVENT.'),
  uid: text,
  recurrenceId: time.nullable(),
  summary: text,
  organizer: person.nullable(),
  attendees,
  status: text,
  location: text,
  conference: text,
};
const times = z.object({ start: time.nullable(), end: time.nullable() });
const entry = named('Component', times.extend({ ...facts, sequence: z.number(), rule: text }));
const entries = z.array(entry);

const scope = z.object({ recurrenceId: time.nullable(), thisAndFuture: z.literal(true).optional() });
const changes = z.array(
  named(
    'Change',
    z.discriminatedUnion('kind', [
      scope.extend({ kind: z.literal('time'), before: times, after: times }),
      scope.extend({
        kind: z.enum(['title', 'place', 'description', 'organizer', 'status', 'rule']),
        before: text,
        after: text,
      }),
      scope.extend({ kind: z.literal('answer'), address: z.string(), before: text, after: text }),
      scope.extend({ kind: z.literal('progress'), before: z.number().nullable(), after: z.number().nullable() }),
      scope.extend({ kind: z.literal('people'), added: texts, removed: texts }),
      scope.extend({ kind: z.literal('occurrences'), added: z.array(time), removed: z.array(time) }),
    ]),
  ),
);

const mails = z
  .array(named('QueuedMail', z.object({ to: texts, messageId: z.string(), method: z.string(), subject: z.string() })))
  .describe('What has entered the outbox.');
const clashes = z.array(named('Clash', z.object({ uid: text, start: time, end: time, summary: text })));

export const result = named(
  'Result',
  z.object({
    outcome,
    uid: text,
    method: text,
    reason,
    summary: text,
    from: sender,
    changes,
    needsAnswer: z.boolean(),
    verified: z.boolean(),
    clashes,
    mails,
    heldId: text,
    notices,
  }),
);

export const results = named(
  'Results',
  z.object({ results: z.array(result).describe('One for each UID, or one for a mail with none.'), omitted }),
);
export const receipt = named('Receipt', z.object({ uid: z.string(), changes, mails, notices }));

const view = named(
  'View',
  z.object({
    uid: z.string(),
    method: text,
    from: sender,
    status: z.enum(['new', 'current', 'outdated', 'cancelled']),
    reason,
    admitted: z.boolean().describe('Its sender may say this.'),
    verified: z.boolean(),
    role,
    answer: text.describe("The owner's PARTSTAT for what the mail is about."),
    summary: text,
    event: entry.nullable().describe('What the mail is about, as it is once the mail is processed.'),
    overrides: entries,
    conference: text,
    changes,
    clashes,
    actions: texts.describe('What makes sense to offer, such as accept or approve.'),
    heldId: text,
    notices,
  }),
);
export const views = named('Views', z.object({ views: z.array(view).describe('One for each UID.'), omitted }));

const attachment = z.object({
  filename: z.string().optional(),
  type: z.string().optional(),
  url: z.string().optional(),
  content: z
    .string()
    .describe('In base64. Of a file that several components have, only the first gives it.')
    .optional(),
});
const wholeEntry = named(
  'EventComponent',
  entry.extend({
    description: text,
    url: text,
    transparent: z.boolean(),
    zone: text.describe('Of the start.'),
    attendees: z.array(attendee.extend({ language: text, zone: text })),
    reminders: texts.describe('How long before the start, such as PT15M.'),
    attachments: z.array(attachment),
  }),
);

export const event = named(
  'Event',
  z.object({
    uid: z.string(),
    role,
    cancelled: z.boolean(),
    verified: z.boolean(),
    needsAnswer: z.boolean(),
    hideAttendees: z.boolean(),
    components: z.array(wholeEntry),
    mails: z.array(
      z.object({
        direction: z.enum(['in', 'out']),
        method: z.string(),
        messageId: text,
        from: text,
        to: texts,
        at: instant,
        outcome: outcome.nullable(),
        code: text,
      }),
    ),
  }),
);

const occurrence = named('Occurrence', z.object({ ...facts, start: time, end: time }));
export const agenda = named('Agenda', z.object({ occurrences: z.array(occurrence), notices }));

const heldMail = named(
  'HeldMail',
  z.object({
    id: z.string(),
    uid: z.string(),
    method: z.string(),
    from: sender,
    reason,
    receivedAt: instant,
    expiresAt: instant,
    components: entries,
  }),
);
export const held = named('Held', z.object({ held: z.array(heldMail) }));

export const problem = named(
  'Problem',
  z
    .object({
      type: z.string(),
      title: z.string(),
      status: z.int(),
      detail: z.string(),
      code: z.enum(Object.keys(PROBLEMS)),
      errors: z.array(z.object({ pointer: z.string(), detail: z.string() })).optional(),
    })
    .describe('RFC 9457.'),
);
