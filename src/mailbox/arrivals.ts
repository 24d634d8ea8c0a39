import type { Entry } from '../ical/index.js';
import { authenticationResults, type Invitation, type ReceivedMail, readMail, verifyDkim } from '../imip/index.js';
import { contentOf, type Finding, finding, groupBy, type IncomingMessage, identityOf } from '../itip/index.js';
import type { MailInput } from '../mime/index.js';
import type { Notice } from '../notices.js';
import type { Store } from '../store/index.js';
import type { ProcessOptions, Settings } from './options.js';
import { plainResult, type Result } from './results.js';

/** What a mail brings for one UID: a message, a delivery report, or nothing but the reason why not. */
export type Arrival =
  | {
      readonly kind: 'message';
      readonly uid: string;
      readonly message: IncomingMessage;
      readonly notices: readonly Notice[];
    }
  | {
      readonly kind: 'bounce';
      readonly uid: string;
      readonly failed: readonly string[];
      readonly known: Partial<Result>;
    }
  | { readonly kind: 'decided'; readonly result: Result };

interface Said {
  readonly invitation: Invitation;
  readonly entry: Entry;
}

/** Reads a mail, and does all that needs no lock. */
export async function arrivalsIn(
  input: MailInput,
  settings: Settings,
  store: Store,
  options: ProcessOptions,
): Promise<Arrival[]> {
  const mail = readMail(input, settings);
  const { fault, notices } = mail;
  if (fault) return [decided({ outcome: 'rejected', reason: { code: fault.code, message: fault.message } }, mail)];
  const said: Said[] = [];
  for (const invitation of mail.invitations)
    for (const entry of invitation.components) said.push({ invitation, entry });
  if (mail.bounce) return bounceIn(mail, said, settings, store);
  if (said.length === 0) return [decided(finding('no-calendar'), mail)];

  const { from, messageId, date } = mail;
  const addressed = options.addressed || mail.recipients.some((address) => settings.owner.is(address));
  const heading = {
    from,
    sender: mail.sender?.address ?? null,
    messageId,
    date,
    addressed,
    authentication: await authenticate(mail, settings),
  };
  return Array.from(
    groupBy(said, ({ entry }) => entry.uid),
    ([uid, all]): Arrival => {
      const { method, entries, conflicts } = messageIn(all);
      if (uid === null) return decided(finding('missing-uid'), mail, { method, entries });
      if (conflicts) return decided(finding('conflicting-parts'), mail, { method, entries });
      if (mail.root !== null && from === null) return decided(finding('missing-from'), mail, { method, entries });
      if (all.every(({ invitation }) => invitation.origin === 'bounce'))
        return decided(finding('stray-bounce'), mail, { method, entries });
      return { kind: 'message', uid, message: { method, entries, ...heading }, notices };
    },
  );
}

function decided(found: Finding, { from, notices }: ReceivedMail, known: Partial<Result> = {}): Arrival {
  return { kind: 'decided', result: plainResult(found, { from, notices, ...known }) };
}

/** RFC 9671 §4: parts that say the same count once, and parts that disagree are refused. */
function messageIn(all: readonly Said[]): { method: string | null; entries: Entry[]; conflicts: boolean } {
  // What the mail itself says outweighs what it quotes.
  const own = all.filter(({ invitation }) => invitation.origin === 'mail' || invitation.origin === 'file');
  const said = own.length > 0 ? own : all;
  const first = said[0]?.invitation;
  if (said.every(({ invitation }) => invitation === first)) {
    return { method: first?.method ?? null, entries: said.map(({ entry }) => entry), conflicts: false };
  }
  const methods = new Set(said.flatMap(({ invitation }) => invitation.method ?? []));
  const copies = [
    ...groupBy(
      said.map(({ entry }) => entry),
      identityOf,
    ).values(),
  ];
  const differ = (entries: Entry[]) => new Set(entries.map((entry) => contentOf(entry, ['DTSTAMP']))).size > 1;
  const entries = copies.flatMap((same) => same.slice(0, 1));
  return { method: [...methods][0] ?? null, entries, conflicts: methods.size > 1 || copies.some(differ) };
}

async function authenticate(
  mail: ReceivedMail,
  { authservIds, dkim }: Settings,
): Promise<IncomingMessage['authentication']> {
  if (mail.root === null) return undefined;
  const reported = authservIds?.length ? authenticationResults(mail, authservIds) : undefined;
  return dkim && (reported ?? 'none') === 'none' ? verifyDkim(mail, dkim === true ? {} : dkim) : reported;
}

/** Many servers return only the header, so the outbox is asked which event the mail was about. */
async function bounceIn(mail: ReceivedMail, said: readonly Said[], { id }: Settings, store: Store): Promise<Arrival[]> {
  const { failed = [], messageId } = mail.bounce ?? {};
  const returned = said.find(({ invitation }) => invitation.method === 'REQUEST' || invitation.method === 'CANCEL');
  const sent =
    !returned && messageId && failed.length > 0 ? await store.outbox.list({ mailbox: id, ids: [messageId] }) : [];
  const uid = returned?.entry.uid ?? sent[0]?.uid;
  if (uid) return [{ kind: 'bounce', uid, failed, known: { from: mail.from, notices: mail.notices } }];
  return [
    decided(finding(said.length > 0 ? 'stray-bounce' : 'no-calendar'), mail, { uid: said[0]?.entry.uid ?? null }),
  ];
}
