export type { Backoff } from '../mailbox/index.js';
export {
  type MailboxSettings,
  readServiceConfig,
  type Service,
  type ServiceEvents,
  type ServiceLogger,
  type ServiceOptions,
  startService,
  type TrustSettings,
  type WebhookSettings,
} from '../transport/index.js';
