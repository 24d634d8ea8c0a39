import { describe, expect, test } from 'vitest';
import { storeContract } from '../../src/exports/store-contract.js';
import { memoryStore } from '../../src/store/index.js';
import { scratchStore } from './scratch.js';

describe.each([
  ['the memory store', memoryStore],
  ['the SQLite store', scratchStore],
])('%s', (_, emptyStore) => {
  for (const { name, check } of storeContract) test(name, () => check(emptyStore()));
});

describe('the contract', () => {
  const faults = {
    'mixes up mailboxes': (store) => ({ read: () => store.read('mira@example.com') }),
    'takes no locks': (store) => ({
      transaction: (mailbox, lock, work) =>
        work(
          new Proxy(
            {},
            {
              get:
                (_, method) =>
                (...values) =>
                  store.transaction(mailbox, lock, (real) => real[method](...values)),
            },
          ),
        ),
    }),
    'prunes too much': (store) => ({ prune: (before) => store.prune(before + 1) }),
  };

  test.each([
    ['mixes up mailboxes', 'lets no mailbox see or change another'],
    ['takes no locks', 'runs transactions on the same UID one after another'],
    ['prunes too much', 'prunes old tombstones and old sent items, and nothing else'],
  ])('fails a store that %s', async (fault, clause) => {
    const store = memoryStore();
    const { check } = storeContract.find(({ name }) => name === clause);
    await expect(check({ ...store, ...faults[fault](store) })).rejects.toMatchObject({ code: 'ERR_ASSERTION' });
  });
});
