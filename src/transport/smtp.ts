import type { Transporter } from 'nodemailer';
import { ImipError } from '../errors.js';

/**
 * A nodemailer transport for `smtp://user:password@host:587` (STARTTLS where offered) or `smtps://…` (TLS at once).
 * The URL's query sets nodemailer's options. A password that it leaves out comes from `IMIP_SMTP_PASSWORD`.
 */
export async function smtpTransport(url: string, { pool = false } = {}): Promise<Transporter> {
  const server = parseSmtpUrl(url);
  const password = process.env.IMIP_SMTP_PASSWORD;
  if (server.username && !server.password && password) server.password = encodeURIComponent(password);
  const defaults = {
    // A password never crosses a network in the clear.
    requireTLS: server.username !== '' && !isLoopback(server.hostname),
    // The mail server next door seldom has a certificate for "localhost", and nobody can listen in.
    ignoreTLS: server.username === '' && isLoopback(server.hostname),
    pool,
    // Trying again is the outbox's job.
    maxRequeues: 1,
    connectionTimeout: 30_000,
    socketTimeout: 120_000,
  };
  for (const [name, value] of Object.entries(defaults)) {
    if (!server.searchParams.has(name)) server.searchParams.set(name, String(value));
  }
  const { createTransport } = await import('nodemailer');
  return createTransport(server.href, { disableFileAccess: true, disableUrlAccess: true });
}

function parseSmtpUrl(url: string): URL {
  const server = URL.parse(url);
  if (server?.hostname && /^smtps?:$/.test(server.protocol) && server.pathname.length <= 1 && !server.hash)
    return server;
  // The URL is not repeated, since it may hold a password.
  throw new ImipError(
    'invalid-argument',
    'The SMTP URL must look like smtp://host:25 or smtps://user:password@host:465, with special characters percent-encoded.',
  );
}

function isLoopback(host: string): boolean {
  return host === 'localhost' || host === '[::1]' || /^127(\.\d+){3}$/.test(host);
}
