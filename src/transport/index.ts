export { smtpTransport } from './smtp.js';
