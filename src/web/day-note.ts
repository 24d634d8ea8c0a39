import { sha256 } from '#runtime';
import { expiringName, type MailboxReader, type MailboxTransaction } from '../store/index.js';
import { DAY } from '../time/index.js';

/** A value that a mailbox keeps for 24 hours from its last write, in a bookmark that pruning then removes. */
export class DayNote<Value> {
  /** Whoever writes the note locks this. */
  readonly lock: string;
  readonly #now: number;

  constructor(subject: readonly string[], now: Date) {
    this.lock = sha256([JSON.stringify(subject)], 'base64url');
    this.#now = now.getTime();
  }

  /** Tomorrow's is looked for too, since another process's clock may be past midnight already. */
  async read(reader: MailboxReader): Promise<Value | undefined> {
    for (const writtenAt of [this.#now + DAY, this.#now, this.#now - DAY]) {
      const text = await reader.getBookmark(this.#nameOn(writtenAt));
      if (text === undefined) continue;
      const { at, value }: { at: number; value: Value } = JSON.parse(text);
      return at + DAY > this.#now ? value : undefined;
    }
    return undefined;
  }

  write(stored: MailboxTransaction, value: Value): Promise<void> {
    return stored.setBookmark(this.#nameOn(this.#now), JSON.stringify({ at: this.#now, value }));
  }

  #nameOn(time: number): string {
    return expiringName((Math.floor(time / DAY) + 2) * DAY, this.lock);
  }
}
