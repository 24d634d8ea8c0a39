// The long-running process behind `imip serve`: its settings, its mailboxes, the outbox workers, the log and metrics.
// Its packages load only when it starts.

export { hasPassword, parseConfig, pathInConfig, readConfigText, storeInConfig } from './config-text.js';
export type * from './options.js';
export { checkService, readServiceConfig, type Service, type ServiceEvents, startService } from './service.js';
