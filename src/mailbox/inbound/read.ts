import { groupBy } from '../../group-by.js';
import type { Entry, ReadOptions } from '../../ical/index.js';
import { authenticationResults, Copies, type ReceivedMail, readMail, verifyDkim } from '../../imip/index.js';
import {
  type Finding,
  finding,
  type IncomingMessage,
  identityOf,
  notice,
  type SchedulingNoticeCode,
  withIdentities,
  withSoundEntries,
} from '../../itip/index.js';
import { LimitError } from '../../limits.js';
import { isStream, type MailInput, type MailStream, readAll } from '../../mime/index.js';
import { type Notice, Notices } from '../../notices.js';
import type { Store } from '../../store/index.js';
import type { MailboxOptions, ProcessOptions, Settings } from '../options.js';
import { plainResult, type Result } from '../results.js';
import { commonMethod } from './common-method.js';
import { deliveryOf } from './delivery.js';
import { isForwardedAsReply } from './forwarded-reply.js';
import { type Found, withLegsJoined, withoutEarlierVersions } from './several-parts.js';
import { spelledAsIn } from './spelling.js';
import { unwrapped } from './wrapped-uid.js';

const MOST_REPLY_TO = 5;
/** Outlook answers one event in a mail, and each of these costs a look into the store. */
const MOST_WRAPPED = 5;

export type MailSource = MailInput | MailStream | InboundMail;

export interface InboundMessage {
  readonly kind: 'message';
  readonly uid: string;
  readonly message: IncomingMessage;
  /** The mailbox accepts only known senders, and this is none. */
  readonly isFromStranger?: boolean;
  readonly notices: readonly Notice[];
}

export interface InboundBounce {
  readonly kind: 'bounce';
  readonly uid: string;
  readonly failed: readonly string[];
  /** Of the mail that it reports on. */
  readonly messageId: string | null;
  readonly known: Pick<Result, 'from' | 'notices'>;
}

/** What a mail brings for one UID: a message, a delivery report, or nothing but the reason why not. */
export type InboundItem = InboundMessage | InboundBounce | { readonly kind: 'decided'; readonly result: Result };

/** What all parts of a mail say about one UID. */
interface Message {
  readonly method: string | null;
  readonly entries: readonly Entry[];
  readonly conflicts: boolean;
  readonly isReturned: boolean;
  /** What was chosen or left out. */
  readonly notices: readonly Notice[];
}

type Trust = Pick<MailboxOptions, 'authservIds' | 'dkim'>;
type Authentication = IncomingMessage['authentication'];
export type Verifications = Map<Trust['dkim'], Promise<Authentication>>;

/** A mail that has been read, for any number of mailboxes that have these limits and zone aliases. */
export class InboundMail {
  readonly received: ReceivedMail;
  readonly found: readonly Found[];
  readonly notices: readonly Notice[];
  readonly #reported = new Map<string, Authentication>();
  readonly #verified: Verifications;
  readonly #copies = new Copies();
  #messages: ReadonlyMap<string | null, Message> | undefined;

  /** `verified` carries the DKIM checks over from an earlier reading of the same bytes. */
  constructor(input: MailInput, options: ReadOptions, verified: Verifications = new Map()) {
    this.#verified = verified;
    this.received = readMail(input, options);
    const guesses = new Set<SchedulingNoticeCode>();
    this.found = withLegsJoined(this.received.invitations).flatMap((invitation) => {
      const entries = withIdentities(invitation.method, invitation.components, (code) => guesses.add(code));
      return entries.map((entry) => ({ invitation, entry }));
    });
    this.notices = [...this.received.notices, ...Array.from(guesses, notice)];
  }

