import { type ReceivedMail, readMail } from '../../imip/index.js';
import { LimitError, type Limits } from '../../limits.js';
import type { UnreadableNotice } from '../../notices.js';
import type { Reading } from '../options/reading.js';
import type { Input } from './inputs.js';

export type Received = Pick<ReceivedMail, 'subject' | 'recipients' | 'invitations' | 'notices' | 'fault' | 'root'>;

/** Reads an input, which may be one whose bytes were never loaded. */
export function receive({ bytes }: Input, { limits, zoneAliases }: Reading): Received {
  if (bytes) return readMail(bytes, { limits, zoneAliases });
  return { subject: null, recipients: [], invitations: [], notices: [], fault: oversized(limits), root: null };
}

/** The reason for turning down a mail past the size limit. */
export function oversized(limits: Limits): UnreadableNotice {
  const { message } = new LimitError('messageSize', limits.messageSize);
  return { code: 'limit-exceeded', message };
}
