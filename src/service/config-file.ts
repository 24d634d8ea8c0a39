import { ImipError } from '../errors.js';
import { checkSettings } from './check.js';
import { hasPassword, parseConfig, readConfigText, storeInConfig } from './config-text.js';
import { calendarUrlsIn } from './mirrors.js';
import type { ServiceOptions } from './options.js';

export async function readConfigFile(path: string): Promise<Partial<ServiceOptions>> {
  const config = parseConfig(readConfigText(path), path);
  checkSettings(config, path);
  const secret = secretIn(config);
  if (secret) throw new ImipError('invalid-argument', `${path}: ${secret} in the environment, not in this file.`);
  return typeof config.store === 'string' ? { ...config, store: storeInConfig(config.store, path) } : config;
}

function secretIn(config: Partial<ServiceOptions>): string | null {
  const { store, smtp, webhook, credentials } = config;
  if (credentials) return 'credentials: set IMIP_SMTP_TOKEN_FILE, IMIP_CALDAV_PASSWORD or the like';
  if (calendarUrlsIn(config).some(hasPassword)) return 'caldav: set the password as IMIP_CALDAV_PASSWORD';
  if (config.apiTokens) return 'apiTokens: set them as IMIP_API_TOKENS';
  if (config.rsvp?.secret !== undefined) return 'rsvp: set the secret as IMIP_RSVP_SECRET';
  if (hasPassword(store)) return 'store: set the password as PGPASSWORD';
  if (hasPassword(smtp)) return 'smtp: set the password as IMIP_SMTP_PASSWORD';
  return webhook?.secret === undefined ? null : 'webhook: set the secret as IMIP_WEBHOOK_SECRET';
}
