import type { Entry } from '../../ical/index.js';
import type { Invitation, ReceivedMail } from '../../imip/index.js';
import type { Reading } from '../options/reading.js';
import { abridged, block, shortened, table } from '../terminal/layout.js';
import { counted, dim, type Line } from '../terminal/text.js';
import { attendeeLines, descriptionLines, entryDetails, noticeLines, personName, title } from './events.js';

const MOST_ATTENDEES = 20;
const KINDS: Readonly<Record<string, string>> = {
  VTODO: 'task',
  VJOURNAL: 'journal entry',
  VFREEBUSY: 'free/busy time',
};
const ORIGINS: Readonly<Record<string, string>> = { forward: 'forwarded', bounce: 'inside a bounce' };

/** A leaf of a mail's part tree. */
export interface Leaf {
  readonly id: string;
  readonly type: string;
  readonly filename: string | null;
  readonly size: number;
  readonly sha256: string;
}

export type Inspection = Pick<ReceivedMail, 'subject' | 'invitations' | 'notices' | 'fault'>;

/** What one mail holds, under the name of its file. */
export function inspectionLines(name: string, mail: Inspection, leaves: readonly Leaf[], reading: Reading): Line[] {
  const { subject, invitations, notices, fault } = mail;
  const found = invitations.flatMap((invitation) =>
    invitation.components.flatMap((entry, index, entries) =>
      entryBlock(entry, entries[index - 1], invitation, reading),
    ),
  );
  const parts = table(leaves.map(({ id, type, size, filename }) => [id, type, counted(size, 'byte'), filename ?? '']));
  return [
    [dim(subject ? `${name} · ${shortened(subject)}` : name)],
    ...found,
    ...(fault ? block('unread', 'red', [fault.message, dim(` (${fault.code})`)]) : []),
    ...(found.length === 0 && !fault ? block('none', 'dim', ['no calendar data']) : []),
    ...section('notices', noticeLines(notices)),
    ...section('parts', parts),
  ];
}

function entryBlock(entry: Entry, before: Entry | undefined, { method, origin }: Invitation, reading: Reading): Line[] {
  const isRepeated = before?.uid === entry.uid && before.description === entry.description;
  const remarks = [KINDS[entry.type], ORIGINS[origin]].flatMap((remark) => (remark ? [dim(` · ${remark}`)] : []));
  return block(
    shortened(method?.toLowerCase() ?? 'calendar', 20),
    method === 'CANCEL' ? 'red' : 'cyan',
    [title(entry.summary), ...remarks],
    [
      ...entryDetails(entry, reading),
      ['about', ...(isRepeated ? [] : descriptionLines(entry))],
      ['organizer', entry.organizer && personName(entry.organizer)],
      ['attendees', ...abridged(attendeeLines(entry.attendees), MOST_ATTENDEES)],
      ['comment', entry.comment && shortened(entry.comment)],
      ['uid', entry.uid && [entry.uid, dim(entry.sequence > 0 ? ` (sequence ${entry.sequence})` : '')]],
      ['faults', ...noticeLines(entry.faults)],
    ],
  );
}

function section(word: string, lines: readonly (Line | string)[]): Line[] {
  return lines.flatMap((line, index) =>
    block(index === 0 ? word : '', 'dim', typeof line === 'string' ? [line] : line),
  );
}
