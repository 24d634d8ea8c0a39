import { Hono } from 'hono/tiny';
import type { z } from 'zod';
import { groupBy } from '../../group-by.js';
import type { Mailbox } from '../../mailbox/index.js';
import { readBody } from '../body.js';
import { type Host, isRemote } from '../host.js';
import { isAboutRequest, jsonResponse, Problem } from '../problem.js';
import { keyOf, runOnce } from './idempotency.js';
import { openApiDescription } from './openapi.js';
import { MAIL_TYPES, OPERATIONS, type Operation } from './operations.js';
import { pointerTo } from './pointers.js';
import type { Tokens } from './tokens.js';

/** Room for an event's files in base64, beside thousands of attendees. */
const MOST_JSON_BYTES = 2 * 1024 * 1024;
/** Checking a wrong value takes a hundred times its size. */
const MOST_JSON_VALUES = 100_000;
const MOST_ERRORS = 20;
const LONGEST_FAULT = 200;

type Parameters = Readonly<Record<string, string>>;

export function apiRoutes(host: Host, tokens: Tokens, serverUrl: string): Hono {
  const app = new Hono();
  let description: string | undefined;
  app.all('/openapi.json', ({ req: { raw: request } }) => {
    byMethod(request, [{ method: 'GET' }]);
    description ??= JSON.stringify(openApiDescription(serverUrl));
    return jsonResponse(description);
  });
  for (const [path, operations] of groupBy(OPERATIONS, (operation) => operation.path)) {
    app.all(path.replace(/{(\w+)}/g, ':$1'), async ({ req }) => {
      const parameters: Parameters = req.param();
      const { mailbox: id = '' } = parameters;
      const ids = tokens.authorize(req.raw, spellingsOf(id));
      const operation = byMethod(req.raw, operations);
      const mailbox = await host.mailboxAmong(ids);
      if (mailbox === null) throw new Problem('not-found', 'There is no mailbox with this id.');
      return isRemote(mailbox) ? mailbox.fetch(req.raw) : respond(operation, req.raw, parameters, mailbox, host);
    });
  }
  return app;
}

/** A mailbox's id is by default its address in lower case. */
function spellingsOf(id: string): string[] {
  return [...new Set([id, id.includes('@') ? id.toLowerCase() : id])];
}

function byMethod<Route extends { readonly method: string }>({ method }: Request, routes: readonly Route[]): Route {
  const found = routes.find((route) => route.method === (method === 'HEAD' ? 'GET' : method));
  if (found) return found;
  const allowed = routes.map((route) => (route.method === 'GET' ? 'GET, HEAD' : route.method)).join(', ');
  throw new Problem('method-not-allowed', `Use ${allowed}.`, { headers: { Allow: allowed } });
}

async function respond(
  operation: Operation,
  request: Request,
  parameters: Parameters,
  mailbox: Mailbox,
  host: Host,
): Promise<Response> {
  const { commits, needsKey } = operation;
  const key = commits ? keyOf(request) : null;
  const query = checked(operation.query, Object.fromEntries(new URL(request.url).searchParams), 'query');
  const { bytes, body } = await bodyOf(request, operation, mailbox);
  if (key === null && (needsKey === true || needsKey?.(body))) {
    const detail = 'A retry of this request could not be told from a new one. Send an Idempotency-Key, such as a UUID.';
    throw new Problem('key-required', detail);
  }

  // A URL drops the segments "." and "..", even if they are percent-encoded.
  const uid = parameters.uid?.replace(/^\.\.(\.+)$/, '$1') ?? '';
  const run = (subject: Mailbox) => {
    const work = () => operation.run(subject, { uid, id: parameters.id ?? '', query, body });
    if (operation.body === 'mail') return host.inTurn(mailbox, bytes.length, work);
    return work().catch((error) => Promise.reject(operation.body ? withPointer(error, body) : error));
  };
  const present = (value: unknown) => {
    const plain = JSON.parse(JSON.stringify(commits ? commits(value) : value));
    return JSON.stringify(operation.response.parse(plain));
  };
  const { json, isReplay } =
    key === null
      ? { json: present(await run(mailbox)), isReplay: false }
      : await runOnce(mailbox, {
          key,
          target: [operation.id, { ...parameters, mailbox: mailbox.id }, query],
          body: bytes,
          run,
          present,
        });
  // After a replay too, since the first try may have died between its commit and this.
  if (commits) await host.committed(mailbox);
  return jsonResponse(json, 200, isReplay ? { 'Idempotent-Replayed': 'true' } : {});
}

