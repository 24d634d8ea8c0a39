// What makes a reminder go out once: each mailbox has a bookmark with those that were queued lately. It changes in the
// same commit as the outbox, and forgets a reminder an hour after its occurrence began.
import { createHash } from 'node:crypto';
import type { UpcomingOccurrence } from '../mailbox/index.js';
import type { MailboxReader, MailboxTransaction, Store } from '../store/index.js';
import { HOUR, utc } from '../time/index.js';

/** One queued reminder. */
export interface Mark {
  /** A hash of the UID, which can have any length. */
  readonly event: string;
  /** The occurrence's original start; null if the event does not recur. */
  readonly date: number | null;
  /** The start that it is about. */
  readonly start: number;
  /** The id of its outbox item. */
  readonly item: string;
}

/** Names the bookmark, and its lock as if it were a UID. */
const NAME = 'imip:reminders';
/** A series every second must not be a webhook every second. */
const MOST_IN_AN_HOUR = 12;
/** Each reminder reads all of its mailbox's marks. Invitations that the owner has not answered may not use them up. */
const [MOST_MARKS, MOST_FOR_UNANSWERED] = [10_000, 2000];

export function eventKeyOf(uid: string): string {
  return createHash('sha256').update(uid).digest('base64url').slice(0, 22);
}

export function dateKeyOf({ recurrenceId }: UpcomingOccurrence): Mark['date'] {
  return recurrenceId?.instantIn(utc) ?? null;
}

export class Marks {
  readonly #byEvent = new Map<string, Mark[]>();
  #count = 0;

  static async read(reader: MailboxReader): Promise<Marks> {
    return new Marks(parsed(await reader.getBookmark(NAME)));
  }

  /** Changes a mailbox's marks, alone among all the workers of a store. */
  static change(
    store: Store,
    mailbox: string,
    work: (marks: Marks, transaction: MailboxTransaction) => Promise<void> | void,
  ): Promise<void> {
    return store.transaction(mailbox, [NAME], async (transaction) => {
      const marks = await Marks.read(transaction);
      await work(marks, transaction);
      await transaction.setBookmark(NAME, JSON.stringify(marks.#all));
    });
  }

  private constructor(marks: readonly Mark[]) {
    const oldest = Date.now() - HOUR;
    for (const mark of marks) if (mark.start > oldest) this.#set(mark.event, [...this.#of(mark.event), mark]);
  }

  get #all(): Mark[] {
    return [...this.#byEvent.values()].flat();
  }

  find(item: string): Mark | undefined {
    return this.#all.find((mark) => mark.item === item);
  }

  hasRoom(isAnswered: boolean): boolean {
    return this.#count < (isAnswered ? MOST_MARKS : MOST_FOR_UNANSWERED);
  }

  /**
   * Whether an event has yet to get a reminder for this start, and has not had too many. The date does not count, since
   * an update can give the same meeting another or none.
   */
  wants({ event, date, start }: Omit<Mark, 'item'>): boolean {
    const own = this.#of(event);
    if (own.some((mark) => mark.start === start)) return false;
    return own.filter((mark) => mark.date !== date && Math.abs(mark.start - start) < HOUR).length < MOST_IN_AN_HOUR;
  }

  /** It takes the place of the occurrence's mark for another start, whose item is then out of date. */
  add(mark: Mark): void {
    const isOther = ({ date, start }: Mark) => date !== mark.date && (date ?? start) !== (mark.date ?? mark.start);
    this.#set(mark.event, [...this.#of(mark.event).filter(isOther), mark]);
  }

  remove({ event, item }: Mark): void {
    const others = this.#of(event).filter((mark) => mark.item !== item);
    this.#set(event, others);
  }

  #set(event: string, marks: Mark[]): void {
    this.#count += marks.length - this.#of(event).length;
    this.#byEvent.set(event, marks);
  }

  #of(event: string): readonly Mark[] {
    return this.#byEvent.get(event) ?? [];
  }
}

/** Damage costs a repeated reminder at worst. */
function parsed(text = '[]'): Mark[] {
  try {
    return JSON.parse(text).filter((mark: Partial<Mark> | null) => typeof mark?.start === 'number');
  } catch {
    return [];
  }
}
