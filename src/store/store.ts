/** What is kept for one UID in one mailbox. Times are epoch milliseconds throughout this file. */
export interface EventRecord {
  readonly uid: string;
  /** The scheduling state as JSON text, which a store does not look into. */
  readonly state: string;
  /** Covers every occurrence; `to` is null for an endless series. Null when nothing is on the calendar. */
  readonly span: { readonly from: number; readonly to: number | null } | null;
  /** The mails that the state holds aside, so that they can be counted and found. */
  readonly held: readonly { readonly sender: string; readonly receivedAt: number }[];
  /** True when only the memory of a cancelled or never-seen event is left, which pruning may remove. */
  readonly tombstone: boolean;
  readonly updatedAt: number;
}

/** Something to hand to the outside after the commit, at least once. */
export interface NewOutboxItem {
  /** Unique in its mailbox. For a mail it is the Message-ID. */
  readonly id: string;
  readonly kind: 'mail' | 'webhook' | 'caldav';
  /** The event that it is about. */
  readonly uid: string | null;
  /** The envelope of a mail; empty for other kinds. */
  readonly from: string;
  readonly to: readonly string[];
  /** One line for listings: a mail's subject. */
  readonly subject: string;
  readonly body: Uint8Array;
  /** Written by a policy or a protocol rule, not at a person's request. */
  readonly automatic: boolean;
  readonly createdAt: number;
}

/** An outbox item with the state of its delivery. */
export interface OutboxItem extends NewOutboxItem {
  readonly mailbox: string;
  readonly status: 'waiting' | 'sent' | 'failed';
  readonly attempts: number;
  /** A waiting item is not claimed before this time. */
  readonly dueAt: number;
  readonly lastError: string | null;
  /** The stored item cannot be read whole, as `lastError` says. Fields that were lost are empty, and it is never sent. */
  readonly damaged?: true;
}

/** Reads one mailbox. Inside a transaction it sees that transaction's writes. */
export interface MailboxReader {
  get(uid: string): Promise<EventRecord | undefined>;
  /** The records whose span overlaps `[from, to)`, in any order. Read lazily: callers may stop early. */
  overlapping(from: number, to: number): AsyncIterable<EventRecord>;
  /** Every record, by UID. */
  all(): AsyncIterable<EventRecord>;
  /** The records that hold mail aside. */
  holding(): Promise<EventRecord[]>;
  /** How many mails from `sender`, received at or after `since`, are held. */
  countHeld(sender: string, since: number): Promise<number>;
  /** How many automatic mails to `recipient`, in any letter case, were queued at or after `since`. */
  countAutomatic(recipient: string, since: number): Promise<number>;
  /** A named place in an outside source, such as an IMAP folder. */
  getBookmark(name: string): Promise<string | undefined>;
}

/** Writes to one mailbox. All of it is committed, or none. */
export interface MailboxTransaction extends MailboxReader {
  put(record: EventRecord): Promise<void>;
  delete(uid: string): Promise<void>;
  /** Adds a waiting item, due at once. An id that is already there is left as it is. */
  enqueue(item: NewOutboxItem): Promise<void>;
  setBookmark(name: string, value: string): Promise<void>;
}

/** Narrows the outbox. What is left out matches everything. */
export interface OutboxFilter {
  readonly mailbox?: string;
  readonly kinds?: readonly OutboxItem['kind'][];
  readonly statuses?: readonly OutboxItem['status'][];
  readonly ids?: readonly string[];
  /** @internal Spares reading the other items. A store may ignore it. */
  readonly dueAfter?: number;
  /** @internal Lets mailboxes take turns. A store may ignore it. */
  readonly exceptMailboxes?: readonly string[];
}

/** The outbox of all mailboxes. */
export interface Outbox {
  /** Oldest first. */
  list(filter?: OutboxFilter): Promise<OutboxItem[]>;
  /** How many items match. */
  count(filter?: OutboxFilter): Promise<number>;
  /**
   * Takes up to `limit` waiting items that are due at `now`, longest due first, and makes them due again at `until`.
   * A damaged item among them is marked as failed instead, and may be reported to `onDamaged`.
   */
  claim(
    filter: OutboxFilter,
    lease: { now: number; until: number; limit: number; onDamaged?: (item: OutboxItem) => void },
  ): Promise<OutboxItem[]>;
  /** Records the item's `status`, `attempts`, `dueAt`, `lastError` and remaining recipients. */
  update(item: OutboxItem): Promise<void>;
  /** Deletes an item, whatever its status and even if it is damaged. Returns false if it was not there. */
  remove?(item: Pick<OutboxItem, 'mailbox' | 'id'>): Promise<boolean>;
}

/** Keeps any number of mailboxes apart. When it is away, locked or full, it throws an `unavailable` ImipError. */
export interface Store {
  read(mailbox: string): MailboxReader;
  /**
   * Runs `work` once, alone among the transactions that name any of the same UIDs (with `'mailbox'`, among all of that
   * mailbox). It resolves after a durable commit, and rolls back when `work` throws. `work` must not start another
   * transaction or change the `outbox` of the same store, since that may wait for this one.
   */
  transaction<Value>(
    mailbox: string,
    lock: readonly string[] | 'mailbox',
    work: (transaction: MailboxTransaction) => Promise<Value>,
  ): Promise<Value>;
  readonly outbox: Outbox;
  /**
   * Removes the tombstones last changed, and the sent items queued, before the given time. The built-in stores also
   * remove what has expired by `now`, or without it by that time: held mail, and each bookmark whose name starts with
   * `imip:until:` and its end.
   */
  prune(before: number, now?: number): Promise<{ tombstones: number; sent: number }>;
  /** The ids of at least those mailboxes that have a record, in any order. `upcoming` needs them. */
  mailboxes?(): Promise<string[]>;
  deleteMailbox(mailbox: string): Promise<void>;
  close(): Promise<void>;
}
