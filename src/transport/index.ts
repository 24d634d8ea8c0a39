export { type Credentials, credentialsInEnvironment } from './account.js';
export { CaldavMirror } from './caldav/index.js';
export { type WatchEvent, type WatchOptions, watchImap } from './imap/index.js';
export type * from './service/options.js';
export { checkService, readServiceConfig, type Service, type ServiceEvents, startService } from './service/service.js';
export { smtpTransport } from './smtp.js';
