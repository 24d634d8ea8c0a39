import { EXPIRING_PREFIX, expiringName } from '../expiring-bookmarks.js';
import type { Store } from '../store.js';
import type { Database, Dialect } from './database.js';
import { eventStatements } from './event-table.js';
import { keyOf, textOfKey } from './key.js';
import { SqlMailbox } from './mailbox.js';
import { ManagedDatabase } from './managed.js';
import { SqlOutbox } from './outbox.js';
import { textOf } from './packed-rows.js';
import { SqlTimingIndex } from './timing-index.js';

const MAILBOX_TABLES = ['imip_events', 'imip_outbox', 'imip_automatic_mails', 'imip_bookmarks'];
const PRUNED_AT_ONCE = 1000;

/** The store on any SQL database. */
export function sqlStore(name: string, dialect: Dialect, open: () => Promise<Database>): Store {
  const database = new ManagedDatabase(name, dialect, open);
  const statements = eventStatements(dialect);
  const store: Store = {
    outbox: new SqlOutbox(database, dialect),
    read: (mailbox) => new SqlMailbox(database.committed, statements, mailbox),
    transaction: (mailbox, uids, work) =>
      database.transaction({ mailbox, uids }, (session) => work(new SqlMailbox(session, statements, mailbox))),
    async prune(before, now = before) {
      const remove = (table: string, key: string, condition: string, time: number | string = before) => {
        const some = `SELECT ${key} FROM ${table} WHERE ${condition} LIMIT ${PRUNED_AT_ONCE} ${dialect.skipLocked}`;
        return deleteInSteps(database, `DELETE FROM ${table} WHERE (${key}) IN (${some})`, time);
      };
      await remove('imip_automatic_mails', 'serial', 'created_at < $1');
      const tombstones = await remove('imip_events', 'mailbox, event', 'tombstone = 1 AND updated_at < $1');
      await remove('imip_events', 'mailbox, event', "tombstone_of = '' AND updated_at <= $1", now);
      await remove('imip_sections', 'mailbox, event, name', 'held_until <= $1', now);
      await remove('imip_bookmarks', 'mailbox, name', `name > '${EXPIRING_PREFIX}' AND name < $1`, expiringName(now));
      return { tombstones, sent: await remove('imip_outbox', 'serial', "status = 'sent' AND created_at < $1") };
    },
    async mailboxes() {
      const sql = `SELECT ${dialect.asBytes('mailbox')} AS name FROM imip_events GROUP BY mailbox`;
      const rows = await database.committed.rows<{ name: Uint8Array }>(sql);
      return rows.flatMap(({ name }) => textOfKey(textOf(name)) ?? []);
    },
    deleteMailbox: (mailbox) =>
      database.transaction({ mailbox, uids: 'mailbox' }, async (session) => {
        for (const table of MAILBOX_TABLES)
          await session.run(`DELETE FROM ${table} WHERE mailbox = $1`, [keyOf(mailbox)]);
      }),
    close: () => database.close(),
  };
  return Object.assign(store, { timingIndex: new SqlTimingIndex(store, database.committed, dialect) });
}

/** Short transactions let mail in between. */
async function deleteInSteps(database: Database, sql: string, before: number | string): Promise<number> {
  for (let total = 0; ; await new Promise((resolve) => setTimeout(resolve))) {
    const deleted = await database.transaction('rows', (session) => session.run(sql, [before]));
    total += deleted;
    if (deleted < PRUNED_AT_ONCE) return total;
  }
}
