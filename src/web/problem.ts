import { ImipError } from '../errors.js';
import { DamagedEventError } from '../mailbox/index.js';

/** A problem of the type `about:blank` has its status's phrase as its title (RFC 9457 §4.2.1). */
export const PROBLEMS = {
  'invalid-argument': [400, 'Bad Request'],
  'invalid-data': [400, 'Bad Request'],
  'key-required': [400, 'Bad Request'],
  unauthorized: [401, 'Unauthorized'],
  forbidden: [403, 'Forbidden'],
  'not-found': [404, 'Not Found'],
  'method-not-allowed': [405, 'Method Not Allowed'],
  'not-allowed': [409, 'Conflict'],
  'too-large': [413, 'Content Too Large'],
  'unsupported-media-type': [415, 'Unsupported Media Type'],
  'key-reused': [422, 'Unprocessable Content'],
  'limit-exceeded': [422, 'Unprocessable Content'],
  unsupported: [422, 'Unprocessable Content'],
  internal: [500, 'Internal Server Error'],
  unavailable: [503, 'Service Unavailable'],
} as const;

const LONGEST_DETAIL = 1000;

interface ProblemExtras {
  readonly headers?: Readonly<Record<string, string>>;
  readonly errors?: readonly { readonly pointer: string; readonly detail: string }[];
}

/** A refusal whose message the client may read. */
export class Problem extends Error {
  readonly code: keyof typeof PROBLEMS;
  readonly status: number;
  readonly extras: ProblemExtras;

  constructor(code: keyof typeof PROBLEMS, detail: string, extras: ProblemExtras = {}) {
    super(detail.slice(0, LONGEST_DETAIL));
    this.code = code;
    this.status = PROBLEMS[code][0];
    this.extras = extras;
  }

  toResponse(): Response {
    const { code, status, message: detail, extras } = this;
    const body = { type: 'about:blank', title: PROBLEMS[code][1], status, detail, code, errors: extras.errors };
    return jsonResponse(JSON.stringify(body), status, {
      'Content-Type': 'application/problem+json',
      ...extras.headers,
    });
  }
}

/** Only an error about the request keeps its message. Any other goes to `report`. */
export function problemOf(error: unknown, report: (error: unknown) => void): Problem {
  if (error instanceof Problem) return error;
  const known = isAboutRequest(error) ? error : null;
  if (known && known.code !== 'unavailable' && known.code !== 'missing-package')
    return new Problem(known.code, known.message);
  report(error);
  return known?.code === 'unavailable'
    ? new Problem('unavailable', 'The calendar cannot be reached. Try again later.', {
        headers: { 'Retry-After': '5' },
      })
    : new Problem('internal', 'The request failed. The reason is in the log of the server.');
}

/** A damaged event is the store's fault, whatever its code says. */
export function isAboutRequest(error: unknown): error is ImipError {
  return error instanceof ImipError && !(error instanceof DamagedEventError);
}

export function jsonResponse(json: string, status = 200, headers: Readonly<Record<string, string>> = {}): Response {
  const usual = {
    'Content-Type': 'application/json',
    'Cache-Control': 'no-store',
    'X-Content-Type-Options': 'nosniff',
  };
  return new Response(json, { status, headers: { ...usual, ...headers } });
}
