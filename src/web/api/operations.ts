import type { z } from 'zod';
import type { Mailbox, Result } from '../../mailbox/index.js';
import { parseTime } from '../../time/index.js';
import { Problem } from '../problem.js';
import { agendaOf } from './agenda.js';
import { cancelOnce } from './cancellation.js';
import { eventJson } from './event.js';
import { itemJson, resultsJson, viewsJson } from './listing.js';
import * as requests from './requests.js';
import * as responses from './responses.js';

/** A form's type is not among them: `curl -d` sends that, and drops the line breaks. */
export const MAIL_TYPES = ['message/rfc822', 'text/calendar', 'application/vnd.ms-outlook', 'application/octet-stream'];

/** One route of the API, which is both served and described from this. */
export interface Operation<Query = unknown, Body = unknown> {
  readonly id: string;
  readonly method: 'GET' | 'POST' | 'PATCH';
  readonly path: string;
  readonly summary: string;
  readonly query: z.ZodType<Query>;
  readonly body?: z.ZodType<Body> | 'mail';
  readonly response: z.ZodType;
  /** Set if it changes something. It gives the response for what was committed, or for what `run` gave. */
  readonly commits?: (value: unknown) => object;
  /** Whether a repeat would act again. */
  readonly needsKey?: true | ((body: Body) => boolean);
  run(mailbox: Mailbox, input: { uid: string; id: string; query: Query; body: Body }): Promise<unknown>;
}

function operation<Query, Body = Uint8Array>(
  route: `${Operation['method']} /${string}`,
  rest: Omit<Operation<Query, Body>, 'method' | 'path' | 'query'> & Partial<Pick<Operation<Query>, 'query'>>,
): Operation {
  const [method, path] = route.split(' ');
  return { method, path: `/mailboxes/{mailbox}${path}`, query: requests.nothing, ...rest } as Operation;
}

const resultsIn = (value: unknown) => [value].flat(2) as [Result, ...Result[]];
const givesReceipt = { response: responses.receipt, commits: (value: unknown) => Object(value) };
const givesResult = { response: responses.result, commits: (value: unknown) => itemJson(resultsIn(value)[0]) };

export const OPERATIONS: readonly Operation[] = [
  operation('POST /mail', {
    id: 'process',
    summary: 'Apply a raw mail or a calendar file. Bad mail is a result, not an error.',
    query: requests.mailQuery,
    body: 'mail',
    response: responses.results,
    commits: (value) => resultsJson(resultsIn(value)),
    run: (mailbox, { body, query }) => mailbox.process(body, query),
  }),
  operation('POST /view', {
    id: 'view',
    summary: 'Tell where things stand for a raw mail. It stores nothing.',
    query: requests.viewQuery,
    body: 'mail',
    response: responses.views,
    run: async (mailbox, { body, query }) => viewsJson(await mailbox.view(body, query)),
  }),
  operation('POST /reply', {
    id: 'replyToMail',
    summary: 'Answer just what a raw mail is about. A new one is applied first; an outdated one is refused.',
    query: requests.replyQuery,
    body: 'mail',
    ...givesReceipt,
    needsKey: true,
    async run(mailbox, { body, query: { answer, comment, uid, ...options } }) {
      const views = await mailbox.view(body, { ...options, clashes: false });
      const [view, other] = views.filter((one) => uid === undefined || one.uid === uid);
      if (other) throw new Problem('invalid-argument', 'The mail is about several events. Name one as "uid".');
      if (!view) throw new Problem('not-found', 'The mail has no such invitation.');
      return mailbox.reply(view, answer, { comment });
    },
  }),
  operation('GET /agenda', {
    id: 'agenda',
    summary: 'List the occurrences that overlap a window, by start.',
    query: requests.agendaQuery,
    response: responses.agenda,
    run(mailbox, { query: { from, to, limit } }) {
      const dateOf = (text: string) => new Date(parseTime(text).instantIn(mailbox.zone));
      return agendaOf(mailbox, { from: dateOf(from), to: dateOf(to), limit });
    },
  }),
  operation('POST /events', {
    id: 'invite',
    summary: 'Organize an event, and invite its attendees. It needs a uid or an Idempotency-Key.',
    body: requests.invitation,
    ...givesReceipt,
    needsKey: ({ uid }) => uid === undefined,
    run: (mailbox, { body: { comment, ...event } }) => mailbox.invite(event, { comment }),
  }),
  operation('GET /events/{uid}', {
    id: 'event',
    summary: "Get one event with everyone's answers.",
    response: responses.event,
    async run(mailbox, { uid }) {
      const found = await mailbox.event(uid);
      if (found === null) throw new Problem('not-found', 'There is no event with this UID.');
      return eventJson(found);
    },
  }),
  operation('PATCH /events/{uid}', {
    id: 'update',
    summary: "Change fields of the owner's event. `following` splits the series, and needs an Idempotency-Key.",
    body: requests.update,
    ...givesReceipt,
    needsKey: ({ following }) => following === true,
    run: (mailbox, { uid, body: { occurrence, following, comment, ...fields } }) =>
      mailbox.update(uid, fields, { occurrence, following, comment }),
  }),
  operation('POST /events/{uid}/cancel', {
    id: 'cancel',
    summary: "Cancel the owner's event, one occurrence, or one and those that follow.",
    body: requests.cancellation,
    ...givesReceipt,
    run: (mailbox, { uid, body }) => cancelOnce(mailbox, uid, body),
  }),
  operation('POST /events/{uid}/resend', {
    id: 'resend',
    summary: "Send the owner's event again as it now is.",
    body: requests.resending,
    ...givesReceipt,
    needsKey: true,
    run: (mailbox, { uid, body }) => mailbox.resend(uid, body),
  }),
  operation('POST /events/{uid}/answers', {
    id: 'recordAnswer',
    summary: "Record an attendee's answer to the owner's event that came by another way than mail.",
    body: requests.guestAnswer,
    ...givesResult,
    run: (mailbox, { uid, body: { address, answer, ...options } }) =>
      mailbox.recordAnswer(uid, address, answer, options),
  }),
  operation('POST /events/{uid}/reply', {
    id: 'reply',
    summary: 'Answer an invitation, or one occurrence of it.',
    body: requests.reply,
    ...givesReceipt,
    needsKey: true,
    run: (mailbox, { uid, body: { answer, ...options } }) => mailbox.reply(uid, answer, options),
  }),
  operation('GET /held', {
    id: 'held',
    summary: 'List the mail that is kept aside, oldest first.',
    response: responses.held,
    run: async (mailbox) => ({
      held: (await mailbox.held()).map(({ entries, ...mail }) => ({ ...mail, components: entries })),
    }),
  }),
  operation('POST /held/{id}/approve', {
    id: 'approve',
    summary: 'Apply a held mail, and make its sender known.',
    body: requests.nothing,
    ...givesResult,
    run: (mailbox, { id }) => mailbox.approve(id),
  }),
  operation('POST /held/{id}/dismiss', {
    id: 'dismiss',
    summary: 'Drop a held mail. Whoever proposed a change is told that it is declined.',
    body: requests.dismissal,
    ...givesReceipt,
    run: (mailbox, { id, body }) => mailbox.dismiss(id, body),
  }),
];
