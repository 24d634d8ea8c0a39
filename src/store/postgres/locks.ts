import { createHash } from 'node:crypto';
import type { Lock } from '../sql/database.js';

// PostgreSQL's lock table has room for 64 locks a transaction, on average. Past this, the whole mailbox is taken.
const MOST_UID_LOCKS = 32;

/**
 * The statements that take advisory locks until the end of the transaction. A mailbox is shared by those who lock UIDs
 * in it. Everyone takes their locks in one order, so none can wait for each other in a circle.
 */
export function lockStatements(lock: Lock): string[] {
  if (lock === 'rows') return [];
  if (lock === 'schema') return [exclusive(numberOf())];
  const { mailbox, uids } = lock;
  if (uids === 'mailbox' || uids.length > MOST_UID_LOCKS) return [exclusive(numberOf(mailbox))];
  const numbers = uids.map((uid) => numberOf(mailbox, uid)).sort();
  return [`SELECT pg_advisory_xact_lock_shared(${numberOf(mailbox)})`, ...numbers.map(exclusive)];
}

function exclusive(number: string): string {
  return `SELECT pg_advisory_xact_lock(${number})`;
}

function numberOf(...names: string[]): string {
  return createHash('sha256')
    .update(JSON.stringify(['imip', ...names]))
    .digest()
    .readBigInt64BE()
    .toString();
}
