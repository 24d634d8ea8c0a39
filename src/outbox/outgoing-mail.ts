// A mail for an HTTP API. Some take the finished bytes, and others only its parts.
import type { CalendarMethod } from '../ical/index.js';
import { type Address, parseMessage } from '../mime/index.js';

/** `Uint8Array<ArrayBuffer>`, which `fetch` takes, in a spelling that TypeScript before 5.7 reads too. */
type UnsharedBytes = ReturnType<Uint8Array['slice']>;

/** One mail, both finished and in parts. */
export interface OutgoingMail {
  /** The Message-ID with its angle brackets. It is the same in every attempt. */
  readonly messageId: string;
  /** The owner. */
  readonly from: Address;
  /** Whom this call is to reach, 50 at most. */
  readonly to: string[];
  /** Plain text, in one line. */
  readonly subject: string;
  /** The plain text. */
  readonly text: string;
  /** A whole page. */
  readonly html: string;
  /** The fields that the other members do not give, such as Message-ID and In-Reply-To. */
  readonly headers: Record<string, string>;
  /** `type` is the Content-Type with the method, without which Outlook and Gmail show no buttons. */
  readonly calendar: {
    readonly method: CalendarMethod;
    readonly type: string;
    readonly filename: string;
    readonly content: string;
  };
  /** The other files. One with a `contentId` is named by `cid:` in the HTML or the calendar. */
  readonly attachments: {
    readonly filename: string;
    readonly type: string;
    readonly content: UnsharedBytes;
    readonly contentId: string | null;
  }[];
  /** The whole mail. Send this where the API takes it. */
  readonly raw: UnsharedBytes;
}

/**
 * Hands a mail to a provider. It fails by throwing, for now unless a {@link DeliveryError} says `permanent`, or by giving
 * a result that reports an error, such as a Response that is not `ok`.
 */
export type SendMail = (mail: OutgoingMail) => unknown;

const UNLIMITED = Number.MAX_SAFE_INTEGER;
const GIVEN_APART = /^(?:from|to|subject|date|mime-version|content-(?:type|transfer-encoding))$/i;

export function outgoingMailOf(raw: Uint8Array, { from, to }: { from: string; to: string[] }): OutgoingMail {
  // What the owner wrote is not held to the limits on strangers' mail.
  const root = parseMessage(raw, { limits: { messageSize: UNLIMITED, headerSize: UNLIMITED } });
  const leaves = Array.from(root.leaves());
  const calendar = leaves.find(({ type }) => type === 'text/calendar');
  const method = calendar?.parameters.method ?? 'PUBLISH';
  return {
    messageId: root.header('message-id') ?? '',
    from: { address: from, name: root.addresses('from')[0]?.name ?? null },
    to,
    subject: root.header('subject') ?? '',
    text: root.body('text/plain')?.text() ?? '',
    html: root.body('text/html')?.text() ?? '',
    headers: Object.fromEntries(
      Array.from(root.headers(), ([name]) => [name, root.rawHeaders(name).join(' ')] as const).filter(
        ([name]) => !GIVEN_APART.test(name),
      ),
    ),
    calendar: {
      method,
      type: `text/calendar; charset=utf-8; method=${method}`,
      filename: 'invite.ics',
      content: calendar?.text() ?? '',
    },
    attachments: leaves.flatMap((part) => {
      const { filename, type, contentId } = part;
      const isOther = filename !== null && type !== 'application/ics';
      return isOther ? { filename, type, content: part.bytes() as UnsharedBytes, contentId } : [];
    }),
    raw: raw as UnsharedBytes,
  };
}
