export { type ApiToken, type RemoteMailbox, type WebHandler, type WebOptions, webHandler } from '../web/index.js';
