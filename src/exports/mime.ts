export { type Address, type MailInput, type ParseOptions, Part, parseMessage, readMessage } from '../mime/index.js';
