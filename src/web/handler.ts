import { Hono } from 'hono/tiny';
import { demand } from '../errors.js';
import { checkRsvp } from '../mailbox/index.js';
import { refuseUnknownFields } from '../unknown-fields.js';
import { apiRoutes } from './api/routes.js';
import { Tokens } from './api/tokens.js';
import { Host } from './host.js';
import type { WebHandler, WebOptions } from './options.js';
import { rsvpPage } from './page/rsvp-page.js';
import { Problem, problemOf } from './problem.js';

/** The RSVP page and the JSON API, as one function for any server that speaks Request and Response. */
export function webHandler(options: WebOptions): WebHandler {
  const { inTurn: _inTurn, ...given } = options ?? {};
  refuseUnknownFields(given, ['mailbox', 'rsvp', 'tokens', 'basePath', 'onCommit', 'onError'], 'the web handler');
  demand(typeof options?.mailbox === 'function', 'Give "mailbox", a function from an id to a Mailbox.');
  const { rsvp, basePath = '' } = options;
  for (const name of ['onCommit', 'onError'] as const)
    demand(options[name] === undefined || typeof options[name] === 'function', `${name} is a function.`);
  demand(
    typeof basePath === 'string' && /^(\/[^/?#\\]+)*\/?$/.test(basePath),
    'basePath is a path such as /calendar, with no host or query.',
  );
  if (rsvp !== undefined) checkRsvp(rsvp);
  const tokens = new Tokens(options.tokens ?? [], rsvp?.secret);
  const host = new Host(options);

  const base = pathOf(`http://localhost${basePath}`);
  const mounts: Mount[] = [];
  if (!tokens.isEmpty) mounts.push([`${base}/api`, '/api']);
  if (rsvp) mounts.push([pathOf(rsvp.url), '/rsvp'], [`${base}/rsvp`, '/rsvp']);
  mounts.sort(([one], [other]) => other.length - one.length);

  const app = new Hono({ getPath: (request) => routeOf(request, mounts) });
  app.route('/api', apiRoutes(host, tokens, `${base}/api`));
  if (rsvp) app.all('/rsvp/:token', (context) => rsvpPage(context.req.raw, context.req.param('token'), host, rsvp));
  app.notFound(() => new Problem('not-found', 'There is nothing at this path.').toResponse());
  // Hono hands only an Error to its error handler, and a host's function may throw anything.
  app.onError((error) => Promise.reject(error));
  return async (request) => {
    try {
      return await app.fetch(request);
    } catch (error) {
      return problemOf(error, (hidden) => host.report(hidden)).toResponse();
    }
  };
}

type Mount = readonly [prefix: string, route: string];

function pathOf(url: string): string {
  return new URL(url).pathname.replace(/\/$/, '');
}

/** The path stays encoded, so that a UID is decoded once. A prefix is compared as text, and is never a pattern. */
function routeOf(request: Request, mounts: readonly Mount[]): string {
  const path = pathOf(request.url);
  const [prefix, route] = mounts.find(([one]) => path.startsWith(`${one}/`)) ?? [path, '/'];
  return route + path.slice(prefix.length);
}
