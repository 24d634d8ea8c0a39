export type * from './service/options.js';
export { checkService, readServiceConfig, type Service, type ServiceEvents, startService } from './service/service.js';
export { smtpTransport } from './smtp.js';
