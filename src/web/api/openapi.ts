import { z } from 'zod';
import { PROBLEMS } from '../problem.js';
import { KEY_PATTERN } from './idempotency.js';
import { MAIL_TYPES, OPERATIONS, type Operation } from './operations.js';
import { components, problem } from './responses.js';

const PATH_PARAMETERS: Readonly<Record<string, string>> = {
  mailbox: 'The id of the mailbox: by default its first address, in lower case.',
  uid: 'Percent-encoded. A UID of nothing but dots is written with two more.',
  id: 'The id of the held mail.',
};

const KEY = {
  name: 'Idempotency-Key',
  in: 'header',
  description: 'For 24 hours, the same request with this key gets the same response and does nothing.',
  schema: { type: 'string', pattern: KEY_PATTERN.source },
};

const REPLAYED = {
  'Idempotent-Replayed': { description: 'This is the response to an earlier request.', schema: { const: 'true' } },
};

/** OpenAPI 3.1, from the schemas that check each request and response. */
export function openApiDescription(serverUrl: string): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const operation of OPERATIONS)
    paths[operation.path] = { ...paths[operation.path], [operation.method.toLowerCase()]: described(operation) };
  // As input, an object may have further keys, so a client that is made from this outlives additions.
  const { schemas } = z.toJSONSchema(components, { io: 'input', uri: referenceTo });
  const codes = Object.entries(PROBLEMS).map(([code, [status]]) => `${status} ${code}`);
  return {
    openapi: '3.1.0',
    info: { title: 'imip', version: '1', description: 'Calendar invitations by email.' },
    servers: [{ url: serverUrl }],
    security: [{ token: [] }],
    paths,
    components: {
      schemas: Object.fromEntries(Object.entries(schemas).map(([id, schema]) => [id, embedded(schema)])),
      responses: {
        Problem: { description: codes.join(', '), content: contentOf(problem, 'application/problem+json') },
      },
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
    },
  };
}

function described({ id, summary, path, query, body, response, commits, needsKey }: Operation): object {
  const inPath = Array.from(path.matchAll(/{(\w+)}/g), ([, name = '']) => ({
    name,
    in: 'path',
    required: true,
    description: PATH_PARAMETERS[name],
    schema: { type: 'string' },
  }));
  const { properties = {}, required = [] } = z.toJSONSchema(query, { io: 'output' });
  const inQuery = Object.entries(properties).map(([name, schema]) => ({
    name,
    in: 'query',
    required: required.includes(name),
    schema,
  }));
  const refusal = { $ref: '#/components/responses/Problem' };
  return {
    operationId: id,
    summary,
    parameters: [...inPath, ...inQuery, ...(commits ? [{ ...KEY, required: needsKey === true }] : [])],
    requestBody: body && requestBodyOf(body),
    responses: {
      200: { description: 'Done.', headers: commits && REPLAYED, content: contentOf(response, 'application/json') },
      '4XX': refusal,
      '5XX': refusal,
    },
  };
}

function requestBodyOf(body: NonNullable<Operation['body']>): object {
  if (body === 'mail') return { required: true, content: Object.fromEntries(MAIL_TYPES.map((type) => [type, {}])) };
  const schema = embedded(z.toJSONSchema(body, { io: 'input' }));
  return { required: !body.safeParse({}).success, content: { 'application/json': { schema } } };
}

function contentOf(schema: z.ZodType, mediaType: string): object {
  return { [mediaType]: { schema: { $ref: referenceTo(components.get(schema)?.id ?? '') } } };
}

function referenceTo(id: string): string {
  return `#/components/schemas/${id}`;
}

function embedded({ $schema: _dialect, $id: _id, ...schema }: z.core.JSONSchema.BaseSchema): object {
  return schema;
}
