import { once } from 'node:events';
import { chmod, lstat, unlink } from 'node:fs/promises';
import { connect, type Server } from 'node:net';
import { ImipError, messageOf } from '../errors.js';

type Endpoint = { readonly host: string; readonly port: number } | { readonly path: string };

// The shortest sun_path, that of macOS. A longer path would be cut off without a word.
const LONGEST_SOCKET_PATH = 103;

const TROUBLES: Readonly<Record<string, string>> = {
  EADDRINUSE: 'it is in use. Stop what listens there, or choose another.',
  EADDRNOTAVAIL: 'this machine has no such address.',
  EACCES: 'permission is denied. Choose a port above 1023, or a folder that exists and that you may write to.',
};

/** Reads `HOST:PORT`, `[IPv6]:PORT`, a bare port on loopback, or the path of a Unix socket. Null for anything else. */
export function readEndpoint(text: string): Endpoint | null {
  if (text.startsWith('unix:') || (text.includes('/') && !text.includes('://'))) {
    const path = text.replace(/^unix:/, '');
    return path !== '' && Buffer.byteLength(path) <= LONGEST_SOCKET_PATH ? { path } : null;
  }
  const [, ipv6, name, port] = /^(?:(?:\[([\da-f:.]+)\]|([\w.-]*)):)?(\d{1,5})$/i.exec(text) ?? [];
  return port && Number(port) < 2 ** 16 ? { host: ipv6 || name || '127.0.0.1', port: Number(port) } : null;
}

/** Makes the server listen, and tells where it does: port 0 becomes the port that the system chose. */
export async function listen(server: Server, place: string): Promise<string> {
  try {
    const endpoint = readEndpoint(place);
    if (!endpoint) throw new Error('it is neither HOST:PORT nor the path of a socket.');
    if ('path' in endpoint) await removeDeadSocket(endpoint.path);
    await once(server.listen(endpoint), 'listening');
    if ('path' in endpoint) await chmod(endpoint.path, 0o660);
  } catch (cause) {
    server.close();
    const trouble = TROUBLES[Object(cause).code] ?? messageOf(cause);
    throw new ImipError('unavailable', `Cannot listen on ${place}: ${trouble}`, { cause });
  }
  const bound = server.address() ?? place;
  if (typeof bound === 'string') return bound;
  return `${bound.family === 'IPv6' ? `[${bound.address}]` : bound.address}:${bound.port}`;
}

/** A killed process leaves its socket behind. */
async function removeDeadSocket(path: string): Promise<void> {
  const found = await lstat(path).catch(() => null);
  if (!found?.isSocket()) return;
  const probe = connect(path);
  const failure = await once(probe, 'connect').catch((error: unknown) => error);
  probe.destroy();
  if (Object(failure).code === 'ECONNREFUSED') await unlink(path);
}
