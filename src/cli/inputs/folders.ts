import { type Dirent, existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** A file to read. */
export interface FoundFile {
  readonly path: string;
  /** A file in a Maildir is one mail, whatever it contains. */
  readonly inMaildir: boolean;
}

/**
 * The files under a folder, by name. Hidden files, links to folders and a Maildir's `tmp` and index files are left
 * out. A folder that cannot be listed goes to `onError`.
 */
export function* filesUnder(
  folder: string,
  onError: (error: unknown, path: string) => void,
  inMaildir = false,
): Generator<FoundFile> {
  let entries: Dirent[];
  try {
    entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    onError(error, folder);
    return;
  }
  const maildir = isMaildir(folder);
  for (const entry of entries) {
    const path = join(folder, entry.name);
    const hidden = entry.name.startsWith('.');
    if (!entry.isDirectory()) {
      if (!maildir && !hidden && isFile(entry, path)) yield { path, inMaildir };
    } else if (maildir && (entry.name === 'cur' || entry.name === 'new')) {
      yield* filesUnder(path, onError, true);
    } else if (isMaildir(path) || !(hidden || (maildir && entry.name === 'tmp'))) {
      // Maildir++ hides its subfolders: .Sent, .Archive.2026
      yield* filesUnder(path, onError);
    }
  }
}

function isMaildir(folder: string): boolean {
  return existsSync(join(folder, 'cur')) && existsSync(join(folder, 'new'));
}

function isFile(entry: Dirent, path: string): boolean {
  return entry.isFile() || (entry.isSymbolicLink() && existsSync(path) && statSync(path).isFile());
}
