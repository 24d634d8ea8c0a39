export type { Address } from './addresses.js';
export { decodeText } from './charsets.js';
export { type MailInput, type ParseOptions, parseMessage, readAll, readMessage, toPart } from './input.js';
export type { NoticeSink } from './notice-sink.js';
export type { ParsedMailLike } from './parsed-mail.js';
export { Part } from './part.js';
export { decodeQuotedPrintable, encodeQuotedPrintable } from './quoted-printable.js';
