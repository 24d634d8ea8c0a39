import { ImipError } from '../../errors.js';
import { sqlStore } from '../sql/store.js';
import type { Store } from '../store.js';
import { PostgresDatabase, postgresDialect } from './database.js';

/** Settings of {@link postgresStore}. */
export interface PostgresOptions {
  /** How many transactions may run at once. Reads use up to half as many connections more. The default is 10. */
  readonly connections?: number;
  /** Milliseconds to wait for another worker's lock, before failing as `unavailable`. The default is 10,000. */
  readonly lockTimeout?: number;
}

/**
 * A store in a PostgreSQL database, which any number of workers may share. It needs the package `pg`, and creates its
 * tables on first use. What the URL leaves out, such as the password, comes from `PGPASSWORD` and its relatives.
 */
export function postgresStore(url: string, { connections = 10, lockTimeout = 10_000 }: PostgresOptions = {}): Store {
  const name = `The PostgreSQL store ${placeOf(url)}`;
  return sqlStore(name, postgresDialect, () => PostgresDatabase.open({ url, name, connections, lockTimeout }));
}

export function isPostgresUrl(text: string): boolean {
  return /^postgres(ql)?:\/\//i.test(text);
}

/** Host and database, without the credentials. */
function placeOf(url: string): string {
  // libpq allows a user without a host, which URL does not.
  const parsed = isPostgresUrl(url) ? URL.parse(url.replace('@/', '@localhost/')) : null;
  // An @ further on means that a reserved character cut the password short, and the rest of it would be shown.
  if (parsed && !`${parsed.pathname}${parsed.hash}`.includes('@')) return `${parsed.host}${parsed.pathname}`;
  throw new ImipError(
    'invalid-argument',
    'The PostgreSQL URL must look like postgres://user:password@host:5432/database, with special characters percent-encoded.',
  );
}
