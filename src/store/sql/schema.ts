import { ImipError } from '../../errors.js';
import type { Database, Dialect, Session } from './database.js';

/** The statements that lead from one format version to the next. */
export type Migration = (dialect: Dialect) => string[];

/**
 * The first one makes version 1 of an empty database. One that has been released is never changed: add another.
 * Columns of the key type hold `keyOf` a text. Times are epoch milliseconds, and an endless span ends at infinity.
 */
export const migrations: readonly Migration[] = [
  ({ key, bytes, serial }) => [
    `CREATE TABLE imip_events (
      mailbox ${key} NOT NULL,
      event ${key} NOT NULL,
      span_node INTEGER,
      span_from DOUBLE PRECISION,
      span_to DOUBLE PRECISION,
      tombstone INTEGER NOT NULL,
      updated_at DOUBLE PRECISION NOT NULL,
      uid_json TEXT NOT NULL,
      held_json TEXT,
      state TEXT NOT NULL,
      PRIMARY KEY (mailbox, event))`,
    'CREATE INDEX imip_events_by_start ON imip_events (mailbox, span_node, span_from) WHERE span_node IS NOT NULL',
    'CREATE INDEX imip_events_by_end ON imip_events (mailbox, span_node, span_to) WHERE span_node IS NOT NULL',
    'CREATE INDEX imip_tombstones ON imip_events (updated_at) WHERE tombstone = 1',
    `CREATE TABLE imip_held (
      mailbox ${key} NOT NULL,
      event ${key} NOT NULL,
      sender ${key} NOT NULL,
      received_at DOUBLE PRECISION NOT NULL,
      FOREIGN KEY (mailbox, event) REFERENCES imip_events ON DELETE CASCADE)`,
    'CREATE INDEX imip_held_by_event ON imip_held (mailbox, event)',
    'CREATE INDEX imip_held_by_sender ON imip_held (mailbox, sender, received_at)',
    `CREATE TABLE imip_outbox (
      serial ${serial},
      mailbox ${key} NOT NULL,
      id ${key} NOT NULL,
      kind TEXT NOT NULL,
      status TEXT NOT NULL,
      attempts INTEGER NOT NULL,
      created_at DOUBLE PRECISION NOT NULL,
      due_at DOUBLE PRECISION NOT NULL,
      item_json TEXT NOT NULL,
      progress_json TEXT NOT NULL,
      body ${bytes} NOT NULL,
      UNIQUE (mailbox, id))`,
    'CREATE INDEX imip_outbox_by_due_time ON imip_outbox (status, kind, due_at, serial)',
    `CREATE TABLE imip_automatic_mails (
      serial ${serial},
      mailbox ${key} NOT NULL,
      recipient ${key} NOT NULL,
      created_at DOUBLE PRECISION NOT NULL)`,
    'CREATE INDEX imip_automatic_mails_by_recipient ON imip_automatic_mails (mailbox, recipient, created_at)',
    `CREATE TABLE imip_bookmarks (
      mailbox ${key} NOT NULL,
      name ${key} NOT NULL,
      value_json TEXT NOT NULL,
      PRIMARY KEY (mailbox, name))`,
  ],
  // A record of version 1 stays as it is, without a digest, until a mail or a search for clashes comes to it.
  ({ key }) => [
    'ALTER TABLE imip_events ADD COLUMN hours INTEGER NOT NULL DEFAULT 2147483647',
    'ALTER TABLE imip_events ADD COLUMN uses INTEGER NOT NULL DEFAULT -1',
    "ALTER TABLE imip_events ADD COLUMN digest TEXT NOT NULL DEFAULT ''",
    'ALTER TABLE imip_events ADD COLUMN state_bytes INTEGER',
    `ALTER TABLE imip_events ADD COLUMN tombstone_of ${key}`,
    `CREATE INDEX imip_tombstones_by_sender ON imip_events (mailbox, tombstone_of, updated_at, state_bytes)
      WHERE tombstone_of IS NOT NULL`,
    'DROP INDEX imip_events_by_start',
    'DROP INDEX imip_events_by_end',
    `CREATE INDEX imip_events_by_time ON imip_events (mailbox, span_node, span_from, span_to, hours, uses)
      WHERE span_node IS NOT NULL`,
    `CREATE TABLE imip_sections (
      mailbox ${key} NOT NULL,
      event ${key} NOT NULL,
      name ${key} NOT NULL,
      held_sender ${key},
      held_at DOUBLE PRECISION,
      held_until DOUBLE PRECISION,
      held_bytes INTEGER,
      json TEXT NOT NULL,
      PRIMARY KEY (mailbox, event, name),
      FOREIGN KEY (mailbox, event) REFERENCES imip_events ON DELETE CASCADE)`,
    'CREATE INDEX imip_sections_by_sender ON imip_sections (mailbox, held_sender, held_at, held_bytes) WHERE held_sender IS NOT NULL',
    'CREATE INDEX imip_sections_by_expiry ON imip_sections (mailbox, held_until) WHERE held_until IS NOT NULL',
    `CREATE TABLE imip_timings (
      mailbox ${key} NOT NULL,
      event ${key} NOT NULL,
      name ${key} NOT NULL,
      span_node INTEGER NOT NULL,
      span_from DOUBLE PRECISION NOT NULL,
      span_to DOUBLE PRECISION NOT NULL,
      hours INTEGER NOT NULL,
      uses INTEGER NOT NULL,
      digest TEXT NOT NULL,
      PRIMARY KEY (mailbox, event, name),
      FOREIGN KEY (mailbox, event) REFERENCES imip_events ON DELETE CASCADE)`,
    'CREATE INDEX imip_timings_by_time ON imip_timings (mailbox, span_node, span_from, span_to, hours, uses)',
  ],
  // For a search across all mailboxes. It finds most digests in the index itself, and so need not read a page for each.
  // An entry of PostgreSQL's has room for a short one only.
  () => [
    `CREATE INDEX imip_all_short_digests ON imip_events (span_node, span_from, span_to, hours, mailbox, event, digest)
      WHERE span_node IS NOT NULL AND octet_length(digest) <= 600`,
    `CREATE INDEX imip_all_long_digests ON imip_events (span_node, span_from, span_to, hours)
      WHERE span_node IS NOT NULL AND octet_length(digest) > 600`,
    'CREATE INDEX imip_all_timings_by_time ON imip_timings (span_node, span_from, span_to, hours)',
  ],
];

/** Brings the database to the newest format, wholly or not at all. One that is up to date is only read. */
export async function migrate(database: Database, dialect: Dialect, steps = migrations): Promise<void> {
  const missingSteps = async (session: Session) => {
    const version = await versionOf(session, dialect);
    if (version <= steps.length) return steps.slice(version);
    throw new ImipError(
      'unsupported',
      `${database.name} has format version ${version}, and this imip knows versions up to ${steps.length}. Upgrade imip.`,
    );
  };
  if ((await missingSteps(database.committed)).length === 0) return;
  await database.transaction('schema', async (session) => {
    await session.run('CREATE TABLE IF NOT EXISTS imip_format (version INTEGER PRIMARY KEY)');
    // Another process may have been quicker.
    for (const step of await missingSteps(session)) for (const sql of step(dialect)) await session.run(sql);
    await session.run('INSERT INTO imip_format (version) VALUES ($1) ON CONFLICT DO NOTHING', [steps.length]);
  });
}

export async function versionOf(session: Session, dialect: Dialect): Promise<number> {
  if (!(await session.row(dialect.findTable, ['imip_format']))) return 0;
  const row = await session.row<{ version: number | null }>('SELECT max(version) AS version FROM imip_format');
  return row?.version ?? 0;
}
