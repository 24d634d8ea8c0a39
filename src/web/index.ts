// One handler from Request to Response: `api` is the JSON API, and `page` the page behind a guest's RSVP link.
// It knows no Node, so that a Worker can mount it.

export { webHandler } from './handler.js';
export type { ApiToken, RemoteMailbox, WebHandler, WebOptions } from './options.js';
