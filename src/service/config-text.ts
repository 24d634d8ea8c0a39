// What the config files of the service and of the command have in common. Nothing here may load a package.
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { ImipError, messageOf } from '../errors.js';

export function readConfigText(path: string): string {
  try {
    return readFileSync(path, 'utf8').replace(/^\uFEFF/, '');
  } catch (cause) {
    const reason = Object(cause).code === 'ENOENT' ? 'there is no such file' : messageOf(cause);
    throw new ImipError('not-found', `The config file ${path} cannot be read: ${reason}.`, { cause });
  }
}

export function parseConfig(text: string, path: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    // The parser's own message quotes the text, which may hold a secret.
    const position = /at position (\d+)/.exec(messageOf(error))?.[1];
    const place = position ? ` at line ${text.slice(0, Number(position)).split('\n').length}` : '';
    throw new ImipError(
      'invalid-argument',
      `${path} is not JSON${place}. Look for a comment, a stray comma or a missing quote.`,
    );
  }
}

/** Paths count from the file's own folder, since a service manager or a mail program starts imip anywhere. */
export function pathInConfig(path: string, configPath: string): string {
  return path.startsWith('~/') ? join(homedir(), path.slice(2)) : resolve(dirname(configPath), path);
}

export function storeInConfig(store: string, configPath: string): string {
  return /:\/\/|^:memory:$/.test(store) ? store : pathInConfig(store, configPath);
}

export function hasPassword(url: unknown): boolean {
  return typeof url === 'string' && /:\/\/[^/@:]*:[^@]+@|[?&](password|auth\.pass)=/i.test(url);
}
