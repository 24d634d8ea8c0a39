import type { Mailbox, RsvpOptions } from '../mailbox/index.js';

/** Answers a request. It never rejects. */
export type WebHandler = (request: Request) => Promise<Response>;

/** A bearer token of 32 random characters or more: for every mailbox, or for the one with that id. */
export type ApiToken = string | { readonly token: string; readonly mailbox: string };

/** Where a mailbox has a handler of its own, such as a Durable Object. It is passed the request, with its body unread. */
export interface RemoteMailbox {
  fetch(request: Request): Promise<Response>;
}

type Found = Mailbox | RemoteMailbox | null | undefined;

/** The settings of {@link webHandler}. */
export interface WebOptions {
  /** Gives the mailbox with this id, or null. It is asked only for a request with a valid token or link. */
  readonly mailbox: (id: string) => Found | Promise<Found>;
  /** Turns the page on. It is the same as the mailboxes' own `rsvp`, and the page is served at the path of its `url`. */
  readonly rsvp?: RsvpOptions | undefined;
  /** Turns the API on. */
  readonly tokens?: readonly ApiToken[] | undefined;
  /** What comes before `/api` and `/rsvp` in a request's path, such as `/calendar`. By default nothing. */
  readonly basePath?: string | undefined;
  /** Is awaited after each request that may have left something in the outbox. Its failure goes to `onError` alone. */
  readonly onCommit?: ((mailbox: Mailbox) => unknown) | undefined;
  /** Gets the failures that a client is not told about. By default they go to `console.error`. */
  readonly onError?: ((error: unknown) => void) | undefined;
  /** @internal Lets the work on a posted mail wait its turn among the service's other mail. */
  readonly inTurn?: <Value>(mailbox: string, size: number, work: () => Promise<Value>) => Promise<Value>;
}
