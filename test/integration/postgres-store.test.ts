import { describe, expect, test } from 'vitest';
import { postgresStore } from '../../src/exports/postgres.js';
import { storeContract } from '../../src/exports/store-contract.js';
import { MIRA, OSKAR, put, record, uidsOf } from '../../src/store/contract/clause.js';
import { closedAfterTest } from '../store/scratch.js';
import { query, usePostgres } from './postgres.js';

const postgres = usePostgres();
const open = (url, options) => closedAfterTest(postgresStore(url, options));

describe('the PostgreSQL store', () => {
  for (const { name, check } of storeContract) test(name, async () => check(open(await postgres.emptyDatabase())));

  test('is laid out once by workers that start together', async () => {
    const url = await postgres.emptyDatabase();
    await Promise.all(['a', 'b', 'c', 'd'].map((uid) => put(open(url), MIRA, record(uid))));
    expect(await uidsOf(open(url).read(MIRA).all())).toEqual(['a', 'b', 'c', 'd']);
  });

  test('locks one UID of one mailbox, and no more', async () => {
    const url = await postgres.emptyDatabase();
    const other = open(url, { lockTimeout: 200 });
    const attempt = (mailbox, lock) => other.transaction(mailbox, lock, async () => 'ran').catch(({ code }) => code);
    const attempts = await open(url).transaction(MIRA, ['a'], async () => [
      await attempt(MIRA, ['b']),
      await attempt(OSKAR, 'mailbox'),
      await attempt(MIRA, ['a']),
      await attempt(MIRA, 'mailbox'),
    ]);
    expect(attempts).toEqual(['ran', 'ran', 'unavailable', 'unavailable']);
  });

  test('refuses the format of a later release', async () => {
    const url = await postgres.emptyDatabase();
    await put(open(url), MIRA);
    await query(url, 'INSERT INTO imip_format VALUES (999)');
    await expect(put(open(url), MIRA)).rejects.toThrow(/format version 999.*Upgrade imip/);
  });

  test('is unavailable while the server is down, without showing the password, and then carries on', async () => {
    const store = open((await postgres.emptyDatabase()).replace('@', ':hunter2@'));
    await put(store, MIRA, record('kept'));
    const interrupted = store.transaction(MIRA, ['lost'], async (transaction) => {
      await transaction.put(record('lost'));
      await postgres.stop('SIGQUIT');
    });
    const failure = { code: 'unavailable', message: expect.not.stringContaining('hunter2') };
    await expect(interrupted).rejects.toMatchObject(failure);
    await expect(store.read(MIRA).get('kept')).rejects.toMatchObject(failure);
    await postgres.start();
    await put(store, MIRA, record('later'));
    expect(await uidsOf(store.read(MIRA).all())).toEqual(['kept', 'later']);
  });
});
