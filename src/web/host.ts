import { ImipError } from '../errors.js';
import type { Mailbox } from '../mailbox/index.js';
import type { RemoteMailbox, WebOptions } from './options.js';

/** The program that mounted the handler. Nothing that it throws is the client's fault, or theirs to read. */
export class Host {
  readonly #options: WebOptions;

  constructor(options: WebOptions) {
    this.#options = options;
  }

  /** A mailbox with another id counts as none, or a token for one mailbox could reach a second. */
  async mailbox(id: string): Promise<Mailbox | RemoteMailbox | null> {
    try {
      const found = (await this.#options.mailbox(id)) ?? null;
      if (found === null || isRemote(found)) return found;
      if (found.id !== id) return null;
      // A store opens at its first use, and then names its path or its settings in errors that look like a caller's.
      await found.store.read(id).getBookmark('');
      return found;
    } catch (cause) {
      if (!(cause instanceof ImipError) || cause.code === 'unavailable') throw cause;
      throw new Error(`The mailbox cannot be opened: ${cause.message}`, { cause });
    }
  }

  /** Of an id's spellings the first counts. A remote mailbox does not tell its id, so there the last and usual one does. */
  async mailboxAmong(ids: readonly string[]): Promise<Mailbox | RemoteMailbox | null> {
    let remote: RemoteMailbox | null = null;
    for (const id of ids) {
      const found = await this.mailbox(id);
      if (found !== null && !isRemote(found)) return found;
      remote = found ?? remote;
    }
    return remote;
  }

  async committed(mailbox: Mailbox): Promise<void> {
    try {
      await this.#options.onCommit?.(mailbox);
    } catch (error) {
      this.report(error);
    }
  }

  inTurn<Value>(mailbox: Mailbox, size: number, work: () => Promise<Value>): Promise<Value> {
    return this.#options.inTurn?.(mailbox.id, size, work) ?? work();
  }

  report(error: unknown): void {
    try {
      (this.#options.onError ?? console.error)(error);
    } catch (failure) {
      console.error(failure);
    }
  }
}

export function isRemote(found: Mailbox | RemoteMailbox): found is RemoteMailbox {
  return typeof (found as RemoteMailbox).fetch === 'function';
}