  /** By UID. */
  get messages(): ReadonlyMap<string | null, Message> {
    this.#messages ??= new Map(
      Array.from(
        groupBy(this.found, ({ entry }) => entry.uid),
        ([uid, all]) => [uid, messageIn(all, this.#copies)],
      ),
    );
    return this.#messages;
  }

  /** Each check is made once, whichever mailboxes ask for it. Mail that brings no message needs none. */
  async authenticate({ authservIds, dkim }: Trust): Promise<Authentication> {
    const mail = this.received;
    if (mail.root === null || this.found.length === 0 || mail.bounce) return undefined;
    const names = JSON.stringify(authservIds);
    if (authservIds?.length && !this.#reported.has(names))
      this.#reported.set(names, authenticationResults(mail, authservIds));
    const reported = this.#reported.get(names);
    if (!dkim || (reported ?? 'none') !== 'none') return reported;
    if (!this.#verified.has(dkim)) this.#verified.set(dkim, verifyDkim(mail, dkim === true ? {} : dkim));
    return this.#verified.get(dkim);
  }
}

/** Reads and authenticates a mail. */
export async function readItems(
  source: MailSource,
  settings: Settings,
  store: Store,
  options: ProcessOptions,
): Promise<InboundItem[]> {
  const input = isStream(source) ? await readAll(source, settings.limits).catch(unlessPastLimit) : source;
  if (input instanceof LimitError)
    return [{ kind: 'decided', result: plainResult(finding('limit-exceeded', input.message)) }];
  const inbound = input instanceof InboundMail ? input : new InboundMail(input, settings);
  const { received: mail, found } = inbound;
  const { fault } = mail;
  if (fault) return [decided({ outcome: 'rejected', reason: { code: fault.code, message: fault.message } }, mail)];
  const reported = () => (settings.authservIds?.length ? authenticationResults(mail, settings.authservIds) : undefined);
  if (mail.bounce && (options.authentication ?? reported()) === 'fail') {
    return [decided(finding('authentication-failed'), mail, { uid: found[0]?.entry.uid ?? null })];
  }
  if (mail.bounce) return bounceIn(mail, found, settings, store);
  if (found.length === 0) return [decided(finding('no-calendar'), mail)];

  const { from, messageId, date } = mail;
  const { owner } = settings;
  const { addressed, isIndirect, aliases } = deliveryOf(
    mail,
    found.map(({ entry }) => entry),
    owner,
    options.addressed,
  );
  const replyTo = mail.replyTo.slice(0, MOST_REPLY_TO);
  const header = {
    messageId,
    date,
    addressed,
    aliases,
    replyTo: replyTo.length > 0 ? replyTo : undefined,
    authentication: options.authentication ?? (await inbound.authenticate(settings)),
  };
  const items = Array.from(inbound.messages, ([uid, said]): InboundItem => {
    const { method, entries, conflicts, isReturned } = said;
    if (uid === null) return decided(finding('missing-uid'), mail, { method, entries });
    if (conflicts) return decided(finding('conflicting-parts'), mail, { method, entries });
    if (mail.root !== null && from === null) return decided(finding('missing-from'), mail, { method, entries });
    if (isReturned) return decided(finding('stray-bounce'), mail, { method, entries });
    const isByAlias = isIndirect && method === 'REQUEST' && !entries.some((entry) => owner.attendeeIn(entry));
    const notices = inbound.notices.concat(said.notices, isByAlias ? notice('delivered-by-alias') : []);
    const message = {
      method,
      entries,
      from: from && { ...from, address: spelledAsIn(entries, from.address) },
      sender: mail.sender && spelledAsIn(entries, mail.sender.address),
      ...header,
    };
    if (!isForwardedAsReply(message, owner)) return { kind: 'message', uid, message, notices };
    const invitation = { ...message, method: 'REQUEST' };
    return { kind: 'message', uid, message: invitation, notices: [...notices, notice('forwarded-as-reply')] };
  });
  for (const [at, item] of items.slice(0, MOST_WRAPPED).entries()) {
    if (item.kind !== 'message') continue;
    const inner = unwrapped(item.uid, item.message);
    // An event that came from Outlook may be stored under the wrapped UID.
    if (inner && !(await store.read(settings.id).get(item.uid)))
      items[at] = { ...item, ...inner, notices: [...item.notices, notice('wrapped-uid')] };
  }
  return items;
}

function unlessPastLimit(error: unknown): LimitError {
  if (error instanceof LimitError) return error;
  throw error;
}

function decided(why: Finding, { from, notices }: ReceivedMail, known: Partial<Result> = {}): InboundItem {
  return { kind: 'decided', result: plainResult(why, { from, notices, ...known }) };
}

/** RFC 9671 §4: parts that mean the same count once, and parts that disagree are refused. */
function messageIn(all: readonly Found[], copies: Copies): Message {
  const isReturned = all.every(({ invitation }) => invitation.origin === 'bounce');
  // What the mail itself says outweighs what it quotes.
  const own = all.filter(({ invitation }) => invitation.origin === 'mail' || invitation.origin === 'file');
  const found = own.length > 0 ? own : withoutEarlierVersions(all);
  const named = found.flatMap(({ invitation }) => invitation.method ?? []);
  const common = commonMethod(found);
  const notices = new Notices();
  if (own.length === 0 && found.length < all.length) notices.all.push(notice('partly-outdated'));
  const written = { method: common ?? named[0] ?? null, entries: found.map(({ entry }) => entry) };
  const message = { ...written, conflicts: false, isReturned, notices: notices.all };
  if (found.every(({ invitation }) => invitation === found[0]?.invitation)) return message;
  // An unsound copy contradicts nothing.
  const { method, entries } = withSoundEntries(written, notices);
  const chosen = Array.from(groupBy(entries, identityOf).values(), (same) => copies.choose(same, method));
  if (common === undefined || chosen.includes(null)) return { ...message, conflicts: true };
  if (named.some((one) => one !== common)) {
    notices.add('methods-differ', `The parts of the mail name different methods; it was read as ${common}.`);
  }
  if (chosen.length < entries.length) {
    notices.add('copies-differ', 'Two copies of the event differ, but mean the same times; they were read as one.');
  }
  return { ...message, entries: chosen.filter((entry) => entry !== null) };
}

/** Many servers return only the header, so the outbox is asked which event the mail was about. */
async function bounceIn(
  mail: ReceivedMail,
  found: readonly Found[],
  { id }: Settings,
  store: Store,
): Promise<InboundItem[]> {
  const { failed = [], messageId = null } = mail.bounce ?? {};
  const returned = found.find(({ invitation }) => invitation.method === 'REQUEST' || invitation.method === 'CANCEL');
  const sent =
    !returned && messageId && failed.length > 0 ? await store.outbox.list({ mailbox: id, ids: [messageId] }) : [];
  const uid = returned?.entry.uid ?? sent[0]?.uid;
  if (uid) return [{ kind: 'bounce', uid, failed, messageId, known: { from: mail.from, notices: mail.notices } }];
  return [
    decided(finding(found.length > 0 ? 'stray-bounce' : 'no-calendar'), mail, { uid: found[0]?.entry.uid ?? null }),
  ];
}
