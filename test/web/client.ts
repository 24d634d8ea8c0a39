import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { expect } from 'vitest';
import { webHandler } from '../../src/exports/web.js';
import { BEN, MIRA, mailboxOf, OSKAR, UID } from '../mailbox/office.js';

export const TOKEN = '5f0c1e7ab94d4c28a3e6d1b7f2980c4e';
export const RSVP = { url: 'https://book.example.com/rsvp', secret: 'c2a97be1d04f46e38b5a7c19f3d6e820' };
export const REVIEW = {
  uid: UID,
  summary: 'Review',
  start: '2027-02-02T10:00',
  duration: 'PT1H',
  attendees: [MIRA, BEN],
};
export const EVENT = `/events/${encodeURIComponent(UID)}`;

export const DESCRIPTION = await (
  await webHandler({ mailbox: () => null, tokens: [TOKEN] })(new Request('http://localhost/api/openapi.json'))
).json();

// The description lets an object have further keys. Here it may not, so that no key goes undescribed.
const closed = JSON.parse(JSON.stringify(DESCRIPTION), (_, value) =>
  value?.type === 'object' && value.properties ? { additionalProperties: false, ...value } : value,
);
const ajv = addFormats(new Ajv({ strict: false, formats: { base64: true } })).addSchema(closed, 'api');

/** The operations that have answered with 200. */
export const exercised = new Set();

function expectDescribed(method, path, sent, response, body) {
  const [template, item] = Object.entries(DESCRIPTION.paths).find(([one]) =>
    new RegExp(`^${one.replace(/{\w+}/g, '[^/]+')}(\\?|$)`).test(path),
  ) ?? [''];
  const operation = `#/paths/${encodeURIComponent(template.replaceAll('/', '~1'))}/${method.toLowerCase()}`;
  const expectValid = (pointer, type, value) => {
    const validate = ajv.getSchema(`api${pointer}/content/${encodeURIComponent(type.replace('/', '~1'))}/schema`);
    expect(validate(value) ? [] : validate.errors).toEqual([]);
  };
  const type = response.headers.get('Content-Type');
  expectValid(response.ok ? `${operation}/responses/200` : '#/components/responses/Problem', type, body);
  if (!response.ok) return expect(body.status).toBe(response.status);
  if (sent !== undefined) expectValid(`${operation}/requestBody`, 'application/json', sent);
  exercised.add(item[method.toLowerCase()].operationId);
}

/** Calls the API of one mailbox. Each exchange is held to the OpenAPI description. A string is sent as a mail. */
export function clientOf(handler, id = OSKAR, base = 'http://localhost/api') {
  return async (route, content, { key, token = TOKEN, headers } = {}) => {
    const [method, rest] = route.split(' ');
    const path = `/mailboxes/${encodeURIComponent(id)}${rest}`;
    const isJson = typeof content === 'object' && !(content instanceof Uint8Array || content instanceof ReadableStream);
    const response = await handler(
      new Request(base + path, {
        method,
        body: isJson ? JSON.stringify(content) : content,
        duplex: 'half',
        headers: {
          'Content-Type': isJson ? 'application/json' : 'message/rfc822',
          ...(token && { Authorization: `Bearer ${token}` }),
          ...(key && { 'Idempotency-Key': key }),
          ...headers,
        },
      }),
    );
    const body = await response.json();
    expectDescribed(method, path, isJson ? content : undefined, response, body);
    return { status: response.status, headers: response.headers, body };
  };
}

/** A handler for one mailbox, with what it has told its host. */
export function mounted(mailbox = mailboxOf(OSKAR), options = {}) {
  const [errors, commits] = [[], []];
  const handler = webHandler({
    mailbox: () => mailbox,
    tokens: [TOKEN],
    rsvp: RSVP,
    onError: (error) => errors.push(error),
    onCommit: ({ id }) => commits.push(id),
    ...options,
  });
  return { mailbox, handler, errors, commits, call: clientOf(handler, mailbox.id) };
}

/** All that a mailbox has stored of its events, and its outbox. */
export async function contentsOf({ store, id }) {
  const records = [];
  for await (const record of store.read(id).all()) records.push(record);
  return { records, outbox: await store.outbox.list() };
}
