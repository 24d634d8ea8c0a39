import { type Address, type Part, parseBareAddresses } from '../../mime/index.js';
import type { Notice, UnreadableNotice } from '../../notices.js';
import { type Bounce, readBounce } from './bounce.js';
import { hasEmptyReturnPath, messageIdsIn, readDate, receivedFor } from './fields.js';
import type { Invitation } from './invitation-list.js';

const ADDRESSEE_FIELDS = ['to', 'cc', 'resent-to', 'resent-cc'];
/** What mail servers and forwarders note of the envelope. */
const DELIVERY_FIELDS = [
  'delivered-to',
  'x-delivered-to',
  'x-original-to',
  'envelope-to',
  'x-envelope-to',
  'x-forwarded-to',
  'bcc',
];
/** Far above one address with any name. */
const LONGEST_MAILBOX = 16 * 1024;

/** A mail or calendar file as it was received. The header is that of the outermost mail, and is read on demand. */
export class ReceivedMail {
  /** The part tree. `null` for a calendar file, and for a mail past one of the limits on its structure or header. */
  readonly root: Part | null;
  /** Equal copies count once; differing ones are all listed. */
  readonly invitations: Invitation[];
  /** Each repair and guess. */
  readonly notices: Notice[];
  /** Why it cannot be read at all, such as a limit or encryption. */
  readonly fault: UnreadableNotice | null;
  #from: Address | null | undefined;
  #bounce: Bounce | null | undefined;

  /** @internal */
  constructor(root: Part | null, invitations: Invitation[], notices: Notice[], fault: UnreadableNotice | null) {
    this.root = root;
    this.invitations = invitations;
    this.notices = notices;
    this.fault = fault;
  }

  /** Subject, decoded. */
  get subject(): string | null {
    return this.root?.header('subject') ?? null;
  }

  /** From. `null` if it is absent or names several, since it is then open who speaks. */
  get from(): Address | null {
    if (this.#from === undefined) this.#from = this.#soleAddress('from');
    return this.#from;
  }

  /** Sender. Anyone can write it. */
  get sender(): Address | null {
    return this.#soleAddress('sender');
  }

  /** The addresses in To and Cc, and those that it was resent or delivered to. */
  get recipients(): readonly string[] {
    return [...new Set([...this.addressees, ...this.deliveredTo])];
  }

  /** @internal Whom its writer addressed. */
  get addressees(): readonly string[] {
    return this.#addressesIn(ADDRESSEE_FIELDS);
  }

  /** @internal Where servers delivered it. Of the Received fields, the topmost that names a recipient counts. */
  get deliveredTo(): readonly string[] {
    const received = this.root?.rawHeaders('received').flatMap((field) => receivedFor(field) ?? []) ?? [];
    return [...this.#addressesIn(DELIVERY_FIELDS), ...received.slice(0, 1)];
  }

  /** @internal Anyone can write it. */
  get replyTo(): readonly string[] {
    return this.#addressesIn(['reply-to']);
  }

  /** Message-ID, with its angle brackets. */
  get messageId(): string | null {
    return this.#messageIds('message-id')[0] ?? null;
  }

  /** The thread, oldest first: References, else In-Reply-To. */
  get references(): readonly string[] {
    const references = this.#messageIds('references');
    return references.length > 0 ? references : this.#messageIds('in-reply-to');
  }

  /** Date, in milliseconds since 1970. */
  get date(): number | null {
    return readDate(this.root?.rawHeaders('date')[0] ?? '');
  }

  /** Whether a program sent it, so that no program may answer it (RFC 3834 §2). */
  get automatic(): boolean {
    if (this.root === null) return false;
    return this.root.rawHeaders('auto-submitted').some((how) => !/^no\b/i.test(how)) || hasEmptyReturnPath(this.root);
  }

  /** What it reports, if it is a delivery report. */
  get bounce(): Bounce | null {
    if (this.#bounce === undefined) this.#bounce = this.root && readBounce(this.root);
    return this.#bounce;
  }

  #addressesIn(names: readonly string[]): string[] {
    const fields = names.flatMap((name) => this.root?.rawHeaders(name) ?? []);
    return [...new Set(fields.flatMap((field) => [...parseBareAddresses(field)]))];
  }

  #soleAddress(name: string): Address | null {
    const fields = this.root?.rawHeaders(name) ?? [];
    if (fields.join().length > LONGEST_MAILBOX) return null;
    const [first = null, ...others] = this.root?.addresses(name) ?? [];
    return others.length === 0 ? first : null;
  }

  #messageIds(name: string): string[] {
    return messageIdsIn(this.root?.rawHeaders(name)[0] ?? '');
  }
}