/** The mailbox's refusal of a value points into the body, as a schema's does. */
function withPointer(error: unknown, body: unknown): unknown {
  if (!isAboutRequest(error) || (error.code !== 'invalid-argument' && error.code !== 'invalid-data')) return error;
  const { code, message } = error;
  return new Problem(code, message, {
    errors: [{ pointer: pointerTo(message, body), detail: message.slice(0, LONGEST_FAULT) }],
  });
}

async function bodyOf(
  request: Request,
  { body }: Operation,
  mailbox: Mailbox,
): Promise<{ bytes: Uint8Array; body: unknown }> {
  if (body === undefined) return { bytes: new Uint8Array(0), body };
  if (body === 'mail') {
    const bytes = await readBody(request, MAIL_TYPES, mailbox.limits.messageSize);
    if (bytes.length === 0) throw new Problem('invalid-argument', 'Send the mail as the body.');
    return { bytes, body: bytes };
  }
  const bytes = await readBody(request, ['application/json'], MOST_JSON_BYTES);
  return { bytes, body: checked(body, bytes.length === 0 ? {} : parseJson(bytes), 'body') };
}

function parseJson(bytes: Uint8Array): unknown {
  let count = 0;
  const counting = (_key: string, value: unknown) => {
    if (++count <= MOST_JSON_VALUES) return value;
    throw new Problem('too-large', `The body may have ${MOST_JSON_VALUES.toLocaleString('en')} values at most.`);
  };
  try {
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes), counting);
  } catch (error) {
    if (error instanceof Problem) throw error;
    throw new Problem('invalid-argument', 'The body is not JSON in UTF-8.');
  }
}

function checked(schema: z.ZodType, value: unknown, place: 'query' | 'body'): unknown {
  const { data, error } = schema.safeParse(value);
  if (!error) return data;
  const faults = faultsOf(error.issues.slice(0, MOST_ERRORS), []).slice(0, MOST_ERRORS);
  const list = faults.map(({ path, detail }) => (path.length > 0 ? `${path.join('.')}: ${detail}` : detail));
  const errors = faults.map(({ path, detail }) => ({ pointer: ['#', ...path].join('/'), detail }));
  throw new Problem(
    'invalid-argument',
    `The ${place} is wrong. ${list.join('. ')}.`,
    place === 'body' ? { errors } : {},
  );
}

/** Of a union's forms, the faults are those of the form that the value comes nearest to. */
function faultsOf(
  issues: readonly z.core.$ZodIssue[],
  parents: readonly string[],
): { path: string[]; detail: string }[] {
  return issues.flatMap((issue) => {
    const path = [...parents, ...issue.path.map(String)];
    const forms = issue.code === 'invalid_union' ? issue.errors : [];
    const [nearest] = forms
      .filter((form) => !form.some((one) => one.code === 'invalid_type' && one.path.length === 0))
      .sort((one, other) => one.length - other.length);
    if (nearest) return faultsOf(nearest, path);
    const expected = new Set(forms.flat().flatMap((one) => (one.code === 'invalid_type' ? one.expected : [])));
    const detail = expected.size > 0 ? `${issue.message}: expected ${[...expected].join(' or ')}` : issue.message;
    return { path, detail: detail.slice(0, LONGEST_FAULT) };
  });
}
