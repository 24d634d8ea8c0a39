import type { StoreClause } from './clause.js';
import { outboxClauses } from './outbox.js';
import { recordClauses } from './records.js';
import { transactionClauses } from './transactions.js';

export type { StoreClause };

/**
 * What a store must do, as checks for any test runner.
 *
 * @example
 * for (const { name, check } of storeContract) test(name, () => check(myEmptyStore()));
 */
export const storeContract: readonly StoreClause[] = [...recordClauses, ...transactionClauses, ...outboxClauses];
